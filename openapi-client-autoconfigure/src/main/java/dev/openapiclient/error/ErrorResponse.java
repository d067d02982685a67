package dev.openapiclient.error;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** The response that an {@link HttpStatusException} is about. */
public interface ErrorResponse {
    HttpStatusCode status();

    /** The headers, read-only. */
    HttpHeaders headers();

    /** The {@code Content-Type}, if there is a valid one. */
    @Nullable
    MediaType contentType();

    /** The body after decompression. */
    byte[] bytes();

    /** The body as text, in its charset. */
    String text();

    /**
     * The body as a tree, whichever syntax it came in; a missing node if there is no body.
     *
     * @throws DecodingException if it cannot be parsed
     */
    JsonNode json();

    /**
     * The body as the given type; null if there is no body.
     *
     * @throws DecodingException if it cannot be parsed or does not fit
     */
    <T> @Nullable T as(Class<T> type);

    /** As {@link #as(Class)}, for a generic type. */
    <T> @Nullable T as(ParameterizedTypeReference<T> type);
}
