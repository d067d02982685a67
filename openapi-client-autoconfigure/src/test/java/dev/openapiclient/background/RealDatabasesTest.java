package dev.openapiclient.background;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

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

        @Test
        @ExtendWith(OutputCaptureExtension.class)
        void aTableWithDbSchedulersOwnTypesIsWarnedOf(CapturedOutput log) {
            start().close();
            assertThat(log).doesNotContain("cannot hold large bodies");
            jdbc.execute("alter table " + CallTable.NAME + " modify task_data blob");
            try {
                start();
                assertThat(log).contains("cannot hold large bodies", "modify task_data longblob");
            } finally {
                // Other tests use this table.
                jdbc.execute("alter table " + CallTable.NAME + " modify task_data longblob");
            }
        }
    }
}
