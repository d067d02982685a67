package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.document.Fetcher;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Urls;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Fetches documents over the client's own connections. */
@Internal
public final class DocumentFetcher implements Fetcher {
    private final Connections connections;
    private final Settings settings;

    public DocumentFetcher(Connections connections, Settings settings) {
        this.connections = connections;
        this.settings = settings;
    }

    @Override
    public Reply get(URI uri, HttpHeaders headers, Duration timeout, OutputStream sink) {
        URI address = URI.create(
                uri.toASCIIString().replaceFirst("^([^/]*//)[^/?]*@", "$1").replaceFirst("#.*", ""));
        Route.Outgoing out = new Route.Outgoing(
                HttpMethod.GET, address, all -> all.addAll(headers), null, null, !isConfigured(address), null);
        Mono<Reply> reply = connections
                .route(settings)
                .send(out, settings, null)
                .flatMap(entity -> {
                    Flux<byte[]> chunks = Bodies.chunks(requireNonNull(entity.getBody()), entity.getHeaders());
                    boolean wanted = entity.getStatusCode().value() == 200;
                    return (wanted
                                    ? chunks.publishOn(Schedulers.boundedElastic(), 16)
                                            .doOnNext(chunk -> write(sink, chunk))
                                            .then()
                                    : Mono.fromRunnable(() -> Bodies.abandon(chunks)))
                            .thenReturn(new Reply(entity.getStatusCode().value(), entity.getHeaders()));
                });
        if (Schedulers.isInNonBlockingThread()) {
            throw new OpenApiClientException(
                    "a remote document cannot be fetched on an event loop. Build the client at start-up, or set '"
                            + Setting.DOCUMENT_LAZY + "'.");
        }
        return requireNonNull(reply.onErrorMap(failure -> Failures.translate(failure, uri))
                .timeout(
                        timeout,
                        Mono.error(() -> new CallTimeoutException(
                                "no complete answer within " + settings.get(Setting.DOCUMENT_TIMEOUT), true, null)))
                .block());
    }

    /** Any other origin is one that a redirect has led to. */
    private boolean isConfigured(URI address) {
        return Stream.of(
                        Stream.ofNullable(settings.find(Setting.SPEC)),
                        Stream.ofNullable(settings.find(Setting.DOCUMENT_FALLBACK)),
                        settings.get(Setting.OVERLAYS).stream(),
                        settings.get(Setting.DOCUMENT_ALLOWED_ORIGINS).stream())
                .flatMap(locations -> locations)
                .map(String::strip)
                .filter(Urls::isHttp)
                .anyMatch(
                        location -> Urls.origin(Urls.resolve(address, location)).equals(Urls.origin(address)));
    }

    private static void write(OutputStream sink, byte[] chunk) {
        try {
            sink.write(chunk);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
