package dev.openapiclient.background;

import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.util.function.Predicate;

/**
 * The settings of background calls that do not depend on where they are stored.
 *
 * @param queues which queues exist
 * @param maxAttempts the most attempts by default
 * @param initialDelay the wait after the first
 * @param maxDelay the longest wait, unless the server asks for more
 * @param maxBodySize the largest body that is stored
 */
@Internal
public record Policy(
        Predicate<String> queues, int maxAttempts, Duration initialDelay, Duration maxDelay, long maxBodySize) {}
