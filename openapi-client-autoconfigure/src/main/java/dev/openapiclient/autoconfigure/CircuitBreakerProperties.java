package dev.openapiclient.autoconfigure;

import dev.openapiclient.support.Internal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code circuit-breaker}.
 *
 * @param enabled Whether calls are refused for a while when too many attempts fail. Needs Resilience4j. Default:
 *     false.
 * @param failureRate Share of failed attempts that opens the circuit, from 0 to 1. Default: 0.5.
 * @param window Number of latest attempts that are judged. Default: 20.
 * @param openFor Time for which an open circuit refuses calls. Default: 30s.
 */
@Internal
public record CircuitBreakerProperties(
        @Nullable Boolean enabled,
        @Nullable Double failureRate,
        @Nullable Integer window,
        @Nullable Duration openFor) {}
