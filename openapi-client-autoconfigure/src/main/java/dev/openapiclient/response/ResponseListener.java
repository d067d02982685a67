package dev.openapiclient.response;

import reactor.core.publisher.Mono;

/** Sees each selected response before it is decided on, and may replace it. It must not block. */
@FunctionalInterface
public interface ResponseListener {
    /** Gives an empty {@code Mono} to keep the response, or another one, as from {@link ApiResponse#withBody}. */
    Mono<ApiResponse> onResponse(ResponseContext context);
}
