package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import java.time.Duration;

/** The request was not sent, because its turn under {@code rate-limit} would have come after the call's deadline. */
public final class RateLimitedException extends TransportException {
    private static final long serialVersionUID = 1L;

    private final Duration retryAfter;

    @Internal
    public RateLimitedException(String message, Duration retryAfter) {
        super(message, false, null);
        this.retryAfter = retryAfter;
    }

    /** How long the request would have had to wait. */
    public Duration retryAfter() {
        return retryAfter;
    }
}
