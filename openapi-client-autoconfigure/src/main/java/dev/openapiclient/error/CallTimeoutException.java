package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import org.jspecify.annotations.Nullable;

/** One of the timeouts passed. The message names the setting. */
public final class CallTimeoutException extends TransportException {
    private static final long serialVersionUID = 1L;

    @Internal
    public CallTimeoutException(String message, boolean sent, @Nullable Throwable cause) {
        super(message, sent, cause);
    }
}
