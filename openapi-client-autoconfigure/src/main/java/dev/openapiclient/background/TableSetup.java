package dev.openapiclient.background;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;

/** Finds or creates the table, and warns of a database that would lose calls. */
final class TableSetup {
    private static final Log LOG = LogFactory.getLog(BackgroundCalls.class);
    private static final String NO_ROWS = "select task_data, execution_time from " + CallTable.NAME + " where 1 = 0";

    private final Database database;
    private volatile boolean seen;

    TableSetup(Database database) {
        this.database = database;
    }

    /** In memory or in a file of this process. */
    boolean isEmbedded() {
        return database.product.equals("h2") && !url().matches("jdbc:h2:(tcp|ssl):.*");
    }

    /** Asked outside the caller's transaction, which a failed statement would spoil. */
    boolean exists() {
        if (!seen) {
            seen = accepts(NO_ROWS);
        }
        return seen;
    }

    /** As {@link #exists}, for one who keeps asking: it leaves no failed statement in the database's log. */
    boolean hasAppeared() {
        return seen || (database.alone(TableSetup::isListed) && exists());
    }

    boolean skipsLockedRows() {
        return (database.isMySql() || List.of("postgresql", "h2").contains(database.product))
                && accepts(NO_ROWS + " for update skip locked");
    }

    void create() {
        Resource script = new ClassPathResource(
                "schema-" + (database.isMySql() ? "mysql" : database.product) + ".sql", TableSetup.class);
        if (!script.exists()) {
            throw new ConfigurationException(
                    "openapi.background.initialize-schema",
                    "there is no script for " + database.product + ".",
                    "Create db-scheduler's table for that database under the name " + CallTable.NAME + ".");
        }
        try {
            new ResourceDatabasePopulator(script).execute(database.dataSource);
        } catch (DataAccessException failure) {
            // Another instance may have created it at the same moment.
            if (!exists()) {
                throw failure;
            }
        }
    }

    void warnOfLosses() {
        if (database.product.equals("h2") && !url().matches(".*[:/]mem:.*") && delaysWrites()) {
            LOG.warn("H2 writes its file a moment after each commit, so a crash loses background calls that were"
                    + " accepted. Add ;WRITE_DELAY=0 to the database's URL.");
        }
        if (database.isMySql() && database.alone(TableSetup::hasNarrowColumns)) {
            LOG.warn("The table " + CallTable.NAME + " cannot hold large bodies, or calls that are given up. Run: alter"
                    + " table " + CallTable.NAME
                    + " modify task_data longblob, modify execution_time datetime(6) not null");
        }
    }

    private boolean accepts(String query) {
        try {
            return database.alone(sql -> sql.query(query, row -> true).isEmpty());
        } catch (OpenApiClientException failure) {
            if (failure.getCause() instanceof SQLException cause
                    && new SQLExceptionSubclassTranslator().translate("", query, cause)
                            instanceof BadSqlGrammarException) {
                return false;
            }
            throw failure;
        }
    }

    private String url() {
        return database.alone(
                sql -> String.valueOf(sql.connection().getMetaData().getURL()));
    }

    private boolean delaysWrites() {
        return !database.alone(sql -> sql.query(
                        "select setting_value from information_schema.settings where setting_name = 'WRITE_DELAY'",
                        row -> row.getString(1)))
                .contains("0");
    }

    private static boolean isListed(Sql sql) throws SQLException {
        DatabaseMetaData metadata = sql.connection().getMetaData();
        String name = metadata.storesUpperCaseIdentifiers() ? CallTable.NAME.toUpperCase(Locale.ROOT) : CallTable.NAME;
        try (ResultSet tables = metadata.getTables(sql.connection().getCatalog(), null, name, null)) {
            return tables.next();
        }
    }

    /** db-scheduler's own table has a blob of 64 kB, and times that end in 2038. */
    private static boolean hasNarrowColumns(Sql sql) throws SQLException {
        try (PreparedStatement statement = sql.connection().prepareStatement(NO_ROWS);
                ResultSet none = statement.executeQuery()) {
            ResultSetMetaData columns = none.getMetaData();
            return columns.getColumnTypeName(1).equalsIgnoreCase("blob")
                    || columns.getColumnTypeName(2).equalsIgnoreCase("timestamp");
        }
    }
}
