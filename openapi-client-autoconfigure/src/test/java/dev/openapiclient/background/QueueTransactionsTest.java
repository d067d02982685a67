package dev.openapiclient.background;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.error.OpenApiClientException;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Mono;

/** An id from submit means that the call is delivered or shown as failed, unless its transaction rolls back. */
class QueueTransactionsTest extends WithQueue {
    private Instance app;
    private BackgroundCalls calls;
    private TransactionTemplate transaction;

    enum Manager {
        JDBC,
        JDBC_WITHOUT_AUTO_COMMIT,
        JDBC_BEHIND_A_PROXY,
        JPA,
        JPA_WITHOUT_AUTO_COMMIT,
        OTHER_DATA_SOURCE,
        OTHER_DATA_SOURCE_WITHOUT_AUTO_COMMIT
    }

    @ParameterizedTest
    @EnumSource
    void aCallIsQueuedIfAndOnlyIfItsTransactionCommits(Manager manager) {
        begin(manager);
        calls.submit(app.delete(1));
        commit(() -> {
            // This binds a connection of the queue's pool, which another pool's transaction never commits.
            new JdbcTemplate(app.dataSource()).queryForObject("select 1", Integer.class);
            assertThat(calls.find(calls.submit(app.delete(2)))).isPresent();
            calls.submitAsync(app.delete(3), Delivery.now()).block();
        });
        rollBack(() -> calls.submit(app.delete(-1)));
        TransactionTemplate readOnly = new TransactionTemplate(transaction.getTransactionManager());
        readOnly.setReadOnly(true);
        readOnly.executeWithoutResult(status -> calls.submit(app.delete(4)));
        rollBack(() -> with(TransactionDefinition.PROPAGATION_REQUIRES_NEW)
                .executeWithoutResult(status -> calls.submit(app.delete(5))));
        with(TransactionDefinition.PROPAGATION_SUPPORTS).executeWithoutResult(status -> {
            new JdbcTemplate(app.dataSource()).queryForObject("select 1", Integer.class);
            calls.submit(app.delete(6));
        });
        assertDelivered(1, 2, 3, 4, 5, 6);
    }

    @ParameterizedTest
    @EnumSource
    void aCallThatIsSubmittedFromACallbackIsNotLost(Manager manager) {
        begin(manager);
        commit(() -> TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                calls.submit(app.delete(1));
            }

            @Override
            public void beforeCompletion() {
                calls.submit(app.delete(2));
            }

            @Override
            public void afterCommit() {
                calls.submit(app.delete(3));
                commit(() -> calls.submit(app.delete(4)));
                TransactionTemplate anew = with(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
                anew.executeWithoutResult(status -> calls.submit(app.delete(5)));
                anew.executeWithoutResult(status -> {
                    calls.submit(app.delete(-1));
                    status.setRollbackOnly();
                });
            }

            /** Where a {@code @TransactionalEventListener} runs. */
            @Override
            public void afterCompletion(int status) {
                calls.submit(app.delete(6));
                commit(() -> calls.submit(app.delete(7)));
            }
        }));
        rollBack(() -> TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCompletion(int status) {
                calls.submit(app.delete(8));
            }
        }));
        assertThatThrownBy(() -> commit(() -> {
                    afterCommit(() -> {
                        throw new IllegalStateException("an earlier callback fails");
                    });
                    calls.submit(app.delete(9));
                }))
                .hasMessage("an earlier callback fails");
        assertDelivered(1, 2, 3, 4, 5, 6, 7, 8, 9);
    }

    @ParameterizedTest
    @EnumSource
    void cancelAndRetryHoldOnlyIfTheirTransactionCommits(Manager manager) {
        begin(manager);
        String id = calls.submit(app.delete(1), LATER);
        QueuedCall waiting = calls.find(id).orElseThrow();
        rollBack(() -> {
            assertThat(calls.cancel(id)).isTrue();
            assertThat(calls.find(id)).isEmpty();
            assertThat(calls.cancel(id)).isFalse();
        });
        rollBack(() -> assertThat(calls.retry(id)).isTrue());
        assertThat(calls.find(id)).contains(waiting);
        commit(() -> assertThat(calls.cancel(calls.submit(app.delete(-1)))).isTrue());
        String dropped = calls.submit(app.delete(-2), LATER);
        commit(() -> assertThat(calls.cancel(dropped)).isTrue());
        String late = calls.submit(app.delete(-3), LATER);
        commit(() -> afterCommit(() -> assertThat(calls.cancel(late)).isTrue()));
        commit(() -> calls.retry(id));
        assertDelivered(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"JDBC", "OTHER_DATA_SOURCE"})
    void aRollbackToASavepointUndoesWhatCameAfterIt(Manager manager) {
        begin(manager);
        TransactionTemplate nested = with(TransactionDefinition.PROPAGATION_NESTED);
        commit(() -> {
            nested.executeWithoutResult(status -> {
                calls.submit(app.delete(-1));
                status.setRollbackOnly();
            });
            String kept = calls.submit(app.delete(1));
            nested.executeWithoutResult(status -> {
                assertThat(calls.cancel(kept)).isTrue();
                nested.executeWithoutResult(inner -> calls.submit(app.delete(-2)));
                status.setRollbackOnly();
            });
            nested.executeWithoutResult(status -> calls.submit(app.delete(2)));
        });
        assertDelivered(1, 2);
    }

    @ParameterizedTest
    @EnumSource(names = {"JDBC", "OTHER_DATA_SOURCE"})
    void anOpenTransactionHoldsUpNoOtherCall(Manager manager) {
        begin(manager, IDLE);
        String cancelled = calls.submit(app.delete(-1));
        commit(() -> {
            calls.cancel(cancelled);
            calls.submit(app.delete(2));
            with(TransactionDefinition.PROPAGATION_REQUIRES_NEW)
                    .executeWithoutResult(status -> calls.submit(app.delete(1)));
            CompletableFuture.runAsync(() -> start()).join();
            until(() -> !server.requests.isEmpty());
            assertThat(server.targets()).containsExactly("/books/1");
        });
        assertDelivered(1, 2);
    }

    @Test
    void aCallWhoseTransactionNeverEndsIsShownAsFailedAndCanBeDecided() {
        begin(Manager.OTHER_DATA_SOURCE, "openapi.background.heartbeat-interval=100ms");
        String id = transaction.execute(status -> {
            String submitted = calls.submit(app.delete(1));
            // As a crash would.
            TransactionSynchronizationManager.clearSynchronization();
            TransactionSynchronizationManager.initSynchronization();
            return submitted;
        });
        QueuedCall failed = app.awaitFailure(id);
        assertThat(failed.reason()).startsWith("it is not known whether the transaction");
        rollBack(() -> calls.cancel(id));
        assertThat(calls.failed(9)).containsExactly(failed);
        assertThat(server.requests).isEmpty();
        assertThat(calls.retry(id)).isTrue();
        assertDelivered(1);
    }

    @Test
    void anOutageRefusesACallBeforeTheCommitAndOnlyDelaysItAfterwards() {
        Outage flaky = new Outage(pool(true));
        app = start(
                flaky, Map.of(), "openapi.background.heartbeat-interval=1s", "openapi.background.polling-interval=1h");
        transaction = new TransactionTemplate(elsewhere());
        commit(() -> {
            app.calls().submit(app.delete(1));
            flaky.down = true;
            assertThatThrownBy(() -> app.calls().submit(app.delete(-1))).isInstanceOf(OpenApiClientException.class);
        });
        flaky.down = false;
        assertDelivered(1);
    }

    @Test
    void aCallThatIsSubmittedAfterAReactiveCommitIsNotLost() {
        app = start();
        TransactionalOperator reactive = TransactionalOperator.create(new BackgroundCallsTest.Ledger());
        reactive.transactional(
                        org.springframework.transaction.reactive.TransactionSynchronizationManager
                                .forCurrentTransaction()
                                .doOnNext(current -> current.registerSynchronization(
                                        new org.springframework.transaction.reactive.TransactionSynchronization() {
                                            @Override
                                            public Mono<Void> afterCommit() {
                                                return app.calls()
                                                        .submitAsync(app.delete(1), Delivery.now())
                                                        .then();
                                            }
                                        })))
                .block();
        reactive.execute(status -> app.calls()
                        .submitAsync(app.delete(-1), Delivery.now())
                        .doOnNext(id -> status.setRollbackOnly()))
                .blockLast();
        assertDelivered(1);
    }

    private void begin(Manager manager, String... properties) {
        DataSource pool = pool(!manager.name().endsWith("WITHOUT_AUTO_COMMIT"));
        DataSource bean = manager == Manager.JDBC_BEHIND_A_PROXY ? new TransactionAwareDataSourceProxy(pool) : pool;
        app = start(bean, Map.of(), properties);
        calls = app.calls();
        transaction = new TransactionTemplate(
                manager.name().startsWith("JDBC")
                        ? new DataSourceTransactionManager(bean)
                        : manager.name().startsWith("JPA") ? jpa(bean) : elsewhere());
    }

    private PlatformTransactionManager jpa(DataSource dataSource) {
        LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
        factory.setDataSource(dataSource);
        factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
        factory.setManagedTypes(PersistenceManagedTypes.of());
        factory.afterPropertiesSet();
        return new JpaTransactionManager(closing(factory.getObject()));
    }

    private static PlatformTransactionManager elsewhere() {
        return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:" + UUID.randomUUID()));
    }

    private TransactionTemplate with(int propagation) {
        TransactionTemplate template = new TransactionTemplate(transaction.getTransactionManager());
        template.setPropagationBehavior(propagation);
        return template;
    }

    private void commit(Runnable work) {
        transaction.executeWithoutResult(status -> work.run());
    }

    private void rollBack(Runnable work) {
        transaction.executeWithoutResult(status -> {
            work.run();
            status.setRollbackOnly();
        });
    }

    private static void afterCommit(Runnable work) {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                work.run();
            }
        });
    }

    private void assertDelivered(int... ids) {
        assertThat(delivered())
                .containsExactlyInAnyOrderElementsOf(
                        Arrays.stream(ids).mapToObj(id -> "/books/" + id).toList());
    }
}
