package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.RateLimitedException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import io.github.resilience4j.ratelimiter.internal.AtomicRateLimiter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import reactor.core.publisher.Mono;

/** Gives each attempt its turn under {@code rate-limit}, and pauses the calls whose credentials a 429 was meant for. */
final class RateLimits {
    private static final Pattern RATE = Pattern.compile("([1-9]\\d{0,8}) */ *([1-9]\\d{0,3})? *(ms|s|m|h|d)");
    private static final Map<String, Duration> UNITS = Map.of(
            "ms",
            Duration.ofMillis(1),
            "s",
            Duration.ofSeconds(1),
            "m",
            Duration.ofMinutes(1),
            "h",
            Duration.ofHours(1),
            "d",
            Duration.ofDays(1));

    private final LimitMeters meters;
    private final Map<String, AtomicRateLimiter> limiters = new ConcurrentHashMap<>();
    /** When each pause ends, by the nanosecond clock. */
    private final Map<Object, Long> pauses = new ConcurrentHashMap<>();

    RateLimits(LimitMeters meters) {
        this.meters = meters;
    }

    void prepare(String rate) {
        parse(rate);
    }

    /** Completes when the request may leave. A turn that would come after the deadline is not taken. */
    Mono<Void> turn(String rate, ApiRequest request, CallState call) {
        Duration pause = pauseFor(request);
        if (!pause.isZero()) {
            return call.hasTimeFor(pause)
                    ? sleep(pause).then(Mono.defer(() -> turn(rate, request, call)))
                    : refuse("the API has answered 429 and asked for a pause that lasts", pause);
        }
        AtomicRateLimiter limiter = limiters.computeIfAbsent(rate, key -> new AtomicRateLimiter(key, parse(key)));
        Duration wait;
        boolean inTime;
        synchronized (limiter) {
            wait = Duration.ofNanos(limiter.getDetailedMetrics().getNanosToWait());
            inTime = wait.isZero() || call.hasTimeFor(wait);
            wait = inTime ? Duration.ofNanos(limiter.reservePermission()) : wait;
        }
        if (!inTime) {
            return refuse("at " + rate + " its turn would take", wait);
        }
        // A pause may begin during the wait.
        return wait.isZero()
                ? Mono.empty()
                : sleep(wait)
                        .then(Mono.defer(() -> pauseFor(request).isZero() ? Mono.empty() : turn(rate, request, call)));
    }

    void heed(ApiRequest request, ApiResponse response) {
        Duration asked = response.status().value() == 429 ? AskedWaits.pause(response.headers()) : null;
        if (asked != null) {
            long now = System.nanoTime();
            pauses.values().removeIf(end -> end - now <= 0);
            request.callers()
                    .forEach(caller ->
                            pauses.merge(caller, now + asked.toNanos(), (one, other) -> one - other > 0 ? one : other));
        }
    }

    private Duration pauseFor(ApiRequest request) {
        long longest = 0;
        for (Object caller : pauses.isEmpty() ? List.of() : request.callers()) {
            Long end = pauses.get(caller);
            long left = end == null ? 0 : end - System.nanoTime();
            if (left < 0) {
                pauses.remove(caller, end);
            }
            longest = Math.max(longest, left);
        }
        return Duration.ofNanos(longest);
    }

    private Mono<Long> sleep(Duration wait) {
        meters.waited(wait);
        return Mono.delay(wait);
    }

    private Mono<Void> refuse(String reason, Duration wait) {
        meters.refused(Setting.RATE_LIMIT.name());
        return Mono.error(new RateLimitedException(
                "the request was not sent: " + reason + " another " + wait.toMillis()
                        + " ms, which is past the deadline. See '" + Setting.RATE_LIMIT + "' and '" + Setting.TIMEOUT
                        + "'.",
                wait));
    }

    private static RateLimiterConfig parse(String rate) {
        Matcher parts = RATE.matcher(rate.strip());
        if (!parts.matches()) {
            throw new ConfigurationException(
                    Setting.RATE_LIMIT.name(),
                    "'" + rate + "' is no rate.",
                    "Give a number and a period in ms, s, m, h or d, as in 10/s or 500/5m.");
        }
        return RateLimiterConfig.custom()
                .limitForPeriod(Integer.parseInt(parts.group(1)))
                .limitRefreshPeriod(requireNonNull(UNITS.get(parts.group(3)))
                        .multipliedBy(Long.parseLong(requireNonNullElse(parts.group(2), "1"))))
                // Each call's own deadline decides.
                .timeoutDuration(Duration.ofDays(36_500))
                .build();
    }
}
