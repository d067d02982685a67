package dev.openapiclient.test;

import dev.openapiclient.request.ApiRequest;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.assertj.core.api.AbstractAssert;

/** Assertions about the calls of an {@link ApiMock}. Each retry counts as a call. A failure lists what was called. */
public final class ApiMockAssert extends AbstractAssert<ApiMockAssert, ApiMock> {
    /** A delay is measured from when the row was made, a moment before the store saw it. */
    private static final Duration LEEWAY = Duration.ofSeconds(1);

    private final List<Calls> verified = new ArrayList<>();

    ApiMockAssert(ApiMock mock) {
        super(mock, ApiMockAssert.class);
    }

    /** Short for {@code called(Calls.to(operation))}. */
    public ApiMockAssert called(String operation) {
        return called(Calls.to(operation));
    }

    /** At least once. */
    public ApiMockAssert called(Calls calls) {
        return expect(count(calls) > 0, calls, "at least once");
    }

    public ApiMockAssert calledTimes(int times, Calls calls) {
        return expect(count(calls) == times, calls, times == 1 ? "once" : times + " times");
    }

    /** Short for {@code neverCalled(Calls.to(operation))}. */
    public ApiMockAssert neverCalled(String operation) {
        return neverCalled(Calls.to(operation));
    }

    public ApiMockAssert neverCalled(Calls calls) {
        return expect(count(calls) == 0, calls, "never");
    }

    /** In this order, with any others between them. */
    public ApiMockAssert calledInOrder(Calls... inOrder) {
        Arrays.stream(inOrder).forEach(actual.clients::check);
        verified.addAll(List.of(inOrder));
        int found = 0;
        for (ApiRequest request : actual.calls()) {
            found += found < inOrder.length && inOrder[found].matches(request) ? 1 : 0;
        }
        if (found < inOrder.length) {
            throw failure(
                    "Expected %s in that order, but %s is missing from its place.%nCalled:%s",
                    List.of(inOrder), inOrder[found], listed(actual.calls(), inOrder[found]));
        }
        return this;
    }

    /** No call but those that this chain of assertions has matched. */
    public ApiMockAssert calledNothingElse() {
        List<ApiRequest> others = actual.calls().stream()
                .filter(request -> verified.stream().noneMatch(calls -> calls.matches(request)))
                .toList();
        if (!others.isEmpty()) {
            throw failure(
                    "Expected no other calls, but there were:%s",
                    Differences.list(others.stream().map(Differences::describe).toList()));
        }
        return this;
    }

    /** Such a background call was submitted, whether or not it has run. */
    public ApiMockAssert queued(Calls calls) {
        return expectQueued(true, calls, "queued", entry -> true);
    }

    /** As {@link #queued(Calls)}, on this queue. */
    public ApiMockAssert queued(Calls calls, String queue) {
        return expectQueued(
                true,
                calls,
                "queued on " + queue,
                entry -> queue.equals(entry.row().queue()));
    }

    /** As {@link #queued(Calls)}, on this queue and with this delay, to within a second. */
    public ApiMockAssert queued(Calls calls, String queue, Duration delay) {
        return expectQueued(
                true,
                calls,
                "queued on " + queue + " after " + delay,
                entry -> queue.equals(entry.row().queue())
                        && delayOf(entry).minus(delay).abs().compareTo(LEEWAY) < 0);
    }

    public ApiMockAssert neverQueued(Calls calls) {
        return expectQueued(false, calls, "never queued", entry -> true);
    }

    /** Such a background call has had an attempt. */
    public ApiMockAssert performed(Calls calls) {
        return expectQueued(true, calls, "performed", this::hasRun);
    }

    public ApiMockAssert neverPerformed(Calls calls) {
        return expectQueued(false, calls, "never performed", this::hasRun);
    }

    private long count(Calls calls) {
        actual.clients.check(calls);
        verified.add(calls);
        return actual.calls().stream().filter(calls::matches).count();
    }

    private ApiMockAssert expect(boolean holds, Calls calls, String how) {
        if (!holds) {
            throw failure(
                    "Expected %s to be called %s, but found %d.%nCalled:%s",
                    calls, how, actual.calls().stream().filter(calls::matches).count(), listed(actual.calls(), calls));
        }
        return this;
    }

    private ApiMockAssert expectQueued(boolean wanted, Calls calls, String how, Predicate<MemoryStore.Submitted> test) {
        actual.clients.check(calls);
        List<MemoryStore.Submitted> all = actual.store.submitted;
        if (all.stream().anyMatch(entry -> test.test(entry) && calls.matches(requestOf(entry))) != wanted) {
            throw failure(
                    "Expected %s to be %s.%nQueued:%s",
                    calls,
                    how,
                    Differences.list(all.stream()
                            .map(entry -> Differences.describe(requestOf(entry)) + " (on "
                                    + entry.row().queue() + " after "
                                    + delayOf(entry).plusMillis(500).truncatedTo(ChronoUnit.SECONDS)
                                    + (hasRun(entry) ? ", performed)" : ", not performed)"))
                            .toList()));
        }
        return this;
    }

    private boolean hasRun(MemoryStore.Submitted entry) {
        return actual.store.performed.contains(entry.row().id());
    }

    private ApiRequest requestOf(MemoryStore.Submitted entry) {
        return actual.background().thaw(entry.row()).invocation().prepare();
    }

    private static Duration delayOf(MemoryStore.Submitted entry) {
        return Duration.between(entry.at(), entry.row().time());
    }

    private static String listed(List<ApiRequest> requests, Calls expected) {
        return Differences.list(requests.stream()
                .map(request -> Differences.describe(request)
                        + (expected.covers(request) && !expected.matches(request)
                                ? " (" + String.join(", and ", expected.differences(request)) + ")"
                                : ""))
                .toList());
    }
}
