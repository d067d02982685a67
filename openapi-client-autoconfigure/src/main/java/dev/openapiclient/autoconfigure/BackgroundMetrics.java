package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.background.Attempt;
import dev.openapiclient.background.CallStore;
import dev.openapiclient.support.Urls;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import org.springframework.beans.factory.ObjectProvider;
import reactor.core.publisher.Mono;

/** Counts the attempts of background calls, and gauges the queues. */
final class BackgroundMetrics
        implements MeterBinder,
                OpenApiClientBackgroundAutoConfiguration.AttemptListener,
                OpenApiClientBackgroundAutoConfiguration.QueueListener {
    private final ObjectProvider<CallStore> store;
    private final Set<String> queues;
    private final List<MeterRegistry> registries = new CopyOnWriteArrayList<>();
    /** One query serves all the gauges of a scrape. */
    private final Mono<Map<String, Long>> counts =
            Mono.fromSupplier(this::count).cache(Duration.ofSeconds(1));

    BackgroundMetrics(ObjectProvider<CallStore> store, Set<String> queues) {
        this.store = store;
        this.queues = new CopyOnWriteArraySet<>(queues);
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        registries.add(registry);
        queues.forEach(queue -> gauge(queue, registry));
        Gauge.builder("openapi.client.background.failed", () -> count("")).register(registry);
    }

    @Override
    public void found(String queue) {
        queues.add(queue);
        registries.forEach(registry -> gauge(queue, registry));
    }

    @Override
    public void accept(Attempt attempt, String outcome) {
        registries.forEach(registry -> registry.counter(
                        "openapi.client.background.attempts",
                        "queue",
                        attempt.queue(),
                        "client",
                        attempt.client(),
                        "operation",
                        Urls.shown(attempt.operation()),
                        "outcome",
                        outcome)
                .increment());
    }

    private void gauge(String queue, MeterRegistry registry) {
        Gauge.builder("openapi.client.background.pending", () -> count(queue))
                .tag("queue", queue)
                .register(registry);
    }

    private long count(String queue) {
        return requireNonNull(counts.block()).getOrDefault(queue, 0L);
    }

    private Map<String, Long> count() {
        return Optional.ofNullable(store.getIfUnique()).map(CallStore::counts).orElse(Map.of());
    }
}
