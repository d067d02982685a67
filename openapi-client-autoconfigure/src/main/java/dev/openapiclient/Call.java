package dev.openapiclient;

import dev.openapiclient.engine.Execution;
import dev.openapiclient.engine.Invocation;
import dev.openapiclient.engine.Streaming;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.OperationFailedException;
import dev.openapiclient.exchange.Progress;
import dev.openapiclient.request.BodyTemplate;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.request.Preview;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.schema.Model;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.MediaTypes;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.codec.ServerSentEvent;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One call of an operation. Immutable: each step gives a copy, so a call can be kept and shared. Nothing is sent until
 * the result of an ending method is subscribed to, and each subscription sends it again.
 *
 * <p>Inputs that break the document end in an {@link InvalidRequestException} before anything is sent. Every failure
 * of the library is an {@link OpenApiClientException}.
 */
public final class Call extends Configurable<Call> {
    private final Invocation invocation;

    @Internal
    public Call(Invocation invocation) {
        this.invocation = invocation;
    }

    /**
     * Sets a declared parameter. Null or an empty {@link Optional} leaves it out, even if it has a configured default.
     *
     * @param name its name; where that stands in two locations, {@code path.id}, {@code query.id}, {@code header.id}
     *     or {@code cookie.id}
     */
    @Override
    public Call param(String name, @Nullable Object value) {
        return with(invocation.inputs().with(name, value));
    }

    /** {@inheritDoc} {@code Content-Type} is short for {@link #contentType}. */
    @Override
    public Call header(String name, @Nullable Object value) {
        MediaType type = name.equalsIgnoreCase(HttpHeaders.CONTENT_TYPE)
                ? MediaTypes.parse(Objects.toString(value, null))
                : null;
        return type != null ? contentType(type) : super.header(name, value);
    }

    /** As {@link #param}, for each entry. */
    public Call params(Map<String, ? extends @Nullable Object> values) {
        Inputs changed = invocation.inputs();
        for (Map.Entry<String, ? extends @Nullable Object> entry : values.entrySet()) {
            changed = changed.with(entry.getKey(), entry.getValue());
        }
        return with(changed);
    }

    /**
     * Sets the body: a map, record, bean, {@code JsonNode}, {@link Model} or {@link BodyTemplate}; ready-made text or
     * bytes; or a {@link Path}, {@link Resource} or {@code Flux} of bytes, which is streamed. In a multipart body each
     * member may be such content, or an {@link HttpEntity} with headers of its own.
     */
    public Call body(@Nullable Object body) {
        return with(invocation.inputs().withBody(body));
    }

    /** Chooses among the operation's media types. Without it, JSON is preferred. */
    public Call contentType(MediaType type) {
        return with(invocation.inputs().withContentType(type));
    }

    /** Fills each required input that is unset from the document's examples, its defaults, or else its schemas. */
    public Call example() {
        return with(invocation.inputs().withExample());
    }

    /** Hears how far the upload and the download have come. It must not block. */
    public Call onProgress(Consumer<Progress> listener) {
        return set(Progress.LISTENER, listener);
    }

    /** Gives the response, whatever its status. Listeners run, and status handlers do not. */
    public Mono<ApiResponse> execute() {
        return new Execution(invocation).response();
    }

    /**
     * Gives the body as a type, or nothing if there is none. A 4xx or 5xx that no handler decides on is an
     * {@link HttpStatusException}.
     */
    public <T> Mono<T> retrieve(Class<T> type) {
        return new Execution(invocation).value(type);
    }

    /** As {@link #retrieve(Class)}, for a generic type. */
    public <T> Mono<T> retrieve(ParameterizedTypeReference<T> type) {
        return new Execution(invocation).value(type.getType());
    }

    /**
     * Starts a long-running operation once, polls until it ends, and gives its result, or nothing if it has none. It
     * ends in an {@link OperationFailedException} if the server reports a failure, and in a
     * {@link CallTimeoutException} after {@code polling.timeout}. Cancelling stops the polls, and not the server's work.
     */
    public <T> Mono<T> await(Class<T> type) {
        return new Execution(invocation).await(type);
    }

    /** As {@link #await(Class)}, for a generic type. */
    public <T> Mono<T> await(ParameterizedTypeReference<T> type) {
        return new Execution(invocation).await(type.getType());
    }

    /**
     * Gives the items of the body as they arrive: server-sent events, JSON lines or sequences, or the items of one JSON
     * array. {@code byte[]} gives the raw chunks, and {@link ServerSentEvent} gives events with their names and ids.
     */
    public <T> Flux<T> stream(Class<T> itemType) {
        return new Streaming(invocation).stream(itemType);
    }

    /** As {@link #stream(Class)}, for a generic type. */
    public <T> Flux<T> stream(ParameterizedTypeReference<T> itemType) {
        return new Streaming(invocation).stream(itemType.getType());
    }

    /** Gives the items of all pages. A page is fetched only when an item of it is wanted. */
    public <T> Flux<T> paginate(Class<T> itemType) {
        return new Streaming(invocation).items(itemType);
    }

    /** As {@link #paginate(Class)}, for a generic type. */
    public <T> Flux<T> paginate(ParameterizedTypeReference<T> itemType) {
        return new Streaming(invocation).items(itemType.getType());
    }

    /** As {@link #paginate(Class)}, but gives whole pages. */
    public Flux<ApiResponse> pages() {
        return new Streaming(invocation).pages();
    }

    /** Writes the body to a file, whatever its size. The file appears, or is replaced, only when all has arrived. */
    public Mono<Path> download(Path file) {
        return new Streaming(invocation).download(file);
    }

    /**
     * The request that would be sent. It sends nothing and fetches no token.
     *
     * @throws InvalidRequestException where sending would
     */
    public Preview preview() {
        return invocation.prepare().preview();
    }

    /** The ending methods in a form that waits, for servlet code and virtual threads. */
    public BlockingCall blocking() {
        return new BlockingCall(this);
    }

    @Override
    public String toString() {
        return "Call[" + invocation + "]";
    }

    @Internal
    public Invocation invocation() {
        return invocation;
    }

    @Override
    Call change(UnaryOperator<Settings> change) {
        return new Call(invocation.change(change));
    }

    private Call with(Inputs changed) {
        return new Call(invocation.with(changed));
    }
}
