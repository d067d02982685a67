package dev.openapiclient.exchange;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** The metrics of the limits. Without a registry they are dropped. */
interface LimitMeters {
    static LimitMeters of(String client, @Nullable BeanFactory beans) {
        return beans != null
                        && ClassUtils.isPresent(
                                "io.micrometer.core.instrument.MeterRegistry", LimitMeters.class.getClassLoader())
                ? Registered.of(client, beans)
                : new LimitMeters() {};
    }

    default void waited(Duration wait) {}

    /** @param reason the setting that kept a request back */
    default void refused(String reason) {}

    default void watch(Supplier<Number> openCircuits) {}

    /** In Micrometer. */
    record Registered(String client, MeterRegistry registry) implements LimitMeters {
        static LimitMeters of(String client, BeanFactory beans) {
            MeterRegistry registry = beans.getBeanProvider(MeterRegistry.class).getIfUnique();
            return registry == null ? new LimitMeters() {} : new Registered(client, registry);
        }

        @Override
        public void waited(Duration wait) {
            registry.timer("openapi.client.rate.waits", "client", client).record(wait);
        }

        @Override
        public void refused(String reason) {
            registry.counter("openapi.client.refusals", "client", client, "reason", reason)
                    .increment();
        }

        @Override
        public void watch(Supplier<Number> openCircuits) {
            Gauge.builder("openapi.client.circuits.open", openCircuits)
                    .tag("client", client)
                    .register(registry);
        }
    }
}
