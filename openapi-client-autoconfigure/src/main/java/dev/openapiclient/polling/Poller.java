package dev.openapiclient.polling;

import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Follows one long-running operation, from the request that starts it to its result. */
@Internal
public final class Poller {
    /** Keeps {@code Retry-After: 0} from becoming a busy loop. */
    private static final Duration LEAST_WAIT = Duration.ofMillis(100);

    private final ApiRequest start;
    private final Function<ApiRequest, Mono<ApiResponse>> send;
    private final Function<ApiResponse, Optional<Duration>> retryAfter;
    private final Function<Duration, Mono<?>> sleep;
    private final @Nullable StatusOperation statusOperation;
    private final Duration timeout;
    private final long began = System.nanoTime();
    /** Counted beside the clock, so that a test whose waits take no time still meets the deadline. */
    private volatile Duration waited = Duration.ZERO;

    private volatile String state = "accepted";

    /** A step, with the answer that led to it. */
    private record Turn(Step step, ApiResponse answer) {}

    /**
     * Make it before the first request is sent, so that wrong settings start nothing.
     *
     * @param prepare makes a request for another operation of the document
     * @param send exchanges a request, whatever its status
     * @param retryAfter the wait that an answer asks for
     */
    public Poller(
            ApiRequest start,
            BiFunction<Plan, Inputs, ApiRequest> prepare,
            Function<ApiRequest, Mono<ApiResponse>> send,
            Function<ApiResponse, Optional<Duration>> retryAfter,
            Function<Duration, Mono<?>> sleep) {
        this.start = start;
        this.send = send;
        this.retryAfter = retryAfter;
        this.sleep = sleep;
        this.timeout = start.settings().get(Setting.POLLING_TIMEOUT);
        LongRunning.check(start.plan().catalog(), start.settings());
        this.statusOperation = StatusOperation.of(start, prepare);
    }

    /** Gives the result that follows from the first answer. Cancelling stops the polls, and not the server's work. */
    public Mono<Object> follow(ApiResponse first, Type type) {
        return Mono.fromSupplier(() -> new Turn(new Course(start, first).begin(statusOperation), first))
                .expand(this::advance)
                .last()
                .mapNotNull(last -> Results.read((Step.Result) last.step(), start.plan(), last.answer() != first, type))
                .timeout(left(), Mono.error(this::late));
    }

    private Mono<Turn> advance(Turn turn) {
        if (turn.step() instanceof Step.Poll poll) {
            state = poll.state();
            Duration interval = start.settings().get(Setting.POLLING_INTERVAL);
            Duration least = interval.compareTo(LEAST_WAIT) < 0 ? interval : LEAST_WAIT;
            Duration wait = retryAfter
                    .apply(turn.answer())
                    .map(asked -> asked.compareTo(least) < 0 ? least : asked)
                    .orElse(interval);
            if (wait.compareTo(left()) >= 0) {
                return Mono.error(late());
            }
            waited = waited.plus(wait);
            return sleep.apply(wait)
                    .then(get(poll.request()))
                    .map(answer -> new Turn(poll.then().apply(answer), answer));
        }
        // The result may lag behind the status that announced it.
        return turn.step() instanceof Step.Fetch fetch
                ? get(fetch.request()).map(answer -> new Turn(fetched(fetch, answer), answer))
                : Mono.empty();
    }

    private static Step fetched(Step.Fetch fetch, ApiResponse answer) {
        return answer.status().value() == 202
                ? new Step.Poll(fetch.request(), "accepted", later -> fetched(fetch, later))
                : new Step.Result(answer, "");
    }

    private Mono<ApiResponse> get(ApiRequest request) {
        return Mono.defer(() -> send.apply(request))
                .flatMap(answer ->
                        answer.status().is2xxSuccessful() ? Mono.just(answer) : Mono.error(Callbacks.failure(answer)))
                // The first request did leave, whatever became of this one.
                .onErrorMap(
                        TransportException.class,
                        failure -> failure.mayHaveBeenSent()
                                ? failure
                                : new TransportException(
                                        "the operation was started, but then " + failure.getMessage(), true, failure));
    }

    private Duration left() {
        Duration passed = Duration.ofNanos(System.nanoTime() - began);
        Duration left = timeout.minus(passed.compareTo(waited) > 0 ? passed : waited);
        return left.isNegative() ? Duration.ZERO : left.toDays() > 36_500 ? Duration.ofDays(36_500) : left;
    }

    private CallTimeoutException late() {
        return new CallTimeoutException(
                "the operation does not end within " + timeout + ", and may still be running. Its last status was '"
                        + state + "'. Raise '" + Setting.POLLING_TIMEOUT
                        + "', or if that status is an end, list it under '" + Setting.POLLING_DONE + "' or '"
                        + Setting.POLLING_FAILED + "'.",
                true,
                null);
    }
}
