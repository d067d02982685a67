package dev.openapiclient.response;

import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The items of one subscription to a stream. Under {@code reconnect}, events may come over several connections. */
@Internal
public final class ItemStream {
    private static final String LAST_EVENT_ID = "Last-Event-ID";
    private static final Duration HEALTHY = Duration.ofSeconds(10);

    private final Source source;
    private final Type type;
    private final Settings settings;
    private final EventPosition position;
    private volatile boolean again;
    /** How often in a row it was opened again and gave nothing new. */
    private volatile int retries;

    private ItemStream(Source source, Type type) {
        this.source = source;
        this.type = type;
        this.settings = source.request().settings();
        this.position = new EventPosition(
                settings.get(Setting.RECONNECT) && settings.get(Setting.MAX_RETRIES) > 0 && source.isRepeatable(),
                source.request().headers().getFirst(LAST_EVENT_ID));
    }

    public static Flux<Object> of(Source source, Type type) {
        ItemStream stream = new ItemStream(source, type);
        return Flux.defer(stream::connect).repeat(() -> stream.again);
    }

    private Flux<Object> connect() {
        if (!again) {
            return source.open(source.request(), this::first);
        }
        again = false;
        String id = position.id();
        ApiRequest request = id == null
                ? source.request().withoutHeader(LAST_EVENT_ID)
                : source.request().withHeader(LAST_EVENT_ID, id);
        return source.pause(retries - 1, position.retry()).thenMany(source.open(request, this::later));
    }

    private Flux<Object> first(Decision decision) {
        if (!decision.readsBody()) {
            return decision.items(type);
        }
        if (type == byte[].class) {
            return decision.response().chunks().cast(Object.class);
        }
        Items items = new Items(decision.response(), type);
        return items.areEvents() && decision.response().status().value() == 200
                ? watch(items)
                : items.read(position).switchIfEmpty(Mono.defer(() -> withoutItems(decision.response())));
    }

    /** A 304 says that the items are as before, and a 202 in the place of a 200 that they are not ready. */
    private static Mono<Object> withoutItems(ApiResponse response) {
        int status = response.status().value();
        boolean notReady = status == 202
                && response.request().plan().responses().successes().stream()
                        .anyMatch(each -> each.key().equals("200"));
        return status == 304 || notReady
                ? Mono.error(new OpenApiClientException("the answer is a " + status
                        + ", which does not say that there are no items. Decide on that status with 'on-status'."))
                : Mono.empty();
    }

    private Flux<Object> later(Decision decision) {
        ApiResponse response = decision.response();
        int status = response.status().value();
        // HTML, "Server-sent events": a 204 tells a client to stop reconnecting.
        if (status == 204) {
            return Flux.empty();
        }
        Items items = new Items(response, type);
        return status == 200 && decision.readsBody() && items.areEvents()
                ? watch(items)
                : Flux.error(new OpenApiClientException(
                        "the stream broke off, and the request to resume it was answered with " + status
                                + " and no events. See '" + Setting.RECONNECT + "'.",
                        status < 400 ? null : Callbacks.failure(response)));
    }

    private Flux<Object> watch(Items items) {
        String before = position.id();
        long start = System.nanoTime();
        AtomicBoolean broke = new AtomicBoolean();
        return items.read(position)
                .onErrorResume(TransportException.class, failure -> {
                    broke.set(true);
                    return ended(before, start, failure);
                })
                .concatWith(Mono.defer(() -> broke.get() ? Mono.empty() : ended(before, start, null)));
    }

    /** Decides whether to connect again. If not, it fails unless the stream has come to a proper end. */
    private Mono<Object> ended(@Nullable String before, long start, @Nullable TransportException failure) {
        if (!position.canResume()) {
            return failure == null ? Mono.empty() : Mono.error(failure);
        }
        // A quiet stream that a proxy closes now and then is in good health. One that times out is not.
        boolean lasted = !(failure instanceof CallTimeoutException) && System.nanoTime() - start > HEALTHY.toNanos();
        int attempts = lasted || !Objects.equals(before, position.id()) ? 1 : retries + 1;
        retries = attempts;
        again = attempts <= settings.get(Setting.MAX_RETRIES);
        if (again) {
            return Mono.empty();
        }
        return Mono.error(
                failure != null
                        ? failure
                        : new TransportException(
                                "the stream was resumed " + (attempts - 1) + " times, and ended each time with no new"
                                        + " event. See '" + Setting.RECONNECT + "' and '" + Setting.MAX_RETRIES + "'.",
                                true,
                                null));
    }
}
