package dev.openapiclient.background;

import static java.util.Objects.requireNonNullElse;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.serializer.Serializer;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.SchedulableInstance;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import dev.openapiclient.background.CallStore.Row;
import dev.openapiclient.support.RandomIds;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Sets up db-scheduler for one queue. Each queue has a scheduler of its own, whose threads bound its concurrency. */
final class QueueScheduler {
    /** The stored form passes through as it is, so that reading it can never fail inside db-scheduler. */
    static final Serializer BYTES = new Serializer() {
        @Override
        public byte[] serialize(Object data) {
            return (byte[]) data;
        }

        @Override
        public <T> T deserialize(Class<T> type, byte @Nullable [] data) {
            return type.cast(data == null ? new byte[0] : data);
        }
    };

    private QueueScheduler() {}

    static Scheduler create(
            DataSource dataSource,
            CallTable table,
            String queue,
            int threads,
            JdbcCallStore.Timing timing,
            Function<Row, @Nullable Row> worker) {
        Task<byte[]> task = Tasks.custom(CallTable.task(queue), byte[].class)
                .onDeadExecutionRevive()
                .execute((instance, context) -> completion(worker.apply(new Row(
                        instance.getId(),
                        queue,
                        context.getExecution().executionTime,
                        requireNonNullElse(instance.getData(), new byte[0])))));
        // Not lock-and-fetch, which would lock the rows of other queues before it finds that they are not its own.
        return Scheduler.create(dataSource, List.of(task))
                .tableName(CallTable.NAME)
                .jdbcCustomization(table.dialect)
                .serializer(BYTES)
                .threads(threads)
                .schedulerName(new SchedulerName.Fixed(RandomIds.next()))
                .pollingInterval(timing.polling())
                .heartbeatInterval(timing.heartbeat())
                .missedHeartbeatsLimit(4)
                .shutdownMaxWait(timing.shutdown())
                // To this scheduler the other queues are unknown tasks, which it would delete after two weeks.
                .deleteUnresolvedAfter(Duration.ofDays(365_000))
                .build();
    }

    static SchedulableInstance<byte[]> schedulable(Row row) {
        return SchedulableInstance.of(
                new TaskInstance<>(
                        CallTable.task(row.queue()), row.id(), row.data().array()),
                CallTable.executionTime(row));
    }

    private static CompletionHandler<byte[]> completion(@Nullable Row next) {
        return next == null
                ? (complete, operations) -> operations.remove()
                : (complete, operations) -> operations.removeAndScheduleNew(schedulable(next));
    }
}
