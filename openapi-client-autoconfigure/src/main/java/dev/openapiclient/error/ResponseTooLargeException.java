package dev.openapiclient.error;

import dev.openapiclient.support.Internal;

/** A response, or one item of a stream, is larger than its limit. The message names the setting. */
public final class ResponseTooLargeException extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    @Internal
    public ResponseTooLargeException(String what, long limit, String setting) {
        super(what + " is larger than " + limit + " bytes. Raise '" + setting + "'.");
    }
}
