package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;

import com.github.kagkarlsson.scheduler.jdbc.AutodetectJdbcCustomization;
import com.github.kagkarlsson.scheduler.jdbc.JdbcCustomization;
import dev.openapiclient.error.OpenApiClientException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** The application's database: what it is, and on which connection a statement runs. */
final class Database {
    private static final Executor ANOTHER_THREAD = new SimpleAsyncTaskExecutor("openapi-background-store-");

    final DataSource dataSource;
    final JdbcCustomization types;
    /** Its name in lower case. */
    final String product;

    private final TransactionProbe probe;

    Database(DataSource given) {
        // Transaction managers bind their connection to the proxy's target.
        this.dataSource = given instanceof TransactionAwareDataSourceProxy proxy
                ? requireNonNull(proxy.getTargetDataSource())
                : given;
        this.probe = new TransactionProbe(dataSource);
        this.types = new ExactTimes(dataSource);
        this.product = alone(sql -> sql.connection().getMetaData().getDatabaseProductName())
                .toLowerCase(Locale.ROOT);
    }

    boolean isMySql() {
        return product.equals("mysql") || product.equals("mariadb");
    }

    /** The end of a query that wants no more rows than these. */
    String limit(int rows) {
        return types.supportsExplicitQueryLimitPart() ? types.getQueryLimitPart(rows) : "";
    }

    /** Whether the calling thread has a connection to it that a transaction manager commits. */
    boolean isInTransaction() {
        ConnectionHolder holder = holder();
        // JPA lends its connection without synchronizing it. One that is only synchronized is never committed.
        return holder != null
                && (probe.findsTransaction() || !holder.isSynchronizedWithTransaction())
                && !commitsAtOnce(holder);
    }

    /** Runs in the calling thread's transaction. */
    <T> T joined(Sql.Work<T> work) {
        try {
            return work.on(new Sql(requireNonNull(holder()).getConnection(), types));
        } catch (SQLException failure) {
            throw unusable(failure);
        }
    }

    /** Runs outside any transaction of the calling thread, and commits. */
    <T> T alone(Sql.Work<T> work) {
        ConnectionHolder holder = holder();
        // JPA's connection is like this after its commit. Using it spares a busy pool a second one.
        if (holder != null
                && !holder.isSynchronizedWithTransaction()
                && !TransactionSynchronizationManager.isCurrentTransactionReadOnly()
                && commitsAtOnce(holder)) {
            return joined(work);
        }
        if (!TransactionSynchronizationManager.isActualTransactionActive()) {
            return connected(work, false);
        }
        // JTA would enlist any connection that this thread takes.
        try {
            return CompletableFuture.supplyAsync(() -> connected(work, false), ANOTHER_THREAD)
                    .join();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        }
    }

    /** Runs in one transaction, on a thread that has none. */
    <T> T atomically(Sql.Work<T> work) {
        return connected(work, true);
    }

    private <T> T connected(Sql.Work<T> work, boolean atomic) {
        try (Connection connection = dataSource.getConnection()) {
            boolean autoCommit = connection.getAutoCommit();
            if (autoCommit && !atomic) {
                return work.on(new Sql(connection, types));
            }
            connection.setAutoCommit(false);
            boolean committed = false;
            try {
                T result = work.on(new Sql(connection, types));
                connection.commit();
                committed = true;
                return result;
            } finally {
                if (!connection.isClosed()) {
                    if (!committed) {
                        connection.rollback();
                    }
                    connection.setAutoCommit(autoCommit);
                }
            }
        } catch (SQLException failure) {
            throw unusable(failure);
        }
    }

    private @Nullable ConnectionHolder holder() {
        return TransactionSynchronizationManager.getResource(dataSource) instanceof ConnectionHolder holder
                        && holder.getConnectionHandle() != null
                ? holder
                : null;
    }

    private static boolean commitsAtOnce(ConnectionHolder holder) {
        try {
            return holder.getConnection().getAutoCommit();
        } catch (SQLException broken) {
            throw unusable(broken);
        }
    }

    /** The driver's own message may quote a row. */
    private static OpenApiClientException unusable(SQLException failure) {
        return new OpenApiClientException(
                "the table of background calls cannot be used: "
                        + failure.getClass().getSimpleName() + ", SQL state " + failure.getSQLState()
                        + ". See the cause.",
                failure);
    }

    /** MySQL's driver takes MariaDB for a server without fractions of a second, and would make a call due early. */
    private static final class ExactTimes extends AutodetectJdbcCustomization {
        private static final DateTimeFormatter UTC = DateTimeFormatter.ofPattern(
                        "uuuu-MM-dd HH:mm:ss.SSSSSS", Locale.ROOT)
                .withZone(ZoneOffset.UTC);

        ExactTimes(DataSource dataSource) {
            super(dataSource, true);
        }

        @Override
        public void setInstant(PreparedStatement statement, int index, @Nullable Instant time) throws SQLException {
            if (time != null && getName().startsWith("MySQL")) {
                statement.setString(index, UTC.format(time));
            } else {
                super.setInstant(statement, index, time);
            }
        }
    }

    /** Asks as a JDBC transaction manager does, since a connection's holder tells no one else. */
    @SuppressWarnings("serial")
    private static final class TransactionProbe extends DataSourceTransactionManager {
        TransactionProbe(DataSource dataSource) {
            super(dataSource);
        }

        boolean findsTransaction() {
            return isExistingTransaction(doGetTransaction());
        }
    }
}
