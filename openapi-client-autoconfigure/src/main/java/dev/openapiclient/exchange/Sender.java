package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Payload;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Relay;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.web.reactive.function.BodyInserter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.Connection;

/** Sends one request over WebClient, and takes in its response. */
final class Sender {
    private static final byte[] NOTHING = {};

    private final Connections connections;

    Sender(Connections connections) {
        this.connections = connections;
    }

    Mono<ApiResponse> send(ApiRequest request, CallState call) {
        Payload payload = request.payload();
        byte[] bytes = payload == null ? null : payload.bytes();
        if (payload == null || bytes != null) {
            return send(request, call, bytes, bytes == null ? 0 : bytes.length);
        }
        // A file that is not there is refused before anything is sent.
        return Mono.fromCallable(payload::measure)
                .subscribeOn(Schedulers.boundedElastic())
                .flatMap(length -> Signatures.areNeeded(request)
                        ? Signatures.body(payload, length).flatMap(whole -> send(request, call, whole, whole.length))
                        : send(request, call, null, length));
    }

    private Mono<ApiResponse> send(ApiRequest request, CallState call, byte @Nullable [] bytes, long length) {
        Settings settings = request.settings();
        Payload payload = request.payload();
        Route.Outgoing out = new Route.Outgoing(
                request.method(),
                request.uri(),
                headers -> write(request, payload == null ? -1 : length, headers),
                payload == null ? null : body(payload, bytes, length, settings),
                request,
                request.isOnOtherOrigin(),
                Signatures.areNeeded(request)
                        ? filtered -> Signatures.sign(filtered, request, requireNonNullElse(bytes, NOTHING))
                        : null);
        AtomicReference<@Nullable Connection> connection = new AtomicReference<>();
        Mono<ResponseEntity<Flux<DataBuffer>>> head =
                connections.route(settings).send(out, settings, call.streaming ? connection::set : null);
        return Relay.mono(downstream -> new Relay<ResponseEntity<Flux<DataBuffer>>, ApiResponse>(downstream) {
            @Override
            protected Mono<ResponseEntity<Flux<DataBuffer>>> source() {
                return head;
            }

            @Override
            protected void completed(@Nullable ResponseEntity<Flux<DataBuffer>> entity) {
                follow(entity == null ? Mono.empty() : receive(request, call, entity, connection.get()));
            }

            @Override
            protected Throwable explain(Throwable failure) {
                return Failures.translate(failure, request);
            }
        });
    }

    private static void write(ApiRequest request, long length, HttpHeaders headers) {
        request.copyHeadersTo(headers);
        if (length >= 0) {
            headers.setContentLength(length);
        }
        // RFC 9110, 14.1.2: a range counts the coded bytes, and a part of a gzip stream cannot be unpacked.
        if (request.hasHeader(HttpHeaders.RANGE) && !headers.containsHeader(HttpHeaders.ACCEPT_ENCODING)) {
            headers.set(HttpHeaders.ACCEPT_ENCODING, "identity");
        }
    }

    private static BodyInserter<?, ClientHttpRequest> body(
            Payload payload, byte @Nullable [] bytes, long length, Settings settings) {
        return (message, context) -> message.writeWith(
                bytes != null && settings.find(Progress.LISTENER) == null
                        ? Mono.fromSupplier(() -> message.bufferFactory().wrap(bytes))
                        : Progress.track(bytes == null ? payload.chunks() : Flux.just(bytes), true, length, settings)
                                .map(message.bufferFactory()::wrap));
    }

    private static Mono<ApiResponse> receive(
            ApiRequest request,
            CallState call,
            ResponseEntity<Flux<DataBuffer>> entity,
            @Nullable Connection connection) {
        Settings settings = request.settings();
        HttpHeaders headers = entity.getHeaders();
        call.conversation.cookies.take(request, headers);
        HttpStatusCode status = entity.getStatusCode();
        Flux<DataBuffer> buffers = requireNonNull(entity.getBody());
        boolean bodiless = request.method().equals(HttpMethod.HEAD) || status.value() == 304;
        boolean coded = headers.containsHeader(HttpHeaders.CONTENT_ENCODING);
        long length = bodiless ? 0 : Bodies.length(headers, coded);
        long limit = settings.get(Setting.MAX_RESPONSE_SIZE).toBytes();
        Function<byte[], ApiResponse> response = body -> new ApiResponse(request, status, headers, body, null);
        if (!coded && !call.streaming && settings.find(Progress.LISTENER) == null) {
            return Gathering.of(buffers, Payload::drain, length, limit, response);
        }
        Flux<byte[]> chunks = Progress.track(
                coded ? Bodies.chunks(buffers, headers) : Bodies.copied(buffers), false, length, settings);
        if (coded && !bodiless && status.is2xxSuccessful() && isUnreadable(request, headers)) {
            Bodies.abandon(chunks);
            throw new OpenApiClientException(
                    "the body is compressed with " + headers.getFirst(HttpHeaders.CONTENT_ENCODING)
                            + ", which was not offered and cannot be undone. To get it as it is, name it in Accept-Encoding.");
        }
        if (call.streaming && status.is2xxSuccessful()) {
            Duration idle = settings.get(Setting.IDLE_TIMEOUT);
            Duration read = Route.takeReadTimeout(connection);
            Flux<byte[]> live = read != null && read.compareTo(idle) < 0
                    ? Bodies.idleTimeout(call.open(chunks), read, Setting.READ_TIMEOUT)
                    : Bodies.idleTimeout(call.open(chunks), idle, Setting.IDLE_TIMEOUT);
            return Mono.just(new ApiResponse(
                    request,
                    status,
                    headers,
                    NOTHING,
                    live.onErrorMap(failure -> Failures.translate(failure, request))));
        }
        return Gathering.of(chunks, Function.identity(), length, limit, response);
    }

    /** Whether the body is still compressed, and would be taken for what its media type says. */
    private static boolean isUnreadable(ApiRequest request, HttpHeaders headers) {
        String coding = headers.getFirst(HttpHeaders.CONTENT_ENCODING);
        return coding != null
                && coding.matches("(?i)br|zstd|compress")
                && String.valueOf(headers.getFirst(HttpHeaders.CONTENT_TYPE)).matches("(?i)text/.*|.*(json|xml).*")
                && !String.valueOf(request.headers().getFirst(HttpHeaders.ACCEPT_ENCODING))
                        .contains(coding);
    }
}
