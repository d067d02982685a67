package dev.openapiclient.engine;

import dev.openapiclient.document.DocumentLoader;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.exchange.Connections;
import dev.openapiclient.exchange.DocumentFetcher;
import dev.openapiclient.exchange.Exchange;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.response.Xsd;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.ResourceLoader;
import org.springframework.web.reactive.function.client.WebClient;

/** What a client and all its cheap copies share: the document, the connections and the mapper. */
final class Engine implements AutoCloseable {
    final Parts parts;
    final String name;
    final LiveDocument document;
    final ValueMapper mapper;
    final Exchange exchange;
    /** The client's settings, over the headers of the application's builder. */
    volatile Tuning tuning;

    private final Connections connections;
    private final ResourceLoader resources;
    private final Map<String, Xsd> xsds = new ConcurrentHashMap<>();

    Engine(Parts parts, Settings given) {
        this.parts = parts;
        name = parts.name();
        mapper = new ValueMapper(name, parts.mapper(), given.get(Setting.MODEL_ALIASES), parts.models());
        connections = new Connections(
                name, Optional.ofNullable(parts.webClient()).orElseGet(WebClient::builder), parts.hooks());
        exchange = new Exchange(name, connections, parts.hooks());
        resources = Optional.ofNullable(parts.resources()).orElseGet(DefaultResourceLoader::new);
        tuning = new Tuning(connections.defaults().merge(given));
        document = new LiveDocument(
                name, given, new DocumentLoader(given, resources, new DocumentFetcher(connections, given)));
    }

    /** Does all that blocks, so that no call has to. */
    void start(boolean loadsDocument) {
        Settings settings = tuning.settings;
        if (settings.find(Setting.SPEC) == null) {
            throw new ConfigurationException(
                    Setting.SPEC.name(), "no document is named.", "Give its location, as in classpath:books.yaml.");
        }
        WarmUp.once();
        prepare(settings);
        document.require(Settings.class, catalog -> SettingsCheck.all(catalog, tuning.settings));
        document.require(WarmUp.class, WarmUp::forDocument);
        document.start(loadsDocument);
    }

    /** Calls that are under way keep the old settings. If the new ones are refused, nothing changes. Blocks. */
    void replaceSettings(Settings given) {
        Settings settings = connections.defaults().merge(given);
        Optional.ofNullable(document.ifLoaded()).ifPresent(catalog -> SettingsCheck.all(catalog, settings));
        prepare(settings);
        tuning = new Tuning(settings);
    }

    @Override
    public void close() {
        document.close();
        connections.close();
    }

    Xsd xsd(String location) {
        return xsds.computeIfAbsent(location, key -> new Xsd(resources.getResource(key)));
    }

    private void prepare(Settings settings) {
        for (Map.Entry<String, Settings> operation : settings.get(SettingsCheck.OPERATIONS)) {
            prepareLevel(settings.merge(operation.getValue()));
        }
        // Last, because the connections remember the last level, and most calls have this one.
        prepareLevel(settings);
    }

    private void prepareLevel(Settings settings) {
        exchange.prepare(settings);
        String schema = settings.find(Setting.RESPONSE_XSD);
        if (schema != null) {
            xsd(schema);
        }
    }
}
