package dev.openapiclient.exchange;

import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Says whether a request that failed in passing is safe to repeat, and after how long. */
@Internal
public final class Retries {
    private Retries() {}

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

    /** The wait before the next attempt; null if there is to be none. One of response and failure is given. */
    static @Nullable Duration waitAfter(Journey journey, @Nullable ApiResponse response, @Nullable Throwable failure) {
        ApiRequest request = journey.start;
        Settings settings = request.settings();
        boolean repeat = response != null
                ? !response.status().is2xxSuccessful()
                        && settings.get(Setting.RETRY_STATUSES)
                                .contains(response.status().value())
                        && request.isSafeToRepeat()
                : failure instanceof TransportException broken
                        && Failures.isPassing(broken)
                        && (!journey.left || request.isSafeToRepeat());
        if (!repeat || journey.retries >= settings.get(Setting.MAX_RETRIES) || !request.isReplayable()) {
            return null;
        }
        Duration asked = response != null
                ? retryAfter(response.headers())
                : failure instanceof TokenEndpoint.Busy busy ? busy.retryAfter : null;
        return asked != null
                ? asked
                : backoff(
                        settings.get(Setting.RETRY_INITIAL_DELAY),
                        settings.get(Setting.RETRY_MAX_DELAY),
                        journey.retries);
    }
}
