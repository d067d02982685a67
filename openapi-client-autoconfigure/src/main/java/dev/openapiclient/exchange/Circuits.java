package dev.openapiclient.exchange;

import dev.openapiclient.error.CircuitOpenException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Urls;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import reactor.core.publisher.Mono;

/** One circuit breaker for each origin. Only what speaks of the server's health counts: 5xx, broken exchanges and timeouts. */
final class Circuits {
    private static final int TRIALS = 3;

    private final LimitMeters meters;
    private final Map<Key, CircuitBreaker> breakers = new ConcurrentHashMap<>();

    private record Key(String origin, double failureRate, int window, Duration openFor) {}

    Circuits(LimitMeters meters) {
        this.meters = meters;
        Collection<CircuitBreaker> all = breakers.values();
        meters.watch(() -> all.stream()
                .filter(each -> each.getState() != CircuitBreaker.State.CLOSED)
                .count());
    }

    /** @param turn the wait under a rate limit, which an open circuit does not begin */
    Mono<ApiResponse> guard(ApiRequest request, CallState call, Mono<Void> turn, Mono<ApiResponse> exchange) {
        Settings settings = request.settings();
        Key key = new Key(
                Urls.origin(request.uri()),
                settings.get(Setting.CIRCUIT_FAILURE_RATE),
                settings.get(Setting.CIRCUIT_WINDOW),
                settings.get(Setting.CIRCUIT_OPEN_FOR));
        return Mono.defer(() -> {
            CircuitBreaker breaker = breakers.computeIfAbsent(key, Circuits::create);
            if (!breaker.tryAcquirePermission()) {
                meters.refused("circuit-breaker");
                return Mono.error(new CircuitOpenException("the request was not sent, because too many attempts at "
                        + request.masking().text(key.origin()) + " have failed lately. It is tried again within "
                        + key.openFor() + ". See 'circuit-breaker'."));
            }
            Trial trial = new Trial(breaker);
            return turn.then(exchange.doOnSubscribe(subscription -> trial.begun = true))
                    .doOnNext(response -> trial.end(
                            !response.status().is4xxClientError(),
                            response.status().is5xxServerError()))
                    .doOnError(failure -> trial.end(
                            trial.begun
                                    && failure instanceof TransportException
                                    && !Failures.isPoolFull(failure.getCause()),
                            true))
                    // The deadline cancels an attempt, and so does a caller who has lost interest.
                    .doOnCancel(() -> trial.end(trial.begun && call.isLate(), true));
        });
    }

    private static CircuitBreaker create(Key key) {
        return CircuitBreaker.of(
                "openapi-client",
                CircuitBreakerConfig.custom()
                        .failureRateThreshold((float) Math.max(1, key.failureRate() * 100))
                        .slidingWindowSize(key.window())
                        .minimumNumberOfCalls(key.window())
                        .permittedNumberOfCallsInHalfOpenState(Math.min(TRIALS, key.window()))
                        .waitDurationInOpenState(
                                Duration.ofMillis(Math.max(1, key.openFor().toMillis())))
                        .build());
    }

    /** One permission, which is given back once. */
    private static final class Trial {
        volatile boolean begun;
        private final CircuitBreaker breaker;
        private final AtomicBoolean ended = new AtomicBoolean();

        Trial(CircuitBreaker breaker) {
            this.breaker = breaker;
        }

        void end(boolean counts, boolean failed) {
            if (ended.getAndSet(true)) {
                return;
            }
            if (!counts) {
                breaker.releasePermission();
            } else if (failed) {
                breaker.onError(0, TimeUnit.SECONDS, new IOException("the attempt failed"));
            } else {
                breaker.onSuccess(0, TimeUnit.SECONDS);
            }
        }
    }
}
