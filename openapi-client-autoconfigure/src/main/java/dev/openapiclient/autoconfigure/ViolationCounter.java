package dev.openapiclient.autoconfigure;

import dev.openapiclient.response.ContractViolation;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.event.EventListener;

/** Counts the responses that break their document, by operation. */
final class ViolationCounter {
    private final ObjectProvider<MeterRegistry> meters;

    ViolationCounter(ObjectProvider<MeterRegistry> meters) {
        this.meters = meters;
    }

    @EventListener
    void count(ContractViolation violation) {
        meters.ifUnique(registry -> registry.counter(
                        "openapi.client.violations",
                        "client",
                        violation.client(),
                        "operation",
                        violation.operation().id())
                .increment());
    }
}
