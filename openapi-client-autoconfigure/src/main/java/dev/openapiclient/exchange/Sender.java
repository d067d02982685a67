package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Payload;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Sends one request over WebClient, and takes in its response. */
final class Sender {
    /** Where WebClient keeps the template that its metrics group by. */
    private static final String URI_TEMPLATE = WebClient.class.getName() + ".uriTemplate";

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
                .flatMap(length -> send(request, call, null, length));
    }

    private Mono<ApiResponse> send(ApiRequest request, CallState call, byte @Nullable [] bytes, long length) {
        Settings settings = request.settings();
        Connections.Route route = connections.route(settings);
        URI uri = request.uri();
        WebClient.RequestBodySpec spec = (request.isOnOtherOrigin() ? route.elsewhere() : route.home())
                .method(request.method())
                .uri(uri)
                .headers(request::copyHeadersTo)
                .attribute(URI_TEMPLATE, request.plan().path().path())
                .attribute(Hooks.REQUEST, request);
        Payload payload = request.payload();
        if (payload != null) {
            if (length >= 0) {
                spec.contentLength(length);
            }
            boolean whole = bytes != null && settings.find(Progress.LISTENER) == null;
            spec.body((message, context) -> message.writeWith(
                    whole
                            ? Mono.fromSupplier(() -> message.bufferFactory().wrap(requireNonNull(bytes)))
                            : Progress.track(payload.chunks(), true, length, settings)
                                    .map(message.bufferFactory()::wrap)));
        }
        // Not exchangeToMono, which drains a body that was refused, and a body may have no end.
        return spec.retrieve()
                .onStatus(status -> !status.is2xxSuccessful(), response -> Mono.empty())
                .toEntityFlux((message, context) -> message.getBody())
                .flatMap(entity -> receive(request, call, entity, uri))
                .onErrorMap(failure -> Failures.translate(failure, uri));
    }

    private static Mono<ApiResponse> receive(
            ApiRequest request, CallState call, ResponseEntity<Flux<DataBuffer>> entity, URI uri) {
        Settings settings = request.settings();
        HttpHeaders headers = entity.getHeaders();
        HttpStatusCode status = entity.getStatusCode();
        Flux<DataBuffer> buffers = requireNonNull(entity.getBody());
        boolean bodiless = request.method().equals(HttpMethod.HEAD) || status.value() == 304;
        long length = bodiless ? 0 : Bodies.length(headers);
        Flux<byte[]> chunks = Progress.track(Bodies.chunks(buffers, headers), false, length, settings);
        if (call.streaming && status.is2xxSuccessful()) {
            Duration idle = settings.get(Setting.IDLE_TIMEOUT);
            Flux<byte[]> live =
                    Bodies.idleTimeout(call.open(chunks), idle).onErrorMap(failure -> Failures.translate(failure, uri));
            return Mono.just(new ApiResponse(request, status, headers, new byte[0], live));
        }
        return Bodies.collect(
                        chunks, length, settings.get(Setting.MAX_RESPONSE_SIZE).toBytes())
                .map(body -> new ApiResponse(request, status, headers, body, null));
    }
}
