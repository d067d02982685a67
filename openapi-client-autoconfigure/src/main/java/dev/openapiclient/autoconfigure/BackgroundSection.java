package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.actuate.EndpointSection;
import dev.openapiclient.background.BackgroundCalls;
import dev.openapiclient.background.CallStore;
import dev.openapiclient.error.OpenApiClientException;
import java.util.Map;
import java.util.TreeMap;

/** What the actuator shows of background calls: the counts of the queues, and the latest failures without their arguments. */
final class BackgroundSection implements EndpointSection {

    private static final int SHOWN = 20;

    private final CallStore store;
    private final BackgroundCalls calls;

    BackgroundSection(CallStore store, BackgroundCalls calls) {
        this.store = store;
        this.calls = calls;
    }

    @Override
    public String name() {
        return "background";
    }

    @Override
    public Object describe() {
        try {
            Map<String, Long> pending = new TreeMap<>(store.counts());
            long failed = requireNonNullElse(pending.remove(""), 0L);
            return Map.of(
                    "pending",
                    pending,
                    "failed",
                    failed,
                    "failures",
                    calls.failed(SHOWN).stream()
                            .map(each -> Map.of(
                                    "id",
                                    each.id(),
                                    "client",
                                    each.client(),
                                    "operation",
                                    each.operation(),
                                    "queue",
                                    each.queue(),
                                    "attempts",
                                    each.attempts(),
                                    "time",
                                    each.time().toString(),
                                    "reason",
                                    String.valueOf(each.reason())))
                            .toList());
        } catch (OpenApiClientException databaseDown) {
            return Map.of("problem", databaseDown.getMessage());
        }
    }
}
