package dev.openapiclient.background;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.jdbc.DefaultJdbcCustomization;
import com.github.kagkarlsson.scheduler.jdbc.JdbcTaskRepositoryContext;
import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import dev.openapiclient.background.CallTable.Found;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Sets up db-scheduler for one queue. Each queue has a scheduler of its own, which polls, runs calls on threads that
 * bound its concurrency, and sends their heartbeats.
 */
final class QueueScheduler {
    /** So many that db-scheduler finds no dead call, since it would load them whole. {@link Upkeep} frees them. */
    private static final int MISSED_HEARTBEATS = 10_000;

    private QueueScheduler() {}

    /**
     * @param take claims at most so many calls that are due at that time
     * @param run makes an attempt, and ends the claim
     */
    static Scheduler create(
            Database database,
            String instance,
            String queue,
            int threads,
            JdbcCallStore.Timing timing,
            BiFunction<Instant, Integer, List<Found>> take,
            Consumer<Found> run) {
        Task<Found> task = Tasks.custom(CallTable.task(queue), Found.class)
                .onDeadExecutionRevive()
                .execute((call, context) -> {
                    run.accept(call.getData());
                    return (complete, operations) -> {};
                });
        CustomizableThreadFactory factory = new CustomizableThreadFactory("openapi-background-" + queue + "-");
        // A handler that ignores its interruption must not keep the process alive.
        factory.setDaemon(true);
        return Scheduler.create(database.dataSource, List.of(task))
                .tableName(CallTable.NAME)
                .jdbcCustomization(new LockAndFetch(database, instance, take))
                // It takes a call only for a free thread, and looks for the next as soon as there is one.
                .pollUsingLockAndFetch(Math.nextDown(1.0), 1.0)
                .threads(threads)
                .executorService(Executors.newFixedThreadPool(threads, factory))
                .schedulerName(new SchedulerName.Fixed(instance))
                .pollingInterval(timing.polling())
                .heartbeatInterval(timing.heartbeat())
                .missedHeartbeatsLimit(MISSED_HEARTBEATS)
                .shutdownMaxWait(Duration.ofSeconds(1))
                // To this scheduler the other queues are unknown tasks, which it would delete after two weeks.
                .deleteUnresolvedAfter(CallTable.NEVER)
                .build();
    }

    /** db-scheduler's own statement would lock the rows of every queue, and load each whole. */
    private static final class LockAndFetch extends DefaultJdbcCustomization {
        private final Database database;
        private final String instance;
        private final BiFunction<Instant, Integer, List<Found>> take;

        LockAndFetch(Database database, String instance, BiFunction<Instant, Integer, List<Found>> take) {
            super(true);
            this.database = database;
            this.instance = instance;
            this.take = take;
        }

        @Override
        public boolean supportsSingleStatementLockAndFetch() {
            return true;
        }

        @Override
        public List<Execution> lockAndFetchSingleStatement(
                JdbcTaskRepositoryContext context, Instant now, int limit, boolean byPriority) {
            return take.apply(now, limit).stream()
                    .map(claim -> new Execution(
                            claim.row().time(),
                            new TaskInstance<>(
                                    CallTable.task(claim.row().queue()),
                                    claim.row().id(),
                                    claim),
                            true,
                            instance,
                            null,
                            null,
                            0,
                            now,
                            claim.version()))
                    .toList();
        }

        @Override
        public void setInstant(PreparedStatement statement, int index, Instant value) throws SQLException {
            database.types.setInstant(statement, index, value);
        }

        @Override
        public Instant getInstant(ResultSet result, String column) throws SQLException {
            return database.types.getInstant(result, column);
        }
    }
}
