package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Mono;

/** Keeps a client within a vendor's limits. Resilience4j and Micrometer are touched only where a limit is set. */
final class Limits {
    private final String client;
    private final Hooks hooks;
    private volatile @Nullable LimitMeters meters;
    private volatile @Nullable RateLimits rates;
    private volatile @Nullable Circuits circuits;

    Limits(String client, Hooks hooks) {
        this.client = client;
        this.hooks = hooks;
    }

    /** Refuses limits that cannot be kept. */
    void prepare(Settings settings) {
        String rate = settings.find(Setting.RATE_LIMIT);
        if (rate != null) {
            rates().prepare(rate);
        }
        if (settings.get(Setting.CIRCUIT_BREAKER)) {
            circuits();
        }
    }

    Mono<ApiResponse> around(ApiRequest request, CallState call, Supplier<Mono<ApiResponse>> send) {
        String rate = request.settings().find(Setting.RATE_LIMIT);
        boolean breaks = request.settings().get(Setting.CIRCUIT_BREAKER);
        // Under the test kit no time passes, and one test's failures must not refuse the calls of the next.
        if ((rate == null && !breaks) || request.isOnOtherOrigin() || hooks.transport() != null) {
            return send.get();
        }
        Mono<Void> turn = rate == null ? Mono.empty() : Mono.defer(() -> rates().turn(rate, request, call));
        Mono<ApiResponse> exchange = rate == null
                ? Mono.defer(send)
                : Mono.defer(send).doOnNext(response -> rates().heed(request, response));
        return breaks ? circuits().guard(request, call, turn, exchange) : turn.then(exchange);
    }

    private RateLimits rates() {
        RateLimits known = rates;
        if (known != null) {
            return known;
        }
        require(Setting.RATE_LIMIT, "ratelimiter", "RateLimiter");
        LimitMeters found = meters();
        synchronized (this) {
            rates = known = rates == null ? new RateLimits(found) : rates;
            return requireNonNull(known);
        }
    }

    private Circuits circuits() {
        Circuits known = circuits;
        if (known != null) {
            return known;
        }
        require(Setting.CIRCUIT_BREAKER, "circuitbreaker", "CircuitBreaker");
        LimitMeters found = meters();
        synchronized (this) {
            circuits = known = circuits == null ? new Circuits(found) : circuits;
            return requireNonNull(known);
        }
    }

    private LimitMeters meters() {
        LimitMeters known = meters;
        if (known == null) {
            meters = known = LimitMeters.of(client, hooks.beans());
        }
        return known;
    }

    private static void require(Setting<?> setting, String module, String type) {
        if (!ClassUtils.isPresent("io.github.resilience4j." + module + "." + type, Limits.class.getClassLoader())) {
            throw new ConfigurationException(
                    setting.name(),
                    "it needs Resilience4j, which is not on the classpath.",
                    "Add the dependency io.github.resilience4j:resilience4j-" + module + ":2.4.0.");
        }
    }
}
