package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerClient;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionOperations;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Keeps background calls in the application's database, and runs them with db-scheduler. */
@Internal
public final class JdbcCallStore implements CallStore, SmartLifecycle {
    private static final Log LOG = LogFactory.getLog(BackgroundCalls.class);
    private static final String NO_TABLE = "the table " + CallTable.NAME
            + " does not exist. Set openapi.background.initialize-schema to always, or run the script for your database in dev/openapiclient/background.";

    private final DataSource dataSource;
    private final CallTable table;
    private final Map<String, Integer> queues;
    private final Timing timing;
    private final SchedulerClient client;
    private final TransactionTemplate joining;
    private final TransactionTemplate separate;
    private final Map<String, Scheduler> schedulers = new ConcurrentHashMap<>();
    private volatile @Nullable Function<Row, @Nullable Row> worker;
    private volatile boolean tableSeen;
    private volatile boolean running;

    /**
     * The scheduler's intervals.
     *
     * @param polling between looks for due calls
     * @param heartbeat between a worker's signs of life
     * @param shutdown how long running calls may take to end
     */
    public record Timing(Duration polling, Duration heartbeat, Duration shutdown) {}

    /**
     * @param queues the concurrency of each on this instance
     * @param create whether to create the table, given whether the database is embedded
     */
    public JdbcCallStore(DataSource dataSource, Map<String, Integer> queues, Timing timing, Predicate<Boolean> create) {
        this.dataSource = dataSource;
        this.table = new CallTable(dataSource);
        this.queues = queues;
        this.timing = timing;
        this.client = SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(dataSource), List.of())
                .tableName(CallTable.NAME)
                .jdbcCustomization(table.dialect)
                .serializer(QueueScheduler.BYTES)
                .build();
        this.joining = new TransactionTemplate(new DataSourceTransactionManager(dataSource));
        this.separate = new TransactionTemplate(new DataSourceTransactionManager(dataSource));
        separate.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
        if (create.test(table.isEmbedded()) && !table.exists()) {
            table.create();
        }
    }

    @Override
    public void add(Row row) {
        if (!isInTransaction()) {
            insert(row, separate);
            wake(row);
        } else if (TransactionSynchronizationManager.getResource(dataSource)
                        instanceof org.springframework.jdbc.datasource.ConnectionHolder holder
                && isTransactional(holder)) {
            insert(row, TransactionOperations.withoutTransaction());
            afterCommit(() -> wake(row));
        } else {
            // The transaction is on something else, so the nearest to joining it is to follow it.
            afterCommit(() -> {
                insert(row, separate);
                wake(row);
            });
        }
    }

    @Override
    public Optional<Row> find(String id) {
        return guarded(() -> table.find(id));
    }

    @Override
    public List<Row> list(boolean failed, int limit) {
        return hasTable() ? guarded(() -> table.list(failed, limit)) : List.of();
    }

    @Override
    public boolean replace(Row row, @Nullable Row replacement) {
        boolean replaced =
                guarded(() -> Boolean.TRUE.equals(joining.execute(status -> table.replace(row, replacement))));
        Optional.ofNullable(replacement).ifPresent(this::wake);
        return replaced;
    }

    @Override
    public Map<String, Long> counts() {
        return hasTable() ? guarded(table::counts) : Map.of();
    }

    @Override
    public void attach(Function<Row, @Nullable Row> newWorker) {
        this.worker = newWorker;
    }

    @Override
    public boolean isInTransaction() {
        return TransactionSynchronizationManager.isActualTransactionActive()
                && TransactionSynchronizationManager.isSynchronizationActive();
    }

    @Override
    public Mono<Void> whenCommitted(Runnable work) {
        Mono<Void> offLoop = Mono.<Void>fromRunnable(work).subscribeOn(Schedulers.boundedElastic());
        return org.springframework.transaction.reactive.TransactionSynchronizationManager.forCurrentTransaction()
                .onErrorComplete(NoTransactionException.class)
                .filter(transaction -> transaction.isActualTransactionActive() && transaction.isSynchronizationActive())
                .doOnNext(transaction -> transaction.registerSynchronization(
                        new org.springframework.transaction.reactive.TransactionSynchronization() {
                            @Override
                            public Mono<Void> afterCommit() {
                                return offLoop;
                            }
                        }))
                .hasElement()
                .flatMap(deferred -> deferred ? Mono.empty() : offLoop);
    }

    @Override
    public void start() {
        running = true;
        if (!hasTable()) {
            LOG.info("Background calls are off, because " + NO_TABLE);
            return;
        }
        queues.forEach((queue, threads) -> {
            if (threads > 0) {
                schedulers
                        .computeIfAbsent(
                                queue,
                                name -> QueueScheduler.create(
                                        dataSource, table, name, threads, timing, requireNonNull(worker)))
                        .start();
            }
        });
    }

    @Override
    public void stop() {
        // No queue takes on more while another is waited for.
        schedulers.values().forEach(Scheduler::pause);
        schedulers.values().forEach(Scheduler::stop);
        schedulers.clear();
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    private void insert(Row row, TransactionOperations transaction) {
        if (!hasTable()) {
            throw new OpenApiClientException("not queued: " + NO_TABLE);
        }
        guarded(() -> transaction.execute(status -> client.scheduleIfNotExists(QueueScheduler.schedulable(row))));
    }

    /** Asked outside the caller's transaction, which a failed statement would spoil. */
    private boolean hasTable() {
        if (!tableSeen) {
            tableSeen = guarded(() -> Boolean.TRUE.equals(separate.execute(status -> {
                status.setRollbackOnly();
                return table.exists();
            })));
        }
        return tableSeen;
    }

    private void wake(Row row) {
        Scheduler scheduler = row.queue() == null ? null : schedulers.get(row.queue());
        if (scheduler != null && !row.time().isAfter(Instant.now())) {
            scheduler.triggerCheckForDueExecutions();
        }
    }

    private static boolean isTransactional(org.springframework.jdbc.datasource.ConnectionHolder holder) {
        try {
            return !holder.getConnection().getAutoCommit();
        } catch (java.sql.SQLException broken) {
            throw new OpenApiClientException("not queued: the transaction's connection is broken.", broken);
        }
    }

    private static void afterCommit(Runnable work) {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                work.run();
            }
        });
    }

    private static <T> T guarded(Supplier<T> work) {
        try {
            return work.get();
        } catch (RuntimeException failure) {
            throw failure instanceof OpenApiClientException
                    ? failure
                    : new OpenApiClientException(
                            "the table of background calls cannot be used: "
                                    + failure.getClass().getSimpleName() + ". See the cause.",
                            failure);
        }
    }
}
