package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ConcurrentLruCache;
import reactor.core.publisher.Mono;

/** Keeps tokens until shortly before they expire. Callers that want the same one share one request for it. */
final class TokenCache {
    private static final int CAPACITY = 10_000;
    private static final Duration EARLY = Duration.ofSeconds(60);

    private final ConcurrentLruCache<Object, AtomicReference<@Nullable Fetch>> slots =
            new ConcurrentLruCache<>(CAPACITY, key -> new AtomicReference<>());

    record Token(String value, Duration lifetime) {
        @Override
        public String toString() {
            return "Token";
        }
    }

    /** @param rejected tokens that the API has refused */
    Mono<String> get(Object key, List<String> rejected, Mono<Token> source) {
        AtomicReference<@Nullable Fetch> slot = slots.get(key);
        return requireNonNull(slot.updateAndGet(
                        present -> present != null && present.serves(rejected) ? present : new Fetch(source)))
                .result;
    }

    /** One request for a token. It goes on when a caller cancels, since others may wait for it. */
    private static final class Fetch {
        final Mono<String> result;
        private volatile @Nullable String value;
        private volatile long renewAt;
        private volatile boolean failed;

        Fetch(Mono<Token> source) {
            result = source.map(this::keep).doOnError(failure -> failed = true).cache();
        }

        boolean serves(List<String> rejected) {
            String known = value;
            return !failed && (known == null || (System.nanoTime() - renewAt < 0 && !rejected.contains(known)));
        }

        private String keep(Token token) {
            Duration lifetime = Collections.min(List.of(token.lifetime(), Duration.ofDays(365)));
            renewAt = System.nanoTime()
                    + lifetime.minus(Collections.min(List.of(EARLY, lifetime.dividedBy(4))))
                            .toNanos();
            value = token.value();
            return token.value();
        }
    }
}
