package dev.openapiclient.exchange;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import reactor.netty.ConnectionObserver;
import reactor.netty.NettyPipeline;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.transport.ProxyProvider;

/** The settings that shape connections. Timeouts are set on each request where the connector allows it. */
@Internal
public record TransportSettings(
        @Nullable Duration connectTimeout,
        @Nullable Duration readTimeout,
        @Nullable String sslBundle,
        @Nullable Proxy proxy,
        boolean http2,
        int maxConnections,
        int maxPending,
        Duration maxIdleTime,
        Duration maxLifeTime) {

    /** An HTTP proxy. */
    public record Proxy(String host, int port, @Nullable String username, String password) {
        @Override
        public String toString() {
            return host + ":" + port;
        }
    }

    static TransportSettings of(Settings settings) {
        String host = settings.find(Setting.PROXY_HOST);
        return new TransportSettings(
                settings.find(Setting.CONNECT_TIMEOUT),
                settings.find(Setting.READ_TIMEOUT),
                settings.find(Setting.SSL_BUNDLE),
                host == null
                        ? null
                        : new Proxy(
                                host,
                                settings.get(Setting.PROXY_PORT),
                                settings.find(Setting.PROXY_USERNAME),
                                settings.get(Setting.PROXY_PASSWORD)),
                settings.get(Setting.HTTP2),
                settings.get(Setting.POOL_MAX_CONNECTIONS),
                settings.get(Setting.POOL_MAX_PENDING),
                settings.get(Setting.POOL_MAX_IDLE_TIME),
                settings.get(Setting.POOL_MAX_LIFE_TIME));
    }

    /** What holds unless Boot's settings or the client's say otherwise. */
    public static HttpClient withDefaults(HttpClient client) {
        return client.option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 10_000)
                .httpResponseDecoder(decoder -> decoder.maxHeaderSize(64 * 1024));
    }

    TransportSettings withoutTimeouts() {
        return new TransportSettings(
                null, null, sslBundle, proxy, http2, maxConnections, maxPending, maxIdleTime, maxLifeTime);
    }

    /** Applies what is set, and leaves redirects, retries and decompression to the library, which knows what is safe. */
    public HttpClient apply(HttpClient base) {
        HttpClient client = KeepAlive.heed(base.followRedirect(false).disableRetry(true))
                .doOnChannelInit(TransportSettings::limitConnecting);
        if (base.configuration().isAcceptGzip()) {
            client = client.compress(false).headers(headers -> headers.set(HttpHeaders.ACCEPT_ENCODING, "gzip"));
        }
        Proxy through = proxy;
        if (through != null) {
            client = client.proxy(spec -> {
                ProxyProvider.Builder builder =
                        spec.type(ProxyProvider.Proxy.HTTP).host(through.host()).port(through.port());
                Optional.ofNullable(through.username())
                        .ifPresent(user -> builder.username(user).password(ignored -> through.password()));
            });
        }
        return withHandlers(http2 ? client.protocol(HttpProtocol.H2, HttpProtocol.H2C, HttpProtocol.HTTP11) : client);
    }

    /** As an option of the client, each value would have a pool of its own. */
    private static void limitConnecting(ConnectionObserver observer, Channel channel, @Nullable SocketAddress address) {
        observer.currentContext().<Duration>getOrEmpty(Setting.CONNECT_TIMEOUT).ifPresent(timeout -> channel.config()
                .setConnectTimeoutMillis((int) Math.max(1, Math.min(Integer.MAX_VALUE, timeout.toMillis()))));
    }

    private static HttpClient withHandlers(HttpClient client) {
        if (List.of(client.configuration().protocols()).equals(List.of(HttpProtocol.HTTP11))) {
            return client.doOnChannelInit((observer, channel, address) -> channel.pipeline()
                    .addBefore(NettyPipeline.ReactiveBridge, InterimResponses.NAME, new InterimResponses()));
        }
        // Where the protocol is negotiated, a connection has no codec until then, so each request adds the handler.
        // Reactor Netty has no such hook for the one stream that answers a cleartext upgrade to HTTP/2.
        return client.doOnRequest(
                (request, connection) -> connection.addHandlerLast(InterimResponses.NAME, new InterimResponses()));
    }

    ConnectionProvider pool(String client) {
        return ConnectionProvider.builder("openapi-" + client)
                .maxConnections(maxConnections)
                .pendingAcquireMaxCount(maxPending)
                // The call's deadline limits the wait for a connection.
                .pendingAcquireTimeout(Duration.ZERO)
                .maxIdleTime(maxIdleTime)
                .maxLifeTime(maxLifeTime)
                .evictInBackground(maxIdleTime)
                .lifo()
                .build();
    }
}
