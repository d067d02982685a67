package dev.openapiclient.autoconfigure;

import dev.openapiclient.background.Policy;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.unit.DataSize;

/**
 * The keys of background calls.
 *
 * @param enabled Whether to set up background calls where db-scheduler and a DataSource are present.
 * @param initializeSchema When to create the table: embedded, always or never.
 * @param queues Queues by name. The queue "default" always exists.
 * @param maxAttempts Most attempts of a call, unless a handler asks for more.
 * @param initialDelay Wait after the first attempt. It doubles each time, less up to a quarter of jitter.
 * @param maxDelay Longest wait between attempts, unless the server asks for more.
 * @param maxBodySize Largest body that is stored.
 * @param pollingInterval Time between looks for calls that have become due.
 * @param heartbeatInterval Time between a worker's signs of life. After four missed ones, others take its calls.
 * @param shutdownTimeout How long the running calls of all queues may take to end at shutdown before they are interrupted.
 * @param handoverTimeout How long a call whose client, operation, handler or format this instance lacks is left to a newer one.
 * @param failedRetention How long a failed call is kept. Without it, until it is retried or cancelled.
 * @param plainNames Headers, cookies and query values that are no secrets, and may be stored although previews mask them.
 */
@Internal
@Lazy
@ConfigurationProperties(prefix = "openapi.background", ignoreUnknownFields = false)
public record BackgroundProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("embedded") Initialization initializeSchema,
        @DefaultValue Map<String, QueueProperties> queues,
        @DefaultValue("10") int maxAttempts,
        @DefaultValue("10s") Duration initialDelay,
        @DefaultValue("1h") Duration maxDelay,
        @DefaultValue("10MB") DataSize maxBodySize,
        @DefaultValue("1s") Duration pollingInterval,
        @DefaultValue("30s") Duration heartbeatInterval,
        @DefaultValue("30s") Duration shutdownTimeout,
        @DefaultValue("1h") Duration handoverTimeout,
        @Nullable Duration failedRetention,
        @DefaultValue List<String> plainNames) {
    private static final int CONCURRENCY = 10;

    public BackgroundProperties {
        requirePositive("heartbeat-interval", heartbeatInterval);
        requirePositive("failed-retention", failedRetention);
    }

    /** When the table is created. */
    public enum Initialization {
        EMBEDDED,
        ALWAYS,
        NEVER
    }

    /**
     * The keys of one queue.
     *
     * @param concurrency Most calls that this instance runs at once. With 0 it only submits. Default: 10.
     */
    public record QueueProperties(
            @DefaultValue("" + CONCURRENCY) int concurrency) {}

    /** The concurrency of each queue. */
    public Map<String, Integer> concurrency() {
        Map<String, Integer> all = new TreeMap<>(Map.of("default", CONCURRENCY));
        queues.forEach((name, queue) -> all.put(name, queue.concurrency()));
        return all;
    }

    public Policy policy() {
        return new Policy(
                concurrency().keySet()::contains,
                maxAttempts,
                initialDelay,
                maxDelay,
                maxBodySize.toBytes(),
                handoverTimeout,
                plainNames);
    }

    private static void requirePositive(String key, @Nullable Duration time) {
        if (time != null && (time.isZero() || time.isNegative())) {
            throw new IllegalArgumentException(
                    "openapi.background." + key + " must be more than zero, or be left out.");
        }
    }
}
