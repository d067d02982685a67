package dev.openapiclient.background;

import dev.openapiclient.response.Statuses;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When and how a background call runs. Immutable: each step gives a copy.
 *
 * <pre>{@code
 * Delivery.after(Duration.ofMinutes(5)).onQueue("mail").onStatus("all except 2xx", "mailFailed")
 * }</pre>
 */
public final class Delivery {
    static final String DEFAULT_QUEUE = "default";

    final UnaryOperator<Instant> due;
    final String queue;
    final List<StoredCall.Handler> handlers;
    final @Nullable String credentials;

    private Delivery(
            UnaryOperator<Instant> due, String queue, List<StoredCall.Handler> handlers, @Nullable String credentials) {
        this.due = due;
        this.queue = queue;
        this.handlers = handlers;
        this.credentials = credentials;
    }

    public static Delivery now() {
        return after(Duration.ZERO);
    }

    /** Counted from when the call is submitted. */
    public static Delivery after(Duration delay) {
        return new Delivery(now -> now.plus(delay), DEFAULT_QUEUE, List.of(), null);
    }

    public static Delivery at(Instant time) {
        return new Delivery(now -> time, DEFAULT_QUEUE, List.of(), null);
    }

    /** A queue that is declared under {@code openapi.background.queues}. Without this, {@code default}. */
    public Delivery onQueue(String name) {
        return new Delivery(due, name, handlers, credentials);
    }

    /**
     * Runs a {@link BackgroundHandler} bean after each attempt that gets one of these statuses. Handlers are asked in
     * the order they were added, until one decides.
     *
     * @param statuses as for {@link Statuses#parse}, such as {@code "409"} or {@code "all except 2xx"}
     */
    public Delivery onStatus(String statuses, String handlerName) {
        return with(new StoredCall.Handler(Statuses.parse(statuses).toString(), handlerName));
    }

    /** Runs a {@link BackgroundHandler} bean after each attempt that gets no response. */
    public Delivery onFailure(String handlerName) {
        return with(new StoredCall.Handler(null, handlerName));
    }

    /** Stores a reference, such as a user's id, for the {@link CredentialsResolver} bean to resolve at each attempt. */
    public Delivery credentialsOf(String reference) {
        return new Delivery(due, queue, handlers, reference);
    }

    private Delivery with(StoredCall.Handler handler) {
        return new Delivery(
                due, queue, Stream.concat(handlers.stream(), Stream.of(handler)).toList(), credentials);
    }
}
