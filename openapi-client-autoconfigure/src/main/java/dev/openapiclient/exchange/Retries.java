package dev.openapiclient.exchange;

import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Signal;

/** Repeats a request that failed in passing, where that is safe. */
@Internal
public final class Retries {
    private final Function<Duration, Mono<?>> sleep;

    Retries(Function<Duration, Mono<?>> sleep) {
        this.sleep = sleep;
    }

    /** The wait before a retry, counted from 0: doubling up to the longest, less up to a quarter at random. */
    public static Duration backoff(Duration first, Duration longest, int retry) {
        double millis = Math.min((double) longest.toMillis(), first.toMillis() * Math.pow(2, Math.min(retry, 60)));
        return Duration.ofMillis(
                Math.round(millis * (1 - ThreadLocalRandom.current().nextDouble(0.25))));
    }

    /** What {@code Retry-After} or {@code retry-after-ms} asks for; null if there is no such header or it is malformed. */
    public static @Nullable Duration retryAfter(HttpHeaders headers) {
        return AskedWaits.retryAfter(headers);
    }

    Mono<ApiResponse> perform(ApiRequest request, CallState call, Interceptor.Chain hop) {
        return attempt(new Journey(request), call, hop, 0, null);
    }

    /** @param before how the attempt before this one ended */
    private Mono<ApiResponse> attempt(
            Journey journey, CallState call, Interceptor.Chain hop, int retry, @Nullable Signal<ApiResponse> before) {
        return Redirects.follow(journey, hop).materialize().flatMap(signal -> {
            if (before != null && Failures.isHeldBack(signal.getThrowable())) {
                return end(before, journey);
            }
            journey.left = journey.left
                    || (signal.getThrowable() instanceof TransportException failure && failure.mayHaveBeenSent());
            ApiRequest request = journey.start;
            Duration wait =
                    retry < request.settings().get(Setting.MAX_RETRIES) ? waitAfter(signal, journey, retry) : null;
            // A wait that would pass the deadline ends the call now, with the answer that there is.
            return wait == null || !call.hasTimeFor(wait)
                    ? end(signal, journey)
                    : sleep.apply(wait).then(Mono.defer(() -> attempt(journey, call, hop, retry + 1, signal)));
        });
    }

    private static Mono<ApiResponse> end(Signal<ApiResponse> signal, Journey journey) {
        Throwable failure = signal.getThrowable();
        return failure == null
                ? Mono.justOrEmpty(signal.get())
                : Mono.error(journey.left ? Failures.afterSending(failure) : failure);
    }

    private static @Nullable Duration waitAfter(Signal<ApiResponse> signal, Journey journey, int retry) {
        ApiRequest request = journey.start;
        Settings settings = request.settings();
        ApiResponse response = signal.get();
        boolean repeat = response != null
                ? !response.status().is2xxSuccessful()
                        && settings.get(Setting.RETRY_STATUSES)
                                .contains(response.status().value())
                        && request.isSafeToRepeat()
                : signal.getThrowable() instanceof TransportException failure
                        && Failures.isPassing(failure)
                        && (!journey.left || request.isSafeToRepeat());
        if (!repeat || !request.isReplayable()) {
            return null;
        }
        Duration asked = response != null
                ? retryAfter(response.headers())
                : signal.getThrowable() instanceof TokenEndpoint.Busy busy ? busy.retryAfter : null;
        return asked != null
                ? asked
                : backoff(settings.get(Setting.RETRY_INITIAL_DELAY), settings.get(Setting.RETRY_MAX_DELAY), retry);
    }
}
