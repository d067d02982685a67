package dev.openapiclient.error;

import dev.openapiclient.support.Internal;

/** The request was not sent, because too many attempts have failed lately. See {@code circuit-breaker}. */
public final class CircuitOpenException extends TransportException {
    private static final long serialVersionUID = 1L;

    @Internal
    public CircuitOpenException(String message) {
        super(message, false, null);
    }
}
