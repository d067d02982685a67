package dev.openapiclient;

import dev.openapiclient.document.SwaggerModel;
import dev.openapiclient.engine.Blueprint;
import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.engine.Parts;
import dev.openapiclient.engine.SettingsCheck;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.BaseUrls;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Server;
import dev.openapiclient.request.RuleContext;
import dev.openapiclient.schema.Model;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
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
    private final ClientCore core;

    private OpenApiClient(ClientCore core) {
        this.core = core;
    }

    public static Builder builder() {
        return new Builder(null);
    }

    /** The name that errors, logs and metrics give it. */
    public String name() {
        return core.name();
    }

    /**
     * Starts a call.
     *
     * @param name an id, or a method and path such as {@code "GET /books/{id}"}
     * @throws UnknownOperationException if the document has no such operation, or more than one
     */
    public Call operation(String name) {
        return new Call(core.operation(name));
    }

    /**
     * Starts a call to an endpoint that the document lacks, with this client's settings. Give values with
     * {@link Call#param} for the path's {@code {variables}}, and with {@link Call#query} and {@link Call#header}.
     */
    public Call raw(HttpMethod method, String path) {
        return new Call(core.raw(method, path));
    }

    /** The operations, in the order of the document. */
    public List<OperationInfo> operations() {
        return core.catalog().operations();
    }

    /**
     * A part of the API that can have settings of its own.
     *
     * @param tagOrPath a tag, or a path prefix, which starts with a slash
     * @throws UnknownOperationException if no operation lies inside
     */
    public Scope scope(String tagOrPath) {
        return new Scope(core.whole().scope(tagOrPath));
    }

    /** An empty model of the schema with this name. */
    public Model model(String name) {
        return core.model(name);
    }

    /** The servers that the document lists at its top. */
    public List<Server> servers() {
        return new BaseUrls(core.catalog().document()).servers();
    }

    /**
     * The URL in use. An operation with a server or settings of its own may go elsewhere.
     *
     * @throws ConfigurationException if only single operations have a server
     */
    public String baseUrl() {
        return new BaseUrls(core.catalog().document()).resolve(core.settings());
    }

    /** What is wrong with the document, by this library and swagger-parser. The first call reads all of it, and blocks. */
    public List<String> findings() {
        return core.catalog().document().findings();
    }

    /** The document as a new swagger model, bundled, overlaid and converted. Changing it changes nothing here. */
    public OpenAPI openApi() {
        return SwaggerModel.view(core.catalog().document());
    }

    /**
     * A builder for a copy with other credentials, headers or any other setting. The copy shares the document and the
     * connections, and is cheap enough to make for every request, unless the document, name, mapper, models or
     * {@code WebClient} are changed.
     */
    public Builder mutate() {
        return new Builder(core);
    }

    /** Closes the connections. An application's context does this itself. A cheap copy has none of its own to close. */
    @Override
    public void close() {
        core.close();
    }

    @Override
    public String toString() {
        return "OpenApiClient[" + name() + "]";
    }

    @Internal
    public ClientCore core() {
        return core;
    }

    /** Whether a mocking library made it, with no constructor. It calls no method, which the mock would record. */
    @Internal
    public static boolean isMock(OpenApiClient client) {
        return client.core == null;
    }

    /** Builds a client. Each method changes the builder and returns it. */
    public static final class Builder extends Configurable<Builder> {
        private final Blueprint blueprint;

        private Builder(@Nullable ClientCore original) {
            this.blueprint = new Blueprint(original);
        }

        /** The name that errors, logs and metrics give the client. */
        public Builder name(String name) {
            return with(parts -> parts.withName(name));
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
            return with(parts -> parts.withWebClient(builder));
        }

        /** The mapper for the application's own types. */
        public Builder jsonMapper(JsonMapper mapper) {
            return with(parts -> parts.withMapper(mapper));
        }

        /** Where the messages of rules are looked up. */
        public Builder messageSource(MessageSource messages) {
            return set(RuleContext.MESSAGES, messages);
        }

        /** Reads the model of this name as this class, wherever no other class is asked for. */
        public Builder model(String name, Class<?> type) {
            return with(parts -> parts.withModel(name, type));
        }

        /** Settings for one operation. */
        public Builder operation(String name, Consumer<OperationSettings> settings) {
            OperationSettings operation = new OperationSettings();
            settings.accept(operation);
            return set(SettingsCheck.OPERATIONS, List.of(Map.entry(name, operation.settings)));
        }

        /**
         * Reads the document, unless it is lazy or this is a cheap copy.
         *
         * @throws ConfigurationException with the setting at fault, the cause and the remedy
         */
        public OpenApiClient build() {
            return new OpenApiClient(blueprint.build());
        }

        @Internal
        public Blueprint blueprint() {
            return blueprint;
        }

        @Override
        Builder change(UnaryOperator<Settings> change) {
            blueprint.changeSettings(change);
            return this;
        }

        private Builder with(UnaryOperator<Parts> change) {
            blueprint.changeParts(change);
            return this;
        }
    }
}
