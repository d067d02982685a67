package dev.openapiclient.background;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

/** The tests of the queue again, on the servers that .ci/postgres and .ci/mariadb start. */
@Tag("external")
class RealDatabasesTest {
    @Nested
    class TransactionsOnPostgres extends QueueTransactionsTest {
        @Override
        String database() {
            return Workers.database(Workers.POSTGRES);
        }
    }

    @Nested
    class WorkersOnPostgres extends QueueWorkersTest {
        @Override
        String database() {
            return Workers.database(Workers.POSTGRES);
        }
    }

    @Nested
    class DeploymentsOnPostgres extends QueueDeploymentsTest {
        @Override
        String database() {
            return Workers.database(Workers.POSTGRES);
        }
    }

    @Nested
    class TransactionsOnMariaDb extends QueueTransactionsTest {
        @Override
        String database() {
            return Workers.database(Workers.MARIADB);
        }
    }

    @Nested
    class WorkersOnMariaDb extends QueueWorkersTest {
        @Override
        String database() {
            return Workers.database(Workers.MARIADB);
        }
    }

    @Nested
    class DeploymentsOnMariaDb extends QueueDeploymentsTest {
        @Override
        String database() {
            return Workers.database(Workers.MARIADB);
        }
    }
}
