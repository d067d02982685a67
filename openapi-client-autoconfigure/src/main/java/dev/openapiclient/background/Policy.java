package dev.openapiclient.background;

import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/**
 * The settings of background calls that do not depend on where they are stored.
 *
 * @param queues which queues exist
 * @param maxAttempts the most attempts by default
 * @param initialDelay the wait after the first
 * @param maxDelay the longest wait, unless the server asks for more
 * @param maxBodySize the largest body that is stored
 * @param handoverTimeout how long a call that this instance cannot make is left to a newer one
 * @param plainNames the names whose values are stored although they look secret
 */
@Internal
public record Policy(
        Predicate<String> queues,
        int maxAttempts,
        Duration initialDelay,
        Duration maxDelay,
        long maxBodySize,
        Duration handoverTimeout,
        List<String> plainNames) {
    /** For an instance that is alone, and so leaves no call to another. */
    public Policy(
            Predicate<String> queues, int maxAttempts, Duration initialDelay, Duration maxDelay, long maxBodySize) {
        this(queues, maxAttempts, initialDelay, maxDelay, maxBodySize, Duration.ZERO, List.of());
    }
}
