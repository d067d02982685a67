package dev.openapiclient.background;

import dev.openapiclient.support.Internal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Where background calls wait: a database, or the test kit's memory. Every method may block. */
@Internal
public interface CallStore {
    /**
     * One stored call.
     *
     * @param id its id
     * @param queue its queue; null if it was given up
     * @param time when it is due, or when it was given up
     * @param data its stored form
     * @param running whether a worker has it
     */
    record Row(String id, @Nullable String queue, Instant time, ByteBuffer data, boolean running) {
        /** A row that no worker has. */
        public Row(String id, @Nullable String queue, Instant time, byte[] data) {
            this(id, queue, time, ByteBuffer.wrap(data), false);
        }
    }

    /** Stores a new call. Inside a transaction, only if that commits. */
    void add(Row row);

    Optional<Row> find(String id);

    /** Those that were given up, the latest first, or else the others, the earliest first. */
    List<Row> list(boolean failed, int limit);

    /** Removes a call, or puts another row in its place. False if it is gone, has moved or is running. */
    boolean replace(Row row, @Nullable Row replacement);

    /** How many calls each queue has. Those that were given up are under the empty name. */
    Map<String, Long> counts();

    /** Names the worker for due calls, which gives each one's next row, or null if it is finished. */
    void attach(Function<Row, @Nullable Row> worker);

    /** Whether the calling thread has a transaction that {@link #add} would take part in. */
    boolean isInTransaction();

    /** Runs the work off the event loop: at once, or after the commit of the subscriber's reactive transaction. */
    Mono<Void> whenCommitted(Runnable work);
}
