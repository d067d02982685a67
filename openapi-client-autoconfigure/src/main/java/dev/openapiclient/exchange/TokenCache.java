package dev.openapiclient.exchange;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ConcurrentLruCache;
import reactor.core.publisher.Mono;

/**
 * Keeps tokens until shortly before they expire. Callers that want the same one share one request for it. While the old
 * token is valid, a renewal that fails or is slow holds up nobody.
 */
final class TokenCache {
    private static final Log LOG = LogFactory.getLog(TokenCache.class);
    private static final int CAPACITY = 10_000;
    private static final long EARLY = TimeUnit.SECONDS.toNanos(60);
    /** How long callers wait for a renewal that they can do without. */
    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(2);

    private final ConcurrentLruCache<Object, Slot> slots;

    record Token(String value, Duration lifetime) {
        @Override
        public String toString() {
            return "Token";
        }
    }

    /** @param clock gives nanoseconds */
    TokenCache(LongSupplier clock) {
        this.slots = new ConcurrentLruCache<>(CAPACITY, key -> new Slot(clock));
    }

    /** @param rejected tokens that the API has refused */
    Mono<String> get(Object key, List<String> rejected, Mono<Token> source) {
        return slots.get(key).get(rejected, source);
    }

    private static final class Slot {
        private final LongSupplier clock;
        private @Nullable String value;
        private long renewAt;
        private long expiresAt;
        /** The request under way. It goes on when a caller cancels, since others may wait for it. */
        private @Nullable Mono<String> fetch;

        private long fetchedSince;

        Slot(LongSupplier clock) {
            this.clock = clock;
        }

        synchronized Mono<String> get(List<String> rejected, Mono<Token> source) {
            long now = clock.getAsLong();
            if (value != null && (now - expiresAt >= 0 || rejected.contains(value))) {
                value = null;
            }
            String valid = value;
            if (valid != null && now - renewAt < 0) {
                return Mono.just(valid);
            }
            if (fetch == null) {
                fetchedSince = now;
                fetch = source.single()
                        .map(this::keep)
                        .doOnError(this::postpone)
                        .cache();
            }
            if (valid == null) {
                return fetch;
            }
            long patience = Math.max(0, Math.min(fetchedSince + PATIENCE - now, (expiresAt - now) / 2));
            return Mono.firstWithSignal(
                    fetch.onErrorReturn(valid),
                    Mono.delay(Duration.ofNanos(patience)).thenReturn(valid));
        }

        private synchronized String keep(Token token) {
            long lifetime = Collections.min(List.of(token.lifetime(), Duration.ofDays(365)))
                    .toNanos();
            expiresAt = clock.getAsLong() + lifetime;
            renewAt = expiresAt - Math.min(EARLY, lifetime / 4);
            value = token.value();
            fetch = null;
            return token.value();
        }

        private void postpone(Throwable failure) {
            if (postponeIfValid(failure instanceof TokenEndpoint.Refusal refusal ? refusal.retryAfter : null)) {
                LOG.warn("An OAuth2 token could not be renewed early, so calls go on with the one that is still valid: "
                        + (failure instanceof TokenEndpoint.Refusal
                                ? failure.getMessage()
                                : failure.getClass().getName()));
            }
        }

        private synchronized boolean postponeIfValid(@Nullable Duration asked) {
            long now = clock.getAsLong();
            fetch = null;
            renewAt = now + (asked != null ? asked.toNanos() : Math.max(PATIENCE, (expiresAt - now) / 4));
            return value != null;
        }
    }
}
