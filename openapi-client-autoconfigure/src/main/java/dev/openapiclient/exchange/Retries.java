package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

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

    /** What {@code Retry-After} asks for, in seconds or as a date; null if there is no such header or it is malformed. */
    public static @Nullable Duration retryAfter(HttpHeaders headers) {
        String value = requireNonNullElse(headers.getFirst(HttpHeaders.RETRY_AFTER), "")
                .strip();
        if (value.matches("\\d+(\\.\\d+)?")) {
            return Duration.ofMillis((long) Math.min(Double.parseDouble(value) * 1000, 1e12));
        }
        try {
            long at = headers.getFirstDate(HttpHeaders.RETRY_AFTER);
            return at < 0 ? null : Duration.ofMillis(Math.max(0, at - System.currentTimeMillis()));
        } catch (IllegalArgumentException malformed) {
            return null;
        }
    }

    Mono<ApiResponse> attempt(ApiRequest request, CallState call, Interceptor.Chain next, int retry) {
        Settings settings = request.settings();
        Mono<ApiResponse> attempt = next.exchange(request);
        if (retry >= settings.get(Setting.MAX_RETRIES)) {
            return attempt;
        }
        return attempt.materialize().flatMap(signal -> {
            Duration wait = waitAfter(signal, request, retry);
            // A wait that would pass the deadline ends the call now, with the answer that there is.
            if (wait == null || !call.hasTimeFor(wait)) {
                return signal.isOnError()
                        ? Mono.error(requireNonNull(signal.getThrowable()))
                        : Mono.justOrEmpty(signal.get());
            }
            return sleep.apply(wait).then(Mono.defer(() -> attempt(request, call, next, retry + 1)));
        });
    }

    private static @Nullable Duration waitAfter(Signal<ApiResponse> signal, ApiRequest request, int retry) {
        Settings settings = request.settings();
        ApiResponse response = signal.get();
        boolean repeat = response != null
                ? !response.status().is2xxSuccessful()
                        && settings.get(Setting.RETRY_STATUSES)
                                .contains(response.status().value())
                        && request.isSafeToRepeat()
                : signal.getThrowable() instanceof TransportException failure
                        && Failures.isPassing(failure)
                        && (!failure.mayHaveBeenSent() || request.isSafeToRepeat());
        if (!repeat || !request.isReplayable()) {
            return null;
        }
        Duration asked = response == null ? null : retryAfter(response.headers());
        return asked != null
                ? asked
                : backoff(settings.get(Setting.RETRY_INITIAL_DELAY), settings.get(Setting.RETRY_MAX_DELAY), retry);
    }
}
