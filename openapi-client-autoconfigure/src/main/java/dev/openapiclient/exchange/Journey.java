package dev.openapiclient.exchange;

import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.support.Relay;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;

/** The attempts and redirects of one request. They follow one another, so its fields need no guard. */
final class Journey {

    /** Where the next attempt starts. Once a redirect has answered a POST, that is the GET that fetches the answer. */
    ApiRequest start;
    /** Whether a server may have acted on any of its requests. */
    boolean left;

    int retries;

    private final CallState call;
    private final Interceptor.Chain hop;
    private final Function<Duration, Mono<?>> sleep;
    // How the attempt before this one ended.
    private @Nullable ApiResponse lastResponse;
    private @Nullable Throwable lastFailure;

    /** @param hop sends one request */
    Journey(ApiRequest start, CallState call, Interceptor.Chain hop, Function<Duration, Mono<?>> sleep) {
        this.start = start;
        this.call = call;
        this.hop = hop;
        this.sleep = sleep;
    }

    Mono<ApiResponse> attempt() {
        return send(start, 0);
    }

    private Mono<ApiResponse> send(ApiRequest request, int redirects) {
        return Relay.mono(downstream -> new Leg(downstream, request, redirects));
    }

    /** One request, and what its end leads to. */
    private final class Leg extends Relay<ApiResponse, ApiResponse> {

        private final ApiRequest request;
        private final int redirects;

        Leg(CoreSubscriber<? super ApiResponse> downstream, ApiRequest request, int redirects) {
            super(downstream);
            this.request = request;
            this.redirects = redirects;
        }

        @Override
        protected Mono<ApiResponse> source() {
            return isOver() ? Mono.empty() : hop.exchange(request);
        }

        @Override
        protected void completed(@Nullable ApiResponse response) {
            left |= response != null;
            ApiRequest next = response == null ? null : Redirects.next(request, response, redirects);
            if (next == null) {
                repeatOrEnd(response, null);
                return;
            }
            start = next.method().equals(request.method()) ? start : next;
            follow(send(next, redirects + 1));
        }

        @Override
        protected void failed(Throwable failure) {
            if (retries > 0 && Failures.isHeldBack(failure)) {
                end(lastResponse, lastFailure);
                return;
            }
            left |= failure instanceof TransportException broken && broken.mayHaveBeenSent();
            repeatOrEnd(null, failure);
        }

        private void repeatOrEnd(@Nullable ApiResponse response, @Nullable Throwable failure) {
            Duration wait = Retries.waitAfter(Journey.this, response, failure);
            // A wait that would pass the deadline ends the call now, with the answer that there is.
            if (wait == null || !call.hasTimeFor(wait)) {
                end(response, failure);
                return;
            }
            retries++;
            lastResponse = response;
            lastFailure = failure;
            follow(sleep.apply(wait).then(attempt()));
        }

        private void end(@Nullable ApiResponse response, @Nullable Throwable failure) {
            if (failure == null) {
                give(response);
            } else {
                fail(left ? Failures.afterSending(failure) : failure);
            }
        }
    }
}
