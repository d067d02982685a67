package dev.openapiclient;

import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.schema.ValueMapper;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.ResourceLoader;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What the library's own features and its test kit may see of a client and a call. */
@Internal
public final class Internals {
    /** The settings of single operations, by the names that the user gave. */
    public static final Setting<List<Map.Entry<String, Settings>>> OPERATIONS = OperationSettings.SETTING;
    /** Names from settings that several clients share, which one client's document may lack. */
    public static final Setting<List<String>> OPTIONAL_NAMES = SettingsCheck.OPTIONAL;

    public static final Setting<ResourceLoader> RESOURCES = Engine.RESOURCES;

    private Internals() {}

    public static void addLevel(OpenApiClient.Builder builder, Settings level) {
        builder.addLevel(level);
    }

    public static Settings narrow(Settings settings) {
        return SettingsCheck.narrow(settings, "an operation");
    }

    /** Checks the names in settings that are not in use, such as those of another environment. */
    public static void checkNames(Catalog catalog, Settings settings) {
        SettingsCheck.names(catalog, settings);
    }

    public static LiveDocument document(OpenApiClient client) {
        return client.engine.document;
    }

    public static Catalog catalog(OpenApiClient client) {
        return client.catalog();
    }

    public static ValueMapper mapper(OpenApiClient client) {
        return client.engine.mapper;
    }

    public static Settings settings(OpenApiClient client) {
        return client.settings;
    }

    public static Scope whole(OpenApiClient client) {
        return Scope.whole(client);
    }

    public static OpenApiClient client(Scope scope) {
        return scope.client();
    }

    /** The settings that a call of the operation has in the scope, by a document that need not be in use yet. */
    public static Settings settings(Scope scope, Plan plan) {
        return scope.client()
                .settings
                .merge(scope.settings())
                .merge(scope.client().settingsOf(plan));
    }

    public static OpenApiClient client(Call call) {
        return call.client;
    }

    /** The settings of the call itself and of its scopes. */
    public static Settings ownSettings(Call call) {
        return call.scope.merge(call.own);
    }

    /** The prepared request, after every check that sending would make. */
    public static ApiRequest prepare(Call call) {
        return new Execution(call).check();
    }

    /** Gives what the function makes of the catalog, once the document is loaded. */
    public static <T> Flux<T> withCatalog(OpenApiClient client, Function<Catalog, Publisher<T>> work) {
        return Mono.defer(() -> Mono.justOrEmpty(client.engine.document.ifLoaded())
                        .switchIfEmpty(Mono.defer(client.engine.document::later)))
                .flatMapMany(work);
    }

    public static <T> Mono<T> retrieve(Call call, Type type) {
        return new Execution(call).value(type);
    }

    public static <T> @Nullable T await(Call call, Mono<T> result) {
        return call.blocking().await(result);
    }

    /** @throws DocumentFlaw if the call's operation cannot be used */
    public static Plan plan(Call call) {
        try {
            return new Execution(call).plan(call.client.catalog());
        } catch (OpenApiClientException unusable) {
            throw unusable.in(call.client.name(), call.name());
        }
    }

    /** The same call on another client. */
    public static Call moved(Call call, OpenApiClient client) {
        return call.on(client);
    }

    public static boolean contains(Scope scope, OperationInfo operation) {
        return scope.contains(operation);
    }

    public static Inputs inputs(Call call) {
        return call.inputs;
    }

    /** The settings that a call runs with. */
    public static Settings settings(Call call) {
        return new Execution(call).settings(plan(call));
    }

    /** The id of the call's operation, or the path of a raw call. */
    public static String target(Call call) {
        return call.target;
    }
}
