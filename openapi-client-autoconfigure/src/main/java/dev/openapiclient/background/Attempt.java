package dev.openapiclient.background;

import dev.openapiclient.response.ApiResponse;
import org.jspecify.annotations.Nullable;

/** How one attempt of a background call went. It has either a response or a failure. */
public final class Attempt {
    private final String id;
    private final StoredCall call;
    private final @Nullable ApiResponse response;
    private final @Nullable RuntimeException failure;

    Attempt(String id, StoredCall call, @Nullable ApiResponse response, @Nullable RuntimeException failure) {
        this.id = id;
        this.call = call;
        this.response = response;
        this.failure = failure;
    }

    /** The id that submitting the call gave. */
    public String id() {
        return id;
    }

    /** Which attempt it is, from 1. One that a crash or a shutdown cut short is not counted. */
    public int number() {
        return call.attempt();
    }

    public String queue() {
        return call.queue();
    }

    /** The name of the client. */
    public String client() {
        return call.client();
    }

    /** The id of the operation. */
    public String operation() {
        return call.operation();
    }

    /** The response, which also gives the request and its arguments. */
    public @Nullable ApiResponse response() {
        return response;
    }

    public @Nullable RuntimeException failure() {
        return failure;
    }
}
