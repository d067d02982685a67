package dev.openapiclient.response;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.codec.Envelopes;
import dev.openapiclient.codec.Trees;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.ErrorResponse;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Responses;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.validation.Recording;
import java.lang.reflect.Type;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import reactor.core.publisher.Flux;
import tools.jackson.databind.JsonNode;

/** A response of any status, with the request that caused it. Immutable. {@code toString} shows no secret and no body. */
public final class ApiResponse implements ErrorResponse {
    private static final byte[] NOTHING = {};

    private final ApiRequest request;
    private final HttpStatusCode status;
    private final HttpHeaders headers;
    private final byte[] body;
    private final @Nullable Flux<byte[]> stream;
    private final @Nullable Ahead ahead;

    /** The body as it was read while it was checked. It may be mutable, so only the first who asks is given it. */
    private record Ahead(Type type, AtomicReference<@Nullable Object> value) {}

    @Internal
    public ApiResponse(
            ApiRequest request,
            HttpStatusCode status,
            HttpHeaders headers,
            byte[] body,
            @Nullable Flux<byte[]> stream) {
        this(request, status, headers, body, stream, null);
    }

    private ApiResponse(
            ApiRequest request,
            HttpStatusCode status,
            HttpHeaders headers,
            byte[] body,
            @Nullable Flux<byte[]> stream,
            @Nullable Ahead ahead) {
        this.ahead = ahead;
        this.request = request;
        this.status = status;
        this.headers = headers;
        this.body = body;
        this.stream = stream;
    }

    /** A response without a body that no server sent, for an interceptor that answers by itself. */
    public static ApiResponse of(ApiRequest request, int status) {
        return new ApiResponse(request, HttpStatusCode.valueOf(status), HttpHeaders.EMPTY, NOTHING, null);
    }

    /** The request that was answered. After a redirect it is the last one. */
    public ApiRequest request() {
        return request;
    }

    @Override
    public HttpStatusCode status() {
        return status;
    }

    /** The class of the status, from 1xx to 5xx. A status above 599 counts as a server error. */
    public HttpStatus.Series statusClass() {
        return requireNonNullElse(HttpStatus.Series.resolve(status.value()), HttpStatus.Series.SERVER_ERROR);
    }

    @Override
    public HttpHeaders headers() {
        return headers;
    }

    @Override
    public @Nullable MediaType contentType() {
        return MediaTypes.parse(headers.getFirst(HttpHeaders.CONTENT_TYPE));
    }

    /** {@inheritDoc} It is empty while a stream or a download is under way. */
    @Override
    public byte[] bytes() {
        return body.clone();
    }

    @Override
    public String text() {
        return Trees.text(body, contentType());
    }

    @Override
    public JsonNode json() {
        return requireNonNullElse(as(JsonNode.class), Json.MISSING);
    }

    /** The body with its schema. It is absent if there is no body. */
    public Model model() {
        return request.mapper().model(json(), schema(), Direction.RESPONSE);
    }

    @Override
    public <T> @Nullable T as(Class<T> type) {
        return as((Type) type);
    }

    @Override
    public <T> @Nullable T as(ParameterizedTypeReference<T> type) {
        return as(type.getType());
    }

    @Internal
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public <T> @Nullable T as(Type type) {
        Object read = ahead != null && ahead.type().equals(type) ? ahead.value().getAndSet(null) : null;
        return (T) (read != null ? read : type == ApiResponse.class ? this : decode(type, null));
    }

    /** A copy that has read its body as the type, or this response if that fails. Who asks for it will learn why. */
    ApiResponse readAhead(Type type, Recording recording) {
        try {
            Ahead read = new Ahead(type, new AtomicReference<>(decode(type, recording)));
            return new ApiResponse(request, status, headers, body, stream, read);
        } catch (DecodingException unfit) {
            return this;
        }
    }

    /** @param recording takes the body's tokens, if it is read as JSON and has no envelope */
    private @Nullable Object decode(Type type, @Nullable Recording recording) {
        byte[] bytes = type == byte[].class || type == String.class ? body : value();
        MediaType given = contentType();
        Schema schema = request.plan().responseSchema(status.value(), given);
        return new Decoder(this, bytes, given, schema, bytes == body ? recording : null).decode(type);
    }

    /** A copy with another body. Bytes and text keep the content type; any other value becomes JSON. */
    public ApiResponse withBody(Object value) {
        HttpHeaders changed = HttpHeaders.copyOf(headers);
        boolean raw = value instanceof byte[] || value instanceof String;
        if (!raw) {
            changed.setContentType(MediaType.APPLICATION_JSON);
        }
        byte[] bytes = value instanceof byte[] given
                ? given.clone()
                : value instanceof String text ? text.getBytes(MediaTypes.charset(contentType())) : json(value);
        changed.setContentLength(bytes.length);
        return new ApiResponse(request, status, HttpHeaders.readOnlyHttpHeaders(changed), bytes, null);
    }

    /** A copy with the header set. */
    public ApiResponse withHeader(String name, String value) {
        HttpHeaders changed = HttpHeaders.copyOf(headers);
        changed.set(name, value);
        return new ApiResponse(request, status, HttpHeaders.readOnlyHttpHeaders(changed), body, stream);
    }

    @Override
    public String toString() {
        return status.value() + " for " + request;
    }

    @Internal
    public Schema schema() {
        return request.plan().responseSchema(status.value(), contentType());
    }

    /** Whether the body has yet to arrive. */
    @Internal
    public boolean isStreaming() {
        return stream != null;
    }

    /** The body as it arrives. Subscribe once. */
    @Internal
    public Flux<byte[]> chunks() {
        return stream != null ? stream : Flux.just(body);
    }

    /** The body without the envelope that its document may put around the value. */
    byte[] value() {
        Responses declared = request.plan().responses();
        return declared.hasEnvelopes() ? Envelopes.open(body, declared.content(status.value(), contentType())) : body;
    }

    private byte[] json(Object value) {
        try {
            return request.mapper()
                    .writing(Direction.RESPONSE, false)
                    .toJson(value, request.plan().responseSchema(status.value(), MediaType.APPLICATION_JSON), null)
                    .json();
        } catch (IllegalArgumentException unfit) {
            throw new OpenApiClientException("the new body " + unfit.getMessage() + ".", unfit.getCause())
                    .in(request.client(), request.operation().id());
        }
    }

    byte[] body() {
        return body;
    }
}
