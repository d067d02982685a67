package dev.openapiclient.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.background.BackgroundCalls;
import dev.openapiclient.background.Delivery;
import dev.openapiclient.background.QueuedCall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The queue in memory follows a transaction as the table does. */
class QueuedInTransactionsTest {
    @RegisterExtension
    static final ApiMock APIS = ApiMock.create();

    private final Call getPet = APIS.client(OpenApiClient.builder().name("pets").spec("classpath:pets.yaml"))
            .operation("getPet");
    private final BackgroundCalls background = APIS.background();
    private final TransactionTemplate transaction = new TransactionTemplate(new Ledger());

    @Test
    void aCallFromAfterCommitIsQueuedAndOneThatWasCancelledIsNot() {
        transaction.executeWithoutResult(status -> {
            assertThat(background.cancel(background.submit(getPet.param("id", 1))))
                    .isTrue();
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    background.submit(getPet.param("id", 2));
                }
            });
        });
        assertThat(APIS)
                .neverQueued(Calls.to("getPet").param("id", 1))
                .queued(Calls.to("getPet").param("id", 2));
    }

    @Test
    void aRollbackUndoesSubmitAndCancel() {
        String id = background.submit(getPet.param("id", 1), Delivery.now().onQueue("old"));
        transaction.executeWithoutResult(status -> {
            background.cancel(id);
            background.submit(getPet.param("id", 2));
            status.setRollbackOnly();
        });
        assertThat(background.move("old", "new")).isOne();
        assertThat(background.pending(9))
                .singleElement()
                .returns(id, QueuedCall::id)
                .returns("new", QueuedCall::queue);
    }

    /** A transaction on nothing. */
    @SuppressWarnings("serial")
    private static final class Ledger extends AbstractPlatformTransactionManager {
        @Override
        protected Object doGetTransaction() {
            return new Object();
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {}

        @Override
        protected void doCommit(DefaultTransactionStatus status) {}

        @Override
        protected void doRollback(DefaultTransactionStatus status) {}
    }
}
