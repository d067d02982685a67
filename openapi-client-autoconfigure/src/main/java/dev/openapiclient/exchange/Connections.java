package dev.openapiclient.exchange;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.ExchangeFunctions;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;

/** One client's WebClients and their pools. */
@Internal
public final class Connections implements AutoCloseable {
    private final String client;
    private final WebClient.Builder template;
    private final HttpHeaders defaultHeaders = new HttpHeaders();
    private final Hooks hooks;
    private final Map<TransportSettings, Route> routes = new ConcurrentHashMap<>();
    private final List<ConnectionProvider> pools = new CopyOnWriteArrayList<>();
    private volatile boolean closed;
    private volatile @Nullable Prepared latest;

    /** Most calls have the very settings that were prepared last, and need no search. */
    private record Prepared(Settings settings, Route route) {}

    public Connections(String client, WebClient.Builder builder, Hooks hooks) {
        this.client = client;
        this.hooks = hooks;
        // The builder's headers become the widest level of settings, so that previews show them and calls can remove
        // them.
        this.template = BuilderFields.copy(builder).defaultHeaders(headers -> {
            defaultHeaders.addAll(headers);
            headers.clear();
        });
    }

    /** The default headers of the application's builder. */
    public Settings defaults() {
        return defaultHeaders.isEmpty()
                ? Settings.NONE
                : Settings.NONE.with(
                        Setting.HEADERS,
                        defaultHeaders.headerSet().stream()
                                .collect(Collectors.toMap(
                                        Map.Entry::getKey,
                                        header -> header.getValue().size() == 1
                                                ? header.getValue().get(0)
                                                : List.copyOf(header.getValue()))));
    }

    /** Opens no connection, but does the rest of what a first call would, which may block. */
    public void prepare(Settings settings) {
        latest = new Prepared(settings, route(settings));
    }

    @Override
    public void close() {
        closed = true;
        pools.forEach(ConnectionProvider::dispose);
    }

    ObservationRegistry registry() {
        BeanFactory beans = hooks.beans();
        ObservationRegistry bean = beans == null
                ? null
                : beans.getBeanProvider(ObservationRegistry.class).getIfUnique();
        return bean != null ? bean : BuilderFields.registry(template);
    }

    Route route(Settings settings) {
        if (closed) {
            throw new OpenApiClientException("the client is closed.");
        }
        Prepared known = latest;
        if (known != null && known.settings == settings) {
            return known.route;
        }
        TransportSettings transport = TransportSettings.of(settings);
        Route route = route(transport.withoutTimeouts());
        return route.timesRequests ? route : route(transport);
    }

    private Route route(TransportSettings transport) {
        Route route = routes.get(transport);
        return route != null ? route : routes.computeIfAbsent(transport, this::open);
    }

    private Route open(TransportSettings transport) {
        WebClient.Builder builder = template.clone();
        ClientHttpConnector given = BuilderFields.connector(template);
        boolean ownExchange = BuilderFields.hasExchangeFunction(template);
        if (!ownExchange && (given == null || hooks.connectors().replaces(given))) {
            ConnectionProvider pool = transport.pool(client);
            pools.add(pool);
            ClientHttpConnector made = hooks.connectors().create(pool, transport);
            boolean netty = made instanceof ReactorClientHttpConnector;
            return new Route(
                    connect(builder, netty ? new InflatingConnector(made) : made), hooks.transport(), netty, false);
        }
        if (transport.sslBundle() != null) {
            throw notOurs(Setting.SSL_BUNDLE, "TLS");
        }
        HttpClient netty = ownExchange || given == null ? null : BuilderFields.httpClient(given);
        if (netty != null) {
            connect(builder, new InflatingConnector(new ReactorClientHttpConnector(transport.apply(netty))));
        } else if (transport.proxy() != null) {
            throw notOurs(Setting.PROXY_HOST, "the proxy");
        }
        return new Route(builder, hooks.transport(), true, netty == null);
    }

    private static WebClient.Builder connect(WebClient.Builder builder, ClientHttpConnector connector) {
        builder.clientConnector(connector);
        // It is also the codecs that tell WebClient whether to trace headers.
        return BuilderFields.hasHandlers(builder)
                        || LogFactory.getLog(ExchangeFunctions.class).isTraceEnabled()
                ? builder
                : builder.exchangeFunction(ExchangeFunctions.create(connector, new FewCodecs()));
    }

    private static ConfigurationException notOurs(Setting<?> setting, String what) {
        return new ConfigurationException(
                setting.name(),
                "the application has a connector of its own, which this setting cannot change.",
                "Set up " + what + " on that connector, or leave the connector out.");
    }
}
