package dev.openapiclient;

import dev.openapiclient.document.DocumentLoader;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.exchange.Connections;
import dev.openapiclient.exchange.DocumentFetcher;
import dev.openapiclient.exchange.Exchange;
import dev.openapiclient.exchange.Hooks;
import dev.openapiclient.response.Contract;
import dev.openapiclient.response.Xsd;
import dev.openapiclient.schema.ValueMapper;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.ResourceLoader;
import org.springframework.web.reactive.function.client.WebClient;
import tools.jackson.databind.json.JsonMapper;

/** What a client and all its cheap copies share: the document, the connections and the mapper. */
final class Engine implements AutoCloseable {
    static final Setting<String> NAME = Setting.of("name", "default");
    static final Setting<WebClient.Builder> WEB_CLIENT = Setting.of("web-client");
    static final Setting<JsonMapper> MAPPER = Setting.of("mapper", JsonMapper.shared());
    static final Setting<Map<String, Class<?>>> MODELS = Setting.map("models", false);
    static final Setting<ResourceLoader> RESOURCES = Setting.of("resources");

    private static final Set<Setting<?>> OWN =
            Set.of(NAME, WEB_CLIENT, MAPPER, MODELS, RESOURCES, Hooks.TRANSPORT, Hooks.CONNECTORS);

    final String name;
    final LiveDocument document;
    final ValueMapper mapper;
    final Exchange exchange;
    /** The client's settings, over the headers of the application's builder. */
    final Settings settings;

    private final Connections connections;
    private final ResourceLoader resources;
    private final Map<String, Xsd> xsds = new ConcurrentHashMap<>();

    Engine(Settings given) {
        name = given.get(NAME);
        mapper = new ValueMapper(given.get(MAPPER), given.get(Setting.MODEL_ALIASES), given.get(MODELS));
        connections = new Connections(
                name, Optional.ofNullable(given.find(WEB_CLIENT)).orElseGet(WebClient::builder), given);
        exchange = new Exchange(name, connections);
        resources = Optional.ofNullable(given.find(RESOURCES)).orElseGet(DefaultResourceLoader::new);
        settings = connections
                .defaults()
                .merge(Settings.NONE.with(Contract.XSDS, this::xsd))
                .merge(given);
        document = new LiveDocument(
                name, given, new DocumentLoader(given, resources, new DocumentFetcher(connections, given)));
    }

    /** Whether a copy that changes this setting needs an engine of its own. */
    static boolean dependsOn(Setting<?> setting) {
        return setting.isAboutDocument() || OWN.contains(setting);
    }

    /** Does all that blocks, so that no call has to. */
    void start() {
        if (settings.find(Setting.SPEC) == null) {
            throw new ConfigurationException(
                    Setting.SPEC.name(), "no document is named.", "Give its location, as in classpath:books.yaml.");
        }
        WarmUp.once();
        Stream.concat(
                        Stream.of(Settings.NONE),
                        settings.get(OperationSettings.SETTING).stream().map(Map.Entry::getValue))
                .map(settings::merge)
                .forEach(each -> {
                    connections.prepare(each);
                    Optional.ofNullable(each.find(Setting.RESPONSE_XSD)).ifPresent(this::xsd);
                });
        document.require(Settings.class, catalog -> SettingsCheck.all(catalog, settings));
        document.start();
    }

    @Override
    public void close() {
        document.close();
        connections.close();
    }

    private Xsd xsd(String location) {
        return xsds.computeIfAbsent(location, key -> new Xsd(resources.getResource(key)));
    }
}
