package dev.openapiclient.response;

import dev.openapiclient.error.HttpStatusException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** What a call gives. An outcome is also the handler that always decides so: {@code onStatus(404, Outcome.empty())}. */
public final class Outcome implements StatusHandler {
    private static final Outcome PASS = new Outcome(response -> Mono.empty());

    /** Completes empty to pass the response on. */
    final Function<ApiResponse, Mono<Decision>> decide;

    private Outcome(Function<ApiResponse, Mono<Decision>> decide) {
        this.decide = decide;
    }

    /** The call gives this value. For a stream or pages, an {@link Iterable} gives its items. */
    public static Outcome value(@Nullable Object value) {
        return new Outcome(response -> Mono.just(new Decision(response, false, value)));
    }

    /** The call completes without a value. */
    public static Outcome empty() {
        return value(null);
    }

    /** The call gives the body, read as the type that it asked for, whatever the status. */
    public static Outcome body() {
        return new Outcome(response -> Mono.just(new Decision(response, true, null)));
    }

    /** The call gives the body, read as this type. So each status can have a type of its own. */
    public static Outcome body(Class<?> type) {
        return new Outcome(response -> Mono.fromSupplier(() -> new Decision(response, false, response.as(type))));
    }

    /** The call fails with the usual {@link HttpStatusException}. */
    public static Outcome error() {
        return new Outcome(response -> Mono.error(Callbacks.failure(response)));
    }

    /** The call fails with this exception. */
    public static Outcome error(Throwable error) {
        return new Outcome(response -> Mono.error(error));
    }

    /** The next wider handler decides. */
    public static Outcome pass() {
        return PASS;
    }

    /** The outcome is known later. An empty {@code Mono} passes. */
    public static Outcome later(Mono<Outcome> outcome) {
        return new Outcome(response -> outcome.flatMap(known -> known.decide.apply(response)));
    }

    @Override
    public Outcome handle(ResponseContext context) {
        return this;
    }
}
