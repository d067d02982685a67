package dev.openapiclient.background;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.background.CallStore.Holder;
import dev.openapiclient.background.CallStore.Row;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The table of calls, in db-scheduler's layout: how a row maps to a call, and how it is searched and changed.
 */
final class CallTable {
    static final String NAME = "openapi_client_calls";
    static final String FAILED = "failed";
    /** A row up to this size comes with the query that finds it. A larger one is fetched by itself. */
    static final int SMALL = 8192;
    /** A call that was given up is due this long after that moment, so that no scheduler ever looks at it. */
    static final Duration NEVER = Duration.ofDays(365_000);

    private static final String QUEUE = "queue:";
    private static final String KEY = " where task_name = ? and task_instance = ?";
    /** A call that a transaction has set aside is stored as one that will be given up, and is hidden until then. */
    private static final String SHOWN = "(picked_by is null or task_name <> '" + FAILED + "' or execution_time <= ?)";

    /** What {@link #found} reads. */
    final String columns;
    /** The start of a statement that changes one row, which it names by the whole primary key. */
    final String update;

    final String delete;

    private final Database database;

    /**
     * A row as a query finds it.
     *
     * @param row whose data is empty unless it is small
     * @param size the length of its data
     */
    record Found(Row row, long size, long version) {}

    CallTable(Database database) {
        this.database = database;
        // MySQL would sometimes search another index, and lock every row that it passes.
        String byKey = database.isMySql() ? NAME + " force index (primary)" : NAME;
        this.update = "update " + byKey;
        this.delete = "delete " + (database.isMySql() ? NAME : "") + " from " + byKey;
        String size =
                switch (database.product) {
                    case "microsoft sql server" -> "datalength(task_data)";
                    case "oracle", "sqlite" -> "length(task_data)";
                    default -> "octet_length(task_data)";
                };
        this.columns = "task_name, task_instance, execution_time, picked, picked_by, last_failure, version, " + size
                + " as data_size, case when " + size + " <= " + SMALL + " then task_data end as small_data";
    }

    /** db-scheduler's name for the task of a queue, or of calls that were given up. */
    static String task(@Nullable String queue) {
        return queue == null ? FAILED : QUEUE + queue;
    }

    Found found(ResultSet result) throws SQLException {
        String queue = queue(result.getString("task_name"));
        Instant time = database.types.getInstant(result, "execution_time");
        Holder holder = result.getBoolean("picked")
                ? Holder.WORKER
                : queue == null && result.getString("picked_by") != null ? Holder.TRANSACTION : Holder.NOBODY;
        Row row = new Row(
                result.getString("task_instance"),
                queue,
                queue == null ? time.minus(NEVER) : time,
                data(result, "small_data"),
                holder,
                database.types.getInstant(result, "last_failure"));
        return new Found(row, result.getLong("data_size"), result.getLong("version"));
    }

    boolean insert(Sql sql, Row row) throws SQLException {
        return insert(sql, row, "null");
    }

    /** Stores a call that counts as given up from that time, unless the transaction settles it. */
    boolean insertAside(Sql sql, Row row, String transaction, Instant until) throws SQLException {
        return insert(sql, row.movedTo(null, until), "?", transaction);
    }

    /** As {@link #insertAside}, for a call that is stored. */
    boolean setAside(Sql sql, Row row, String transaction, Instant until) throws SQLException {
        return sql.update(
                        update + " set task_name = ?, execution_time = ?, picked_by = ?, version = version + 1" + KEY
                                + " and picked = ?",
                        FAILED,
                        until.plus(NEVER),
                        transaction,
                        task(row.queue()),
                        row.id(),
                        false)
                == 1;
    }

    /** Puts a call that the transaction set aside in its place. */
    boolean settle(Sql sql, String transaction, Row held, @Nullable Row outcome) throws SQLException {
        if (outcome != null && outcome.holder() == Holder.TRANSACTION) {
            return setAside(sql, outcome, transaction, outcome.time());
        }
        return change(sql, held.movedTo(null, held.time()), outcome, "picked_by = ?", transaction);
    }

    /** One statement, so that a call is never in two places or in none, and a worker that has it wins. */
    boolean replace(Sql sql, Row row, @Nullable Row replacement) throws SQLException {
        return change(sql, row, replacement, "picked = ?", false);
    }

    /**
     * Removes a row or puts another in its place, if the condition holds. The version only ever grows, so that an
     * instance which read the row earlier cannot take it.
     */
    boolean change(Sql sql, Row row, @Nullable Row replacement, String condition, Object... values)
            throws SQLException {
        List<@Nullable Object> arguments = new ArrayList<>();
        String statement = delete;
        if (replacement != null) {
            statement = update + " set task_name = ?, execution_time = ?, last_failure = ?, picked = ?,"
                    + " picked_by = null, last_heartbeat = null, version = version + 1";
            arguments.add(task(replacement.queue()));
            arguments.add(executionTime(replacement));
            arguments.add(replacement.queue() == null ? null : replacement.leftSince());
            arguments.add(false);
            if (replacement.data() != row.data()) {
                statement += ", task_data = ?";
                arguments.add(replacement.data());
            }
        }
        arguments.addAll(List.of(task(row.queue()), row.id()));
        arguments.addAll(List.of(values));
        return sql.update(statement + KEY + " and " + condition, arguments.toArray()) == 1;
    }

    int move(Sql sql, String from, String to) throws SQLException {
        return sql.update(
                "update " + NAME + " set task_name = ?, version = version + 1 where task_name = ? and picked = ?",
                task(to),
                task(from),
                false);
    }

    Optional<Row> find(Sql sql, String id) throws SQLException {
        return summaries(
                        sql,
                        "task_instance = ? and " + SHOWN,
                        0,
                        id,
                        Instant.now().plus(NEVER))
                .stream()
                .findFirst();
    }

    List<Row> list(Sql sql, boolean failed, int limit) throws SQLException {
        return failed
                ? summaries(
                        sql,
                        "task_name = ? and " + SHOWN + " order by execution_time desc" + database.limit(limit),
                        limit,
                        FAILED,
                        Instant.now().plus(NEVER))
                : summaries(sql, "task_name <> ? order by execution_time" + database.limit(limit), limit, FAILED);
    }

    Optional<Row> withData(Sql sql, Row row) throws SQLException {
        return select(sql, row, "task_data").map(data -> with(row, data));
    }

    Map<String, Long> counts(Sql sql) throws SQLException {
        Map<String, Long> counts = new TreeMap<>();
        sql.query(
                "select task_name, count(*) from " + NAME + " where " + SHOWN + " group by task_name",
                result -> counts.put(requireNonNullElse(queue(result.getString(1)), ""), result.getLong(2)) == null,
                Instant.now().plus(NEVER));
        return counts;
    }

    /** The row with no more data than a listing needs. */
    static Row summarized(Row row) {
        byte[] summary = summary(row.data());
        return with(row, summary != null ? summary : Arrays.copyOf(row.data(), Math.min(row.data().length, SMALL)));
    }

    /** A large row may go before its summary is fetched. The query is then made again, or its list would be short. */
    private List<Row> summaries(Sql sql, String where, int limit, Object... arguments) throws SQLException {
        Map<String, byte[]> fetched = new HashMap<>();
        while (true) {
            List<Found> found =
                    sql.query("select " + columns + " from " + NAME + " where " + where, limit, this::found, arguments);
            List<Row> rows = new ArrayList<>();
            for (Found each : found) {
                Row row = each.row();
                String key = row.id() + " " + each.version();
                if (each.size() > SMALL && !fetched.containsKey(key)) {
                    summaryOfLarge(sql, row).ifPresent(summary -> fetched.put(key, summary.data()));
                }
                byte[] data = each.size() > SMALL ? fetched.get(key) : row.data();
                if (data != null) {
                    rows.add(with(row, data));
                }
            }
            if (rows.size() == found.size()) {
                return rows;
            }
        }
    }

    /** A row that the first release wrote has its summary after its body. Such rows are read whole, one by one. */
    private Optional<Row> summaryOfLarge(Sql sql, Row row) throws SQLException {
        boolean cuts = database.isMySql() || List.of("postgresql", "h2").contains(database.product);
        Optional<Row> quick = cuts
                ? select(sql, row, "substring(task_data from 1 for " + SMALL + ")")
                        .map(CallTable::summary)
                        .map(summary -> with(row, summary))
                : Optional.empty();
        return quick.isPresent() ? quick : select(sql, row, "task_data").map(data -> summarized(with(row, data)));
    }

    private Optional<byte[]> select(Sql sql, Row row, String data) throws SQLException {
        return sql
                .query(
                        "select " + data + " as wanted from " + NAME + " where task_instance = ?",
                        result -> data(result, "wanted"),
                        row.id())
                .stream()
                .findFirst();
    }

    private boolean insert(Sql sql, Row row, String holder, Object... holderName) throws SQLException {
        List<Object> arguments =
                new ArrayList<>(List.of(task(row.queue()), row.id(), row.data(), executionTime(row), false));
        arguments.addAll(List.of(holderName));
        return sql.update(
                        "insert into " + NAME
                                + " (task_name, task_instance, task_data, execution_time, picked, picked_by, version)"
                                + " values (?, ?, ?, ?, ?, " + holder + ", 1)",
                        arguments.toArray())
                == 1;
    }

    private byte[] data(ResultSet result, String column) throws SQLException {
        return requireNonNullElse(database.types.getTaskData(result, column), new byte[0]);
    }

    private static byte @Nullable [] summary(byte[] data) {
        try {
            return RowFormat.write(RowFormat.readSummary(data));
        } catch (RowFormat.LaterFormat later) {
            return Arrays.copyOf(data, Math.min(data.length, SMALL));
        } catch (IllegalArgumentException notInThere) {
            return null;
        }
    }

    private static Row with(Row row, byte[] data) {
        return new Row(row.id(), row.queue(), row.time(), data, row.holder(), row.leftSince());
    }

    private static Instant executionTime(Row row) {
        return row.queue() == null ? row.time().plus(NEVER) : row.time();
    }

    private static @Nullable String queue(String task) {
        return task.startsWith(QUEUE) ? task.substring(QUEUE.length()) : null;
    }
}
