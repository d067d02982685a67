package dev.openapiclient.background;

import com.github.kagkarlsson.scheduler.Scheduler;
import dev.openapiclient.background.CallStore.Row;
import dev.openapiclient.background.CallTable.Found;
import dev.openapiclient.error.OpenApiClientException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The workers of all queues, from one start to its stop. They share a bound on memory, and a deadline at shutdown. */
final class Workforce {
    private static final Log LOG = LogFactory.getLog(BackgroundCalls.class);
    /** While it is sent, a row is in memory about four times, so large calls get about a quarter of the heap. */
    private static final int KILOBYTES =
            (int) Math.min(Runtime.getRuntime().maxMemory() / 16 / 1024, Integer.MAX_VALUE / 4);
    /** How long an interrupted attempt, or a scheduler, may take to end. */
    private static final Duration GRACE = Duration.ofMillis(500);

    private final Database database;
    private final CallTable table;
    private final Claims claims;
    private final JdbcCallStore.Timing timing;
    private final CallStore.Performer performer;
    private final Map<String, Scheduler> schedulers = new ConcurrentHashMap<>();
    private final Semaphore memory = new Semaphore(KILOBYTES, true);
    /** The claims that have not ended. Its monitor is told of each end. */
    private final Set<Found> open = new HashSet<>();
    /** The threads that a shutdown may interrupt. One that is talking to the database is not among them. */
    private final Map<Thread, Found> attempting = new HashMap<>();

    private volatile boolean stopping;
    private volatile boolean cutShort;

    Workforce(
            Database database,
            CallTable table,
            Claims claims,
            JdbcCallStore.Timing timing,
            CallStore.Performer performer) {
        this.database = database;
        this.table = table;
        this.claims = claims;
        this.timing = timing;
        this.performer = performer;
    }

    /** @param queues the concurrency of each */
    void start(Map<String, Integer> queues) {
        queues.forEach((queue, threads) -> {
            if (threads > 0) {
                schedulers.put(
                        queue,
                        QueueScheduler.create(
                                database,
                                claims.name,
                                queue,
                                threads,
                                timing,
                                (now, limit) -> take(queue, now, limit),
                                this::run));
            }
        });
        schedulers.values().forEach(Scheduler::start);
    }

    /** Has the row's queue look for due calls, if this is one. */
    void wake(@Nullable Row row) {
        if (row != null && row.queue() != null && !row.time().isAfter(Instant.now())) {
            wake(row.queue());
        }
    }

    void wake(String queue) {
        Scheduler scheduler = schedulers.get(queue);
        if (scheduler != null) {
            scheduler.triggerCheckForDueExecutions();
        }
    }

    /** Lets running calls end, interrupts those that take too long, and gives back the rest. */
    void stop() {
        stopping = true;
        // Calls that wait for memory go on, only to be given back.
        memory.release(Integer.MAX_VALUE / 2);
        try {
            if (!awaitEnds(timing.shutdown())) {
                cutShort = true;
                synchronized (attempting) {
                    attempting.keySet().forEach(Thread::interrupt);
                }
                awaitEnds(GRACE);
            }
        } catch (InterruptedException hurried) {
            cutShort = true;
            Thread.currentThread().interrupt();
        }
        List<Runnable> endings = new ArrayList<>();
        schedulers.values().forEach(scheduler -> endings.add(scheduler::stop));
        synchronized (attempting) {
            attempting.values().forEach(claim -> endings.add(() -> giveBack(claim)));
        }
        together(endings);
    }

    private List<Found> take(String queue, Instant now, int limit) {
        List<Found> taken = stopping ? List.of() : claims.take(queue, now, limit, () -> wake(queue));
        synchronized (open) {
            open.addAll(taken);
        }
        return taken;
    }

    private void run(Found claim) {
        int weight = claim.size() <= CallTable.SMALL ? 0 : (int) Math.min(claim.size() / 1024, KILOBYTES);
        // A fair semaphore would make even a small call wait its turn.
        if (weight > 0) {
            memory.acquireUninterruptibly(weight);
        }
        try {
            if (stopping) {
                giveBack(claim);
            } else if (weight == 0) {
                perform(claim, claim.row());
            } else {
                database.alone(sql -> table.withData(sql, claim.row())).ifPresent(row -> perform(claim, row));
            }
        } catch (RuntimeException | Error failure) {
            LOG.error(
                    "The background call " + claim.row().id() + " is tried again once four heartbeats are missed",
                    failure);
        } finally {
            memory.release(weight);
            synchronized (open) {
                open.remove(claim);
                open.notifyAll();
            }
        }
    }

    private void perform(Found claim, Row row) {
        Row next;
        synchronized (attempting) {
            attempting.put(Thread.currentThread(), claim);
        }
        try {
            next = cutShort ? row.movedTo(row.queue(), row.time()) : performer.perform(row, () -> cutShort);
        } finally {
            synchronized (attempting) {
                attempting.remove(Thread.currentThread());
            }
            // A pool gives no connection to a thread that is interrupted.
            Thread.interrupted();
        }
        record(claim, row, next);
        wake(next);
    }

    /** Outlasts a short outage, since a call whose outcome is lost is sent again, and perhaps too soon. */
    private void record(Found claim, Row row, @Nullable Row next) {
        Instant deadline = Instant.now().plus(timing.silence());
        while (true) {
            try {
                if (!claims.end(claim, row, next) && !stopping) {
                    LOG.warn("The background call " + row.id()
                            + " was taken from this instance while it ran, and may be sent again.");
                }
                return;
            } catch (OpenApiClientException outage) {
                if (cutShort || Instant.now().isAfter(deadline)) {
                    throw outage;
                }
                try {
                    Thread.sleep(GRACE.toMillis());
                } catch (InterruptedException shutdown) {
                    Thread.currentThread().interrupt();
                    throw outage;
                }
            }
        }
    }

    private void giveBack(Found claim) {
        Row row = claim.row();
        claims.end(claim, row, row.movedTo(row.queue(), row.time()));
    }

    private boolean awaitEnds(Duration longest) throws InterruptedException {
        long deadline = System.nanoTime() + longest.toNanos();
        synchronized (open) {
            while (!open.isEmpty() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(open, deadline - System.nanoTime());
            }
            return open.isEmpty();
        }
    }

    /** Waits for all of them at once, and not for one that hangs. */
    private static void together(Collection<Runnable> endings) {
        List<Thread> threads = endings.stream()
                .map(each -> new Thread(each, "openapi-background-stop"))
                .toList();
        for (Thread thread : threads) {
            thread.setDaemon(true);
            thread.start();
        }
        long deadline = System.nanoTime() + GRACE.toNanos();
        try {
            for (Thread thread : threads) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            }
        } catch (InterruptedException hurried) {
            Thread.currentThread().interrupt();
        }
    }
}
