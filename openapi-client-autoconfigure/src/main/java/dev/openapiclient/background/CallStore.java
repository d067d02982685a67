package dev.openapiclient.background;

import dev.openapiclient.support.Internal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Where background calls wait: a database, or the test kit's memory. Every method may block. */
@Internal
public interface CallStore {
    /** Who has a row. */
    enum Holder {
        NOBODY,
        WORKER,
        /** A transaction on something else, whose end the store has not heard of. */
        TRANSACTION
    }

    /**
     * One stored call.
     *
     * @param id its id
     * @param queue its queue; null if it was given up
     * @param time when it is due, or when it was given up
     * @param data its stored form, of which a listing may give only the summary
     * @param holder who has it
     * @param leftSince since when instances have left it to a newer one
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Row(
            String id,
            @Nullable String queue,
            Instant time,
            byte[] data,
            Holder holder,
            @Nullable Instant leftSince) {
        /** A row that nobody has. */
        public Row(String id, @Nullable String queue, Instant time, byte[] data) {
            this(id, queue, time, data, Holder.NOBODY, null);
        }

        /** The same data in another place. Where it takes this row's place, the stored data is not written again. */
        public Row movedTo(@Nullable String newQueue, Instant newTime) {
            return new Row(id, newQueue, newTime, data, Holder.NOBODY, leftSince);
        }
    }

    /** Makes an attempt of a due call. */
    @FunctionalInterface
    interface Performer {
        /**
         * @param cutShort whether a shutdown has interrupted the attempt
         * @return the call's next row; null if it is finished
         */
        @Nullable
        Row perform(Row row, BooleanSupplier cutShort);
    }

    /** Stores a new call. Inside a transaction, it is queued only if that commits. */
    void add(Row row);

    /** As {@link #add}, off the event loop, and with the subscriber's reactive transaction. */
    Mono<Void> addAsync(Row row);

    /** The row, whose data may be only its summary. */
    Optional<Row> find(String id);

    /** The row with all its data. */
    Optional<Row> withData(Row row);

    /** Those that were given up, the latest first, or else the others, the earliest first. As {@link #find} gives them. */
    List<Row> list(boolean failed, int limit);

    /**
     * Removes a call, or puts another row in its place. Inside a transaction, only if that commits. False if it is
     * gone, has moved or is running.
     */
    boolean replace(Row row, @Nullable Row replacement);

    /** Moves the waiting calls of one queue to another, and gives their number. */
    int move(String from, String to);

    /** How many calls each queue has. Those that were given up are under the empty name. */
    Map<String, Long> counts();

    void attach(Performer performer);

    /** Whether the calling thread has a transaction that {@link #add} would take part in. */
    boolean isInTransaction();
}
