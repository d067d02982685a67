package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import tools.jackson.databind.JsonNode;

/** A long-running operation ended without success. The server said so in an answer that was no HTTP error. */
public final class OperationFailedException extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    private final String state;
    private final transient ErrorResponse response;

    @Internal
    public OperationFailedException(String state, ErrorResponse response) {
        super("the long-running operation ended as '" + state + "'. The exception carries the server's answer.");
        this.state = state;
        this.response = response;
    }

    /** The server's word for the end, such as {@code Failed} or {@code Canceled}. */
    public String state() {
        return state;
    }

    /** The answer that reported the failure. */
    public ErrorResponse response() {
        return response;
    }

    /** The body of that answer. */
    public JsonNode body() {
        return response.json();
    }
}
