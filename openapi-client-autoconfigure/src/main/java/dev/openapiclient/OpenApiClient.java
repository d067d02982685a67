package dev.openapiclient;

import dev.openapiclient.document.SwaggerModel;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.BaseUrls;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Server;
import dev.openapiclient.request.RuleContext;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import io.swagger.v3.oas.models.OpenAPI;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;
import org.springframework.http.HttpMethod;
import org.springframework.web.reactive.function.client.WebClient;
import tools.jackson.databind.json.JsonMapper;

/**
 * Calls the operations of one OpenAPI document. It is safe to share between threads.
 *
 * <pre>{@code
 * Mono<Book> book = books.operation("getBook").param("id", 7).retrieve(Book.class);
 * }</pre>
 *
 * <p>In an application there is one bean for each entry of {@code openapi.clients}. Elsewhere, use {@link #builder()}.
 */
public final class OpenApiClient implements AutoCloseable {
    final Engine engine;
    final Settings settings;

    private final @Nullable OpenApiClient original;
    private volatile @Nullable Resolved resolved;

    /** The settings of each operation, by its id in one version of the document. */
    private record Resolved(Catalog catalog, Map<String, Settings> operations) {}

    private OpenApiClient(Engine engine, Settings settings, @Nullable OpenApiClient original) {
        this.engine = engine;
        this.settings = settings;
        this.original = original;
    }

    public static Builder builder() {
        return new Builder(null);
    }

    /** The name that errors, logs and metrics give it. */
    public String name() {
        return engine.name;
    }

    /**
     * Starts a call.
     *
     * @param name an id, or a method and path such as {@code "GET /books/{id}"}
     * @throws UnknownOperationException if the document has no such operation, or more than one
     */
    public Call operation(String name) {
        return Call.of(this, Settings.NONE, name);
    }

    /**
     * Starts a call to an endpoint that the document lacks, with this client's settings. Give values with
     * {@link Call#param} for the path's {@code {variables}}, and with {@link Call#query} and {@link Call#header}.
     */
    public Call raw(HttpMethod method, String path) {
        return Call.raw(this, method, path);
    }

    /** The operations, in the order of the document. */
    public List<OperationInfo> operations() {
        return catalog().operations();
    }

    /**
     * A part of the API that can have settings of its own.
     *
     * @param tagOrPath a tag, or a path prefix, which starts with a slash
     * @throws UnknownOperationException if no operation lies inside
     */
    public Scope scope(String tagOrPath) {
        return Scope.whole(this).scope(tagOrPath);
    }

    /** An empty model of the schema with this name. */
    public Model model(String name) {
        Schema schema = catalog().schemas().named(name);
        return engine.mapper.model(
                schema.is("array") ? Json.NODES.arrayNode() : Json.NODES.objectNode(), schema, Direction.REQUEST);
    }

    /** The servers that the document lists at its top. */
    public List<Server> servers() {
        return new BaseUrls(catalog().document()).servers();
    }

    /**
     * The URL in use. An operation with a server or settings of its own may go elsewhere.
     *
     * @throws ConfigurationException if only single operations have a server
     */
    public String baseUrl() {
        return new BaseUrls(catalog().document()).resolve(settings);
    }

    /** What is wrong with the document, by this library and swagger-parser. The first call reads all of it, and blocks. */
    public List<String> findings() {
        return catalog().document().findings();
    }

    /** The document as a new swagger model, bundled, overlaid and converted. Changing it changes nothing here. */
    public OpenAPI openApi() {
        return SwaggerModel.view(catalog().document());
    }

    /**
     * A builder for a copy with other credentials, headers or any other setting. The copy shares the document and the
     * connections, and is cheap enough to make for every request, unless the document, name, mapper, models or
     * {@code WebClient} are changed.
     */
    public Builder mutate() {
        return new Builder(this);
    }

    /** Closes the connections. An application's context does this itself. A cheap copy has none of its own to close. */
    @Override
    public void close() {
        if (original == null) {
            engine.close();
        }
    }

    @Override
    public String toString() {
        return "OpenApiClient[" + name() + "]";
    }

    Catalog catalog() {
        return engine.document.now();
    }

    Settings settingsOf(Plan plan) {
        return operationSettings(plan.catalog()).getOrDefault(plan.id(), Settings.NONE);
    }

    private Map<String, Settings> operationSettings(Catalog catalog) {
        Resolved known = resolved;
        if (known == null || known.catalog() != catalog) {
            boolean inherited = original != null
                    && original.settings.get(OperationSettings.SETTING).equals(settings.get(OperationSettings.SETTING));
            resolved = known = new Resolved(
                    catalog,
                    original != null && inherited
                            ? original.operationSettings(catalog)
                            : SettingsCheck.names(catalog, settings));
        }
        return known.operations();
    }

    /** Builds a client. Each method changes the builder and returns it. */
    public static final class Builder extends Configurable<Builder> {
        private final @Nullable OpenApiClient original;
        private Settings wider = Settings.NONE;
        private Settings own = Settings.NONE;

        private Builder(@Nullable OpenApiClient original) {
            this.original = original;
        }

        /** The name that errors, logs and metrics give the client. */
        public Builder name(String name) {
            return set(Engine.NAME, name);
        }

        /** The document: a classpath, file or http(s) location, or its text. */
        public Builder spec(String locationOrText) {
            return set(Setting.SPEC, locationOrText);
        }

        /** The document as a swagger model, as it is now. */
        public Builder spec(OpenAPI model) {
            return spec(SwaggerModel.text(model));
        }

        /** Replaces the whole server URL, for every operation. */
        public Builder baseUrl(String url) {
            return set(Setting.BASE_URL, url);
        }

        /** The builder to start from, with its filters, observations, default headers and connector. It is not changed. */
        public Builder webClient(WebClient.Builder builder) {
            return set(Engine.WEB_CLIENT, builder);
        }

        /** The mapper for the application's own types. */
        public Builder jsonMapper(JsonMapper mapper) {
            return set(Engine.MAPPER, mapper);
        }

        /** Where the messages of rules are looked up. */
        public Builder messageSource(MessageSource messages) {
            return set(RuleContext.MESSAGES, messages);
        }

        /** Reads the model of this name as this class, wherever no other class is asked for. */
        public Builder model(String name, Class<?> type) {
            return set(Engine.MODELS, Map.of(name, type));
        }

        /** Settings for one operation. */
        public Builder operation(String name, Consumer<OperationSettings> settings) {
            OperationSettings operation = new OperationSettings();
            settings.accept(operation);
            return set(OperationSettings.SETTING, List.of(Map.entry(name, operation.settings)));
        }

        /**
         * Reads the document, unless it is lazy or this is a cheap copy.
         *
         * @throws ConfigurationException with the setting at fault, the cause and the remedy
         */
        public OpenApiClient build() {
            Settings given = wider.merge(own);
            Settings all = original == null ? given : original.settings.merge(given);
            try {
                return original == null || given.keys().stream().anyMatch(Engine::dependsOn)
                        ? start(all)
                        : copy(original, given, all);
            } catch (OpenApiClientException failure) {
                throw failure.in(all.get(Engine.NAME), null);
            }
        }

        @Override
        Builder change(UnaryOperator<Settings> change) {
            own = change.apply(own);
            return this;
        }

        /** Adds a level over all that is set so far. What is set afterwards goes over that. */
        void addLevel(Settings level) {
            wider = wider.merge(own).merge(level);
            own = Settings.NONE;
        }

        private static OpenApiClient start(Settings all) {
            Engine engine = new Engine(all);
            try {
                engine.start();
                return new OpenApiClient(engine, engine.settings, null);
            } catch (RuntimeException failure) {
                engine.close();
                throw failure;
            }
        }

        private static OpenApiClient copy(OpenApiClient original, Settings changes, Settings all) {
            Catalog catalog = original.engine.document.ifLoaded();
            if (catalog != null) {
                Map<String, Settings> operations = SettingsCheck.names(catalog, changes);
                if (SettingsCheck.namesServer(changes)) {
                    SettingsCheck.server(catalog, all, operations);
                }
            }
            return new OpenApiClient(original.engine, all, original);
        }
    }
}
