package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.MediaTypes;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/** A body arrived and cannot be read as the type that was asked for. */
public final class DecodingException extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    private final HttpStatusCode status;
    private final @Nullable MediaType contentType;
    private final byte[] body;

    @Internal
    public DecodingException(
            String message,
            HttpStatusCode status,
            @Nullable MediaType contentType,
            byte[] body,
            @Nullable Throwable cause) {
        super(message, cause);
        this.status = status;
        this.contentType = contentType;
        this.body = body;
    }

    public HttpStatusCode status() {
        return status;
    }

    /** The type that the server gave the body. */
    public @Nullable MediaType contentType() {
        return contentType;
    }

    /** The body as it arrived; for a stream, the item that failed. */
    public byte[] bytes() {
        return body.clone();
    }

    /** The body as text. */
    public String text() {
        return new String(body, MediaTypes.charset(contentType));
    }
}
