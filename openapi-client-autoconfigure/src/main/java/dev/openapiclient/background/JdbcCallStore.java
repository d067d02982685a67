package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.sql.DataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Keeps background calls in the application's database, and runs them with db-scheduler. */
@Internal
public final class JdbcCallStore implements CallStore, SmartLifecycle {
    private static final Log LOG = LogFactory.getLog(BackgroundCalls.class);
    private static final String NO_TABLE = "the table " + CallTable.NAME
            + " does not exist. Set openapi.background.initialize-schema to always, or run the script for your database in dev/openapiclient/background.";
    private static final Duration LOOK_FOR_TABLE = Duration.ofSeconds(2);

    private final Database database;
    private final TableSetup setup;
    private final CallTable table;
    private final Upkeep upkeep;
    private final Map<String, Integer> queues;
    private final Timing timing;
    private final FollowedTransaction.Settler settler = this::settle;
    private volatile @Nullable Performer performer;
    private volatile @Nullable ScheduledExecutorService clock;
    private volatile @Nullable Workforce workforce;

    /**
     * The store's intervals.
     *
     * @param polling between looks for due calls
     * @param heartbeat between a worker's signs of life
     * @param shutdown how long running calls may take to end
     * @param retention how long a failed call is kept; null for ever
     */
    public record Timing(
            Duration polling,
            Duration heartbeat,
            Duration shutdown,
            @Nullable Duration retention) {
        /** After this long without a word, an instance or a transaction is taken for dead. */
        Duration silence() {
            return heartbeat.multipliedBy(4);
        }
    }

    /**
     * @param queues the concurrency of each on this instance
     * @param create whether to create the table, given whether the database is embedded
     * @param onStrayQueue hears once of each other queue that has calls
     */
    public JdbcCallStore(
            DataSource dataSource,
            Map<String, Integer> queues,
            Timing timing,
            Predicate<Boolean> create,
            Consumer<String> onStrayQueue) {
        this.database = new Database(dataSource);
        this.setup = new TableSetup(database);
        this.table = new CallTable(database);
        this.upkeep = new Upkeep(database, table, timing, queues, onStrayQueue);
        this.queues = queues;
        this.timing = timing;
        if (create.test(setup.isEmbedded()) && !setup.exists()) {
            setup.create();
        }
    }

    @Override
    public void add(Row row) {
        Enlistment enlistment = Enlistment.of(database);
        if (enlistment == Enlistment.FOLLOWED) {
            addAside(FollowedTransaction.current(settler), row);
        } else {
            requireTable();
            write(enlistment, sql -> table.insert(sql, row), row);
        }
    }

    @Override
    public Mono<Void> addAsync(Row row) {
        return FollowedTransaction.reactive(settler)
                .<Runnable>map(followed -> () -> addAside(followed, row))
                .defaultIfEmpty(() -> add(row))
                .flatMap(work -> Mono.<Void>fromRunnable(work).subscribeOn(Schedulers.boundedElastic()));
    }

    @Override
    public Optional<Row> find(String id) {
        if (!setup.exists()) {
            return Optional.empty();
        }
        return Enlistment.of(database) == Enlistment.FOLLOWED
                ? FollowedTransaction.current(settler).find(id, () -> database.alone(sql -> table.find(sql, id)))
                : run(sql -> table.find(sql, id));
    }

    @Override
    public Optional<Row> withData(Row row) {
        return run(sql -> table.withData(sql, row));
    }

    @Override
    public List<Row> list(boolean failed, int limit) {
        return limit > 0 && setup.exists() ? run(sql -> table.list(sql, failed, limit)) : List.of();
    }

    @Override
    public boolean replace(Row row, @Nullable Row replacement) {
        Enlistment enlistment = Enlistment.of(database);
        if (enlistment != Enlistment.FOLLOWED) {
            return write(enlistment, sql -> table.replace(sql, row, replacement), replacement);
        }
        return FollowedTransaction.current(settler)
                .replace(row, replacement, name -> database.alone(sql -> table.setAside(sql, row, name, patience())));
    }

    @Override
    public int move(String from, String to) {
        int moved = setup.exists() ? run(sql -> table.move(sql, from, to)) : 0;
        Optional.ofNullable(workforce).ifPresent(workers -> workers.wake(to));
        return moved;
    }

    @Override
    public Map<String, Long> counts() {
        return setup.exists() ? run(table::counts) : Map.of();
    }

    @Override
    public void attach(Performer newPerformer) {
        this.performer = newPerformer;
    }

    @Override
    public boolean isInTransaction() {
        return Enlistment.isInTransaction();
    }

    @Override
    public synchronized void start() {
        if (clock != null) {
            return;
        }
        CustomizableThreadFactory factory = new CustomizableThreadFactory("openapi-background-upkeep-");
        factory.setDaemon(true);
        ScheduledExecutorService started = Executors.newSingleThreadScheduledExecutor(factory);
        clock = started;
        if (setup.exists()) {
            startWorkers();
        } else {
            LOG.info("Background calls wait, because " + NO_TABLE);
            every(started, LOOK_FOR_TABLE, () -> {
                if (workforce == null && setup.hasAppeared()) {
                    startWorkers();
                }
            });
        }
    }

    @Override
    public void stop() {
        Workforce workers;
        synchronized (this) {
            Optional.ofNullable(clock).ifPresent(ScheduledExecutorService::shutdown);
            workers = workforce;
            clock = null;
            workforce = null;
        }
        if (workers != null) {
            workers.stop();
        }
    }

    @Override
    public boolean isRunning() {
        return clock != null;
    }

    private synchronized void startWorkers() {
        ScheduledExecutorService running = clock;
        if (running == null || workforce != null) {
            return;
        }
        setup.warnOfLosses();
        Claims claims = new Claims(database, table, setup.skipsLockedRows());
        upkeep.run(claims);
        every(running, timing.heartbeat(), () -> upkeep.run(claims));
        Workforce workers = new Workforce(database, table, claims, timing, requireNonNull(performer));
        workforce = workers;
        workers.start(queues);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static void every(ScheduledExecutorService clock, Duration interval, Runnable work) {
        Runnable guarded = () -> {
            try {
                work.run();
            } catch (RuntimeException | Error failure) {
                if (!clock.isShutdown()) {
                    LOG.warn("The upkeep of background calls failed, and is tried again", failure);
                }
            }
        };
        clock.scheduleWithFixedDelay(guarded, interval.toNanos(), interval.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** The row is stored before the transaction ends, so that neither a crash nor an outage can lose it. */
    private void addAside(FollowedTransaction followed, Row row) {
        requireTable();
        followed.add(
                CallTable.summarized(row),
                name -> database.alone(sql -> table.insertAside(sql, row, name, patience())));
    }

    private void settle(String transaction, Row held, @Nullable Row outcome) {
        upkeep.settle(held.id(), () -> {
            database.alone(sql -> table.settle(sql, transaction, held, outcome));
            wake(outcome);
        });
    }

    private Instant patience() {
        return Instant.now().plus(timing.silence());
    }

    private <T> T run(Sql.Work<T> work) {
        return Enlistment.of(database) == Enlistment.JOINED ? database.joined(work) : database.alone(work);
    }

    /** @param written the row that the work leaves, whose queue is woken after the commit */
    private boolean write(Enlistment enlistment, Sql.Work<Boolean> work, @Nullable Row written) {
        Row place = written == null ? null : new Row(written.id(), written.queue(), written.time(), new byte[0]);
        if (enlistment == Enlistment.NONE) {
            boolean done = database.alone(work);
            wake(place);
            return done;
        }
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void afterCommit() {
                wake(place);
            }
        });
        return database.joined(work);
    }

    private void wake(@Nullable Row row) {
        Optional.ofNullable(workforce).ifPresent(workers -> workers.wake(row));
    }

    private void requireTable() {
        if (!setup.exists()) {
            throw new OpenApiClientException("not queued: " + NO_TABLE);
        }
    }
}
