package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.kagkarlsson.scheduler.jdbc.AutodetectJdbcCustomization;
import com.github.kagkarlsson.scheduler.jdbc.JdbcCustomization;
import dev.openapiclient.background.CallStore.Row;
import dev.openapiclient.error.ConfigurationException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

/** The table of calls, in db-scheduler's layout: how it is created, how a row maps to a call, and how it is searched. */
final class CallTable {
    static final String NAME = "openapi_client_calls";

    private static final String FAILED = "failed";
    private static final String QUEUE = "queue:";
    /** A call that was given up is due this long after that moment, so that no scheduler ever looks at it. */
    private static final Duration NEVER = Duration.ofDays(365_000);

    private static final String SELECT =
            "select task_name, task_instance, task_data, execution_time, picked from " + NAME;

    final JdbcCustomization dialect;
    final String product;

    private final DataSource dataSource;
    private final JdbcTemplate jdbc;

    CallTable(DataSource dataSource) {
        this.dataSource = dataSource;
        this.jdbc = new JdbcTemplate(dataSource);
        this.dialect = new AutodetectJdbcCustomization(dataSource, true);
        this.product = requireNonNull(jdbc.execute(
                        (Connection connection) -> connection.getMetaData().getDatabaseProductName()))
                .toLowerCase(Locale.ROOT);
    }

    /** db-scheduler's name for the task of a queue, or of calls that were given up. */
    static String task(@Nullable String queue) {
        return queue == null ? FAILED : QUEUE + queue;
    }

    static Instant executionTime(Row row) {
        return row.queue() == null ? row.time().plus(NEVER) : row.time();
    }

    /** In memory or in a file of this process. */
    boolean isEmbedded() {
        return product.equals("h2")
                && !String.valueOf(jdbc.execute((Connection connection) ->
                                connection.getMetaData().getURL()))
                        .matches("jdbc:h2:(tcp|ssl):.*");
    }

    boolean exists() {
        try {
            jdbc.queryForList(SELECT + " where 1 = 0");
            return true;
        } catch (org.springframework.jdbc.BadSqlGrammarException missing) {
            return false;
        }
    }

    void create() {
        Resource script = new ClassPathResource("schema-" + product + ".sql", CallTable.class);
        if (!script.exists()) {
            throw new ConfigurationException(
                    "openapi.background.initialize-schema",
                    "there is no script for " + product + ".",
                    "Create db-scheduler's table for that database under the name " + NAME + ".");
        }
        try {
            new ResourceDatabasePopulator(script).execute(dataSource);
        } catch (DataAccessException failure) {
            // Another instance may have created it at the same moment.
            if (!exists()) {
                throw failure;
            }
        }
    }

    Optional<Row> find(String id) {
        return jdbc.query(SELECT + " where task_instance = ?", this::row, id).stream()
                .findFirst();
    }

    List<Row> list(boolean failed, int limit) {
        JdbcTemplate limited = new JdbcTemplate(dataSource);
        limited.setMaxRows(limit);
        return limit <= 0
                ? List.of()
                : limited.query(
                        SELECT
                                + (failed
                                        ? " where task_name = ? order by execution_time desc"
                                        : " where task_name <> ? order by execution_time"),
                        this::row,
                        FAILED);
    }

    /** One statement, so that a call is never in two places or in none, and a worker that has it wins. */
    boolean replace(Row row, @Nullable Row replacement) {
        String where = " where task_name = ? and task_instance = ? and picked = ?";
        if (replacement == null) {
            return jdbc.update("delete from " + NAME + where, task(row.queue()), row.id(), false) == 1;
        }
        return jdbc.update(
                        "update " + NAME
                                + " set task_name = ?, task_data = ?, execution_time = ?, version = version + 1"
                                + where,
                        statement -> {
                            statement.setString(1, task(replacement.queue()));
                            dialect.setTaskData(statement, 2, replacement.data().array());
                            dialect.setInstant(statement, 3, executionTime(replacement));
                            statement.setString(4, task(row.queue()));
                            statement.setString(5, row.id());
                            statement.setBoolean(6, false);
                        })
                == 1;
    }

    Map<String, Long> counts() {
        Map<String, Long> counts = new TreeMap<>();
        jdbc.query("select task_name, count(*) from " + NAME + " group by task_name", (RowCallbackHandler)
                result -> counts.put(requireNonNullElse(queue(result.getString(1)), ""), result.getLong(2)));
        return counts;
    }

    private Row row(ResultSet result, int number) throws SQLException {
        String queue = queue(result.getString("task_name"));
        Instant time = dialect.getInstant(result, "execution_time");
        return new Row(
                result.getString("task_instance"),
                queue,
                queue == null ? time.minus(NEVER) : time,
                ByteBuffer.wrap(requireNonNullElse(dialect.getTaskData(result, "task_data"), new byte[0])),
                result.getBoolean("picked"));
    }

    private static @Nullable String queue(String task) {
        return task.startsWith(QUEUE) ? task.substring(QUEUE.length()) : null;
    }
}
