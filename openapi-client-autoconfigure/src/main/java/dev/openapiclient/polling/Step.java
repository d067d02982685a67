package dev.openapiclient.polling;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What follows an answer of a long-running operation. */
sealed interface Step {
    /**
     * The work goes on.
     *
     * @param request asks how far it is
     * @param state what the server last said, for messages
     * @param then makes the next step of the answer
     */
    record Poll(ApiRequest request, String state, Function<ApiResponse, Step> then) implements Step {}

    /** The work is done, and the request gets its result. */
    record Fetch(ApiRequest request) implements Step {}

    /**
     * The result is here.
     *
     * @param response the answer that holds it
     * @param pointer where it lies in the body: empty for the whole, null if the operation gives nothing
     */
    record Result(ApiResponse response, @Nullable String pointer) implements Step {}
}
