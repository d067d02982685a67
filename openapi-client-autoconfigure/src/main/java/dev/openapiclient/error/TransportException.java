package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import org.jspecify.annotations.Nullable;

/** No complete response arrived: the connection failed, broke or timed out. */
public class TransportException extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    private final boolean sent;

    @Internal
    public TransportException(String message, boolean sent, @Nullable Throwable cause) {
        super(message, cause);
        this.sent = sent;
    }

    /** False only when the request certainly never left, so that the server cannot have acted on it. */
    public boolean mayHaveBeenSent() {
        return sent;
    }
}
