package dev.openapiclient.background;

import dev.openapiclient.error.OpenApiClientException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** What each instance does at every heartbeat, so that no call is stranded. */
final class Upkeep {
    private static final Log LOG = LogFactory.getLog(BackgroundCalls.class);
    private static final int BATCH = 1000;

    private final Database database;
    private final CallTable table;
    private final JdbcCallStore.Timing timing;
    private final Map<String, Integer> queues;
    private final Set<String> knownQueues;
    private final Consumer<String> onStrayQueue;
    private final Queue<Runnable> unsettled = new ConcurrentLinkedQueue<>();

    /** @param onStrayQueue hears once of each queue that has calls and is not declared */
    Upkeep(
            Database database,
            CallTable table,
            JdbcCallStore.Timing timing,
            Map<String, Integer> queues,
            Consumer<String> onStrayQueue) {
        this.database = database;
        this.table = table;
        this.timing = timing;
        this.knownQueues = new HashSet<>(queues.keySet());
        this.queues = new HashMap<>(queues);
        this.onStrayQueue = onStrayQueue;
    }

    /** Writes what a transaction decided for a call. It is too late to refuse, so a failed write is tried again. */
    void settle(String id, Runnable write) {
        try {
            write.run();
        } catch (OpenApiClientException outage) {
            LOG.warn("The background call " + id + " stays set aside until the database answers again", outage);
            unsettled.add(write);
        }
    }

    synchronized void run(Claims claims) {
        for (Runnable write = unsettled.peek(); write != null; write = unsettled.peek()) {
            write.run();
            unsettled.remove();
        }
        // A queue on which this instance only submits is left to its workers, whose heartbeat may be slower.
        int revived = claims.revive(
                queue -> queues.getOrDefault(queue, 1) > 0, Instant.now().minus(timing.silence()));
        if (revived > 0) {
            LOG.info(revived + " background calls wait again, since the instance that ran them has gone silent.");
        }
        database.alone(table::counts).forEach((queue, count) -> {
            if (!queue.isEmpty() && knownQueues.add(queue)) {
                LOG.warn(
                        count + " background calls wait on the queue '" + queue
                                + "', which this instance does not declare. Unless another does, declare it again, or move them with BackgroundCalls.move.");
                onStrayQueue.accept(queue);
            }
        });
        Duration retention = timing.retention();
        if (retention != null) {
            removeFailed(Instant.now().minus(retention).plus(CallTable.NEVER));
        }
    }

    /** A call whose transaction is in doubt stays, since only a person can decide it. */
    private void removeFailed(Instant before) {
        String expired = " where task_name = ? and picked_by is null and execution_time < ?";
        List<String> ids = database.alone(sql -> sql.query(
                "select task_instance from " + CallTable.NAME + expired + " order by execution_time"
                        + database.limit(BATCH),
                BATCH,
                row -> row.getString(1),
                CallTable.FAILED,
                before));
        int removed = 0;
        for (String id : ids) {
            removed += database.alone(
                    sql -> sql.update(table.delete + expired + " and task_instance = ?", CallTable.FAILED, before, id));
        }
        if (removed > 0) {
            LOG.info(removed + " failed background calls were removed, as openapi.background.failed-retention says.");
        }
    }
}
