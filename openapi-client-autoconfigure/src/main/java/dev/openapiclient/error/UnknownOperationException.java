package dev.openapiclient.error;

import dev.openapiclient.support.Internal;

/** A name stands for no operation, or for more than one. */
public final class UnknownOperationException extends InvalidRequestException {
    private static final long serialVersionUID = 1L;

    @Internal
    public UnknownOperationException(String message) {
        super(message);
    }
}
