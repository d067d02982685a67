package dev.openapiclient.background;

import com.github.kagkarlsson.scheduler.jdbc.JdbcCustomization;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements on one connection.
 *
 * @param types writes times and bytes as db-scheduler does
 */
record Sql(Connection connection, JdbcCustomization types) {
    /** Something to do on a connection. */
    @FunctionalInterface
    interface Work<T> {
        T on(Sql sql) throws SQLException;
    }

    /** Reads the current row. */
    @FunctionalInterface
    interface Reader<T> {
        T read(ResultSet row) throws SQLException;
    }

    /** @param arguments in which null is a time that is absent */
    int update(String text, @Nullable Object... arguments) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(text)) {
            bind(statement, arguments);
            return statement.executeUpdate();
        }
    }

    <T> List<T> query(String text, Reader<T> reader, Object... arguments) throws SQLException {
        return query(text, 0, reader, arguments);
    }

    /** @param limit the most rows; 0 for all */
    <T> List<T> query(String text, int limit, Reader<T> reader, Object... arguments) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(text)) {
            statement.setMaxRows(limit);
            bind(statement, arguments);
            try (ResultSet rows = statement.executeQuery()) {
                List<T> all = new ArrayList<>();
                while (rows.next()) {
                    all.add(reader.read(rows));
                }
                return all;
            }
        }
    }

    private void bind(PreparedStatement statement, @Nullable Object[] arguments) throws SQLException {
        for (int i = 0; i < arguments.length; i++) {
            Object value = arguments[i];
            if (value == null || value instanceof Instant) {
                types.setInstant(statement, i + 1, (Instant) value);
            } else if (value instanceof byte[] bytes) {
                types.setTaskData(statement, i + 1, bytes);
            } else if (value instanceof Boolean flag) {
                statement.setBoolean(i + 1, flag);
            } else {
                statement.setObject(i + 1, value);
            }
        }
    }
}
