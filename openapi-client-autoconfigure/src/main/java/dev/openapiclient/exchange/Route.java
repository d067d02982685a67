package dev.openapiclient.exchange;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Urls;
import io.netty.handler.timeout.ReadTimeoutHandler;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.web.reactive.function.BodyInserter;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;
import reactor.netty.NettyPipeline;
import reactor.netty.channel.ChannelOperations;
import reactor.netty.http.client.HttpClientRequest;

/** One WebClient on one pool, and what each request over it has to set for itself. */
final class Route {
    /** The key in the Reactor context of what is done to a request after the application's filters. */
    private static final Object LAST_STEP = new Object();
    /** Where WebClient keeps the template that its metrics group by. */
    private static final String URI_TEMPLATE = WebClient.class.getName() + ".uriTemplate";

    /** Whether timeouts can be set on a request, so that the connector need not have them. */
    final boolean timesRequests;

    private final WebClient plain;
    private final WebClient withLastStep;
    private volatile boolean mayRedirect;

    /**
     * What is to be sent.
     *
     * @param isolated whether it goes to another origin, so that nothing that the application adds may go with it
     * @param signing changes the request after the application's filters
     */
    record Outgoing(
            HttpMethod method,
            URI uri,
            Consumer<HttpHeaders> headers,
            @Nullable BodyInserter<?, ? super ClientHttpRequest> body,
            @Nullable ApiRequest prepared,
            boolean isolated,
            @Nullable UnaryOperator<ClientRequest> signing) {}

    /**
     * @param standIn the test kit's transport
     * @param mayRedirect whether the connector is one whose redirects could not be turned off
     */
    Route(
            WebClient.Builder builder,
            @Nullable ExchangeFilterFunction standIn,
            boolean timesRequests,
            boolean mayRedirect) {
        this.timesRequests = timesRequests;
        this.mayRedirect = mayRedirect;
        builder.filters(filters -> filters.add(0, new MaskingFilter()));
        WebClient.Builder stepping = builder.clone()
                .filter((request, next) -> Mono.deferContextual(context -> next.exchange(
                        context.<UnaryOperator<ClientRequest>>get(LAST_STEP).apply(request))));
        this.plain = (standIn == null ? builder : builder.filter(standIn)).build();
        this.withLastStep = (standIn == null ? stepping : stepping.filter(standIn)).build();
    }

    /** @param connection is given Reactor Netty's connection, if that is what carries the request */
    Mono<ResponseEntity<Flux<DataBuffer>>> send(
            Outgoing out, Settings settings, @Nullable Consumer<Connection> connection) {
        Duration readTimeout = settings.find(Setting.READ_TIMEOUT);
        Consumer<ClientHttpRequest> setUp = readTimeout == null && connection == null && !mayRedirect
                ? null
                : request -> setUp(request, out.uri(), readTimeout, connection);
        UnaryOperator<ClientRequest> lastStep = out.isolated() ? filtered -> isolate(out, setUp) : out.signing();
        WebClient.RequestBodySpec spec = (lastStep == null ? plain : withLastStep)
                .method(out.method())
                .uri(out.uri())
                .headers(out.headers());
        ApiRequest prepared = out.prepared();
        if (prepared != null) {
            spec.attribute(
                            URI_TEMPLATE,
                            prepared.masking().label(prepared.plan().path().path()))
                    .attribute(Hooks.REQUEST, prepared);
        }
        if (setUp != null) {
            spec.httpRequest(setUp);
        }
        if (out.body() != null) {
            spec.body(out.body());
        }
        // Not exchangeToMono, which drains a body that was refused, and a body may have no end.
        Mono<ResponseEntity<Flux<DataBuffer>>> entity = spec.retrieve()
                .onStatus(status -> !status.is2xxSuccessful(), response -> Mono.empty())
                .toEntityFlux((message, context) -> message.getBody());
        Duration connectTimeout = settings.find(Setting.CONNECT_TIMEOUT);
        entity = connectTimeout == null
                ? entity
                : entity.contextWrite(context -> context.put(Setting.CONNECT_TIMEOUT, connectTimeout));
        return lastStep == null ? entity : entity.contextWrite(context -> context.put(LAST_STEP, lastStep));
    }

    /** Takes Reactor Netty's read timeout off a response, since it counts the time of a slow reader. Null if it has none. */
    static @Nullable Duration takeReadTimeout(@Nullable Connection connection) {
        if (connection == null
                || !connection.equals(ChannelOperations.get(connection.channel()))
                || !(connection.channel().pipeline().get(NettyPipeline.ResponseTimeoutHandler)
                        instanceof ReadTimeoutHandler handler)) {
            return null;
        }
        connection.removeHandler(NettyPipeline.ResponseTimeoutHandler);
        return Duration.ofMillis(handler.getReaderIdleTimeInMillis());
    }

    private void setUp(
            ClientHttpRequest request,
            URI uri,
            @Nullable Duration readTimeout,
            @Nullable Consumer<Connection> connection) {
        HttpClientRequest netty = netty(request);
        if (netty == null) {
            return;
        }
        if (netty.isFollowRedirect()
                && netty.redirectedFrom().length > 0
                && !Urls.origin(Urls.resolve(uri, String.valueOf(netty.resourceUrl())))
                        .equals(Urls.origin(Urls.resolve(uri, netty.redirectedFrom()[0])))) {
            throw new OpenApiClientException("the application's own connector was about to take the request and its"
                    + " credentials to another origin. Turn its redirects off; the client follows them safely.");
        }
        if (readTimeout != null) {
            netty.responseTimeout(readTimeout);
        }
        if (connection != null && netty instanceof Connection open) {
            connection.accept(open);
        }
    }

    /** The request as it was before the builder's defaults and filters, and stripped again of what the connector adds. */
    private ClientRequest isolate(Outgoing out, @Nullable Consumer<ClientHttpRequest> setUp) {
        ClientRequest.Builder bare =
                ClientRequest.create(out.method(), out.uri()).headers(out.headers());
        Optional.ofNullable(out.prepared()).ifPresent(prepared -> bare.attribute(Hooks.REQUEST, prepared));
        Optional.ofNullable(out.body()).ifPresent(bare::body);
        Optional.ofNullable(setUp).ifPresent(bare::httpRequest);
        return bare.httpRequest(request -> request.beforeCommit(() -> Mono.fromRunnable(() -> strip(request, out))))
                .build();
    }

    private void strip(ClientHttpRequest request, Outgoing out) {
        request.getCookies().clear();
        request.getHeaders().clear();
        out.headers().accept(request.getHeaders());
        HttpClientRequest netty = netty(request);
        if (netty != null) {
            io.netty.handler.codec.http.HttpHeaders sent = netty.requestHeaders();
            List.copyOf(sent.names()).stream()
                    .filter(name -> !name.matches("(?i)transfer-encoding|content-length|accept-encoding|user-agent"))
                    .forEach(sent::remove);
            sent.set(HttpHeaders.HOST, out.uri().getRawAuthority()).set(HttpHeaders.ACCEPT, MediaType.ALL_VALUE);
        }
    }

    private @Nullable HttpClientRequest netty(ClientHttpRequest request) {
        try {
            return request.<Object>getNativeRequest() instanceof HttpClientRequest netty ? netty : null;
        } catch (UnsupportedOperationException | IllegalStateException hasNone) {
            // Then it is not Reactor Netty, and later requests need not ask.
            mayRedirect = false;
            return null;
        }
    }
}
