package dev.openapiclient.exchange;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.util.MultiValueMap;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;

/** One client's WebClients and their pools. */
@Internal
public final class Connections implements AutoCloseable {
    private final String client;
    private final WebClient.Builder template;
    private final HttpHeaders defaultHeaders = new HttpHeaders();
    private final ConnectorFactory connectors;
    private final Map<TransportSettings, Route> routes = new ConcurrentHashMap<>();
    private final List<ConnectionProvider> pools = new CopyOnWriteArrayList<>();
    private volatile boolean closed;
    /** The route of the first settings, which are the client's own, and so those of most calls. */
    private volatile Map.@Nullable Entry<Settings, Route> usual;

    /**
     * Two WebClients on one pool.
     *
     * @param home for the API
     * @param elsewhere for any other origin, to which the application's filters may add nothing
     */
    record Route(WebClient home, WebClient elsewhere) {}

    public Connections(String client, WebClient.Builder builder, Hooks hooks) {
        this.client = client;
        this.connectors = hooks.connectors();
        // The builder's headers become the widest level of settings, so that previews show them and calls can remove
        // them.
        this.template = builder.clone().defaultHeaders(headers -> {
            defaultHeaders.addAll(headers);
            headers.clear();
        });
        template.observationConvention(new MaskingConvention(BuilderFields.convention(builder)));
        Optional.ofNullable(hooks.transport()).ifPresent(template::filter);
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
        Route route = route(settings);
        if (usual == null) {
            usual = Map.entry(settings, route);
        }
    }

    @Override
    public void close() {
        closed = true;
        pools.forEach(ConnectionProvider::dispose);
    }

    ObservationRegistry registry() {
        return BuilderFields.registry(template);
    }

    Route route(Settings settings) {
        if (closed) {
            throw new OpenApiClientException("the client is closed.");
        }
        Map.Entry<Settings, Route> known = usual;
        if (known != null && known.getKey() == settings) {
            return known.getValue();
        }
        TransportSettings transport = TransportSettings.of(settings);
        Route route = routes.get(transport);
        return route != null ? route : routes.computeIfAbsent(transport, this::open);
    }

    private Route open(TransportSettings transport) {
        WebClient.Builder builder = template.clone().clientConnector(connector(transport));
        WebClient home = builder.build();
        builder.filter((request, next) -> next.exchange(ClientRequest.from(request)
                .cookies(MultiValueMap::clear)
                .headers(headers -> {
                    headers.clear();
                    request.attribute(Hooks.REQUEST)
                            .map(ApiRequest.class::cast)
                            .ifPresent(prepared -> prepared.copyHeadersTo(headers));
                })
                .build()));
        return new Route(home, builder.build());
    }

    private ClientHttpConnector connector(TransportSettings transport) {
        ClientHttpConnector given = BuilderFields.connector(template);
        if (given == null || connectors.replaces(given)) {
            ConnectionProvider pool = transport.pool(client);
            pools.add(pool);
            return connectors.create(pool, transport);
        }
        if (transport.sslBundle() != null) {
            throw new ConfigurationException(
                    Setting.SSL_BUNDLE.name(),
                    "the application has a connector of its own, which the bundle cannot change.",
                    "Set up TLS on that connector, or leave the connector out.");
        }
        HttpClient netty = BuilderFields.httpClient(given);
        return netty == null ? given : new ReactorClientHttpConnector(transport.apply(netty));
    }
}
