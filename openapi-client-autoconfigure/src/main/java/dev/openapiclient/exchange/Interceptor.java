package dev.openapiclient.exchange;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import reactor.core.publisher.Mono;

/**
 * Wraps the exchange of a call, with all its retries and redirects. Requests pass from the widest interceptor to the
 * narrowest, and responses of every status return in reverse. It must not block. As a bean it is for every client.
 *
 * <pre>{@code
 * Interceptor tenant = (request, next) -> next.exchange(request.withHeader("X-Tenant", "north"));
 * }</pre>
 */
@FunctionalInterface
public interface Interceptor {
    Mono<ApiResponse> intercept(ApiRequest request, Chain next);

    /** The rest of the way to the server. */
    @FunctionalInterface
    interface Chain {
        /** Sends the request each time the result is subscribed to. */
        Mono<ApiResponse> exchange(ApiRequest request);
    }
}
