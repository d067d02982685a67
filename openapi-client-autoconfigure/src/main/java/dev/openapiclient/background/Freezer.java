package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Style;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Payload;
import dev.openapiclient.request.Requests;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Json;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Turns a call into its stored form, and refuses what cannot be stored. */
final class Freezer {
    private static final Set<Setting<?>> STORED = Set.of(
            Setting.HEADERS,
            Setting.QUERY,
            Setting.PARAMS,
            Setting.TIMEOUT,
            Setting.REQUEST_VALIDATION,
            Setting.IGNORE_UNKNOWN_PARAMETERS);
    private static final String BY_REFERENCE =
            "Configure credentials on the client, or store a reference with Delivery.credentialsOf and add a CredentialsResolver bean.";

    private final Settings own;
    private final ApiRequest request;
    private final Call call;

    /**
     * Validates the call. Blocks if its body has files.
     *
     * @param registered the application's client of that name, of which the call's may be a copy
     * @param key the idempotency key, unless the call has one
     * @param credentialsLater whether a resolver will give credentials
     */
    Freezer(Call given, OpenApiClient registered, String key, boolean credentialsLater) {
        Settings settings = ownSettings(given, registered);
        String header = given.invocation().settings().get(Setting.IDEMPOTENCY_HEADER);
        boolean keyed = settings.get(Setting.HEADERS).containsKey(header);
        this.own = keyed ? settings : settings.with(Setting.HEADERS, header, key);
        this.call = keyed ? given : given.header(header, key);
        Call checked = call;
        for (String scheme : credentialsLater
                ? call.invocation().plan().catalog().securitySchemes().keySet()
                : Set.<String>of()) {
            checked = checked.credentials(scheme, Credentials.supplier(Mono::empty));
        }
        this.request = checked.invocation().prepare();
    }

    StoredCall freeze(String client, Delivery delivery, long maxBodySize) {
        Plan plan = request.plan();
        return new StoredCall(
                StoredCall.FORMAT,
                client,
                plan.isRaw() ? call.invocation().target() : plan.id(),
                plan.isRaw() ? plan.info().method() : null,
                arguments(),
                entries(Setting.PARAMS),
                entries(Setting.HEADERS),
                entries(Setting.QUERY),
                body(maxBodySize),
                own.find(Setting.TIMEOUT),
                own.find(Setting.REQUEST_VALIDATION),
                delivery.queue,
                1,
                delivery.handlers,
                delivery.credentials,
                null,
                null);
    }

    private static Settings ownSettings(Call call, OpenApiClient registered) {
        List<Settings> levels = call.invocation().client().settings().levels();
        List<Settings> known = registered.core().settings().levels();
        if (call.invocation().client().parts() != registered.core().parts()
                || levels.size() < known.size()
                || !levels.subList(0, known.size()).equals(known)) {
            throw refusal(
                    "its client is not the application's bean of that name", "Make the call with the injected client.");
        }
        Settings own = levels.stream()
                .skip(known.size())
                .reduce(Settings.NONE, Settings::merge)
                .merge(call.invocation().ownSettings());
        own.keys().stream()
                .filter(setting -> !STORED.contains(setting))
                .findFirst()
                .ifPresent(setting -> {
                    throw refusal(
                            "it has its own '" + setting + "', which cannot be stored",
                            setting == Credentials.SETTING
                                    ? BY_REFERENCE
                                    : setting == Callbacks.SETTING
                                            ? "Name a BackgroundHandler bean with Delivery.onStatus."
                                            : "Set that on the client, or on its operation.");
                });
        return own;
    }

    /** What the caller gave, and what an example filled. Defaults are left to the day that it runs. */
    private ObjectNode arguments() {
        Plan plan = request.plan();
        Set<Parameter> given = call.invocation().inputs().given(plan);
        ObjectNode arguments = Json.NODES.objectNode();
        for (Parameter parameter : plan.parameters()) {
            JsonNode value = request.value(parameter);
            if (given.contains(parameter)
                    || (!value.isMissingNode() && !Requests.isSupplied(plan, parameter, request.settings()))) {
                arguments.set(parameter.key(), storable(parameter.name(), parameter.in(), value));
            }
        }
        return arguments;
    }

    private ObjectNode entries(Setting<Map<String, Object>> setting) {
        ObjectNode entries = Json.NODES.objectNode();
        own.get(setting).forEach((name, value) -> {
            Parameter declared =
                    request.plan().parameters(name).stream().findFirst().orElse(null);
            if (setting != Setting.PARAMS || declared != null) {
                Location in = setting == Setting.PARAMS
                        ? requireNonNull(declared).in()
                        : setting == Setting.HEADERS ? Location.HEADER : Location.QUERY;
                entries.set(
                        name,
                        storable(
                                name,
                                in,
                                request.mapper()
                                        .toTree(
                                                value,
                                                declared == null
                                                        ? request.plan()
                                                                .catalog()
                                                                .schemas()
                                                                .any()
                                                        : declared.schema())));
            }
        });
        return entries;
    }

    private JsonNode storable(String name, Location in, JsonNode value) {
        boolean isKey = name.equalsIgnoreCase(request.settings().get(Setting.IDEMPOTENCY_HEADER));
        // Masking errs towards too much. Refusing must not, or a query for a projectKey could never be queued.
        boolean secret = (in == Location.HEADER || in == Location.COOKIE)
                ? request.masking().secrets().covers(name)
                : request.masking().secrets().coversMember(name)
                        || (in == Location.QUERY
                                && request.plan().catalog().securitySchemes().values().stream()
                                        .anyMatch(scheme -> scheme.parameter().equals(name)));
        if (!Json.isAbsent(value) && !isKey && in != Location.PATH && secret) {
            throw refusal(
                    "its " + in + " value '" + name + "' is taken for a secret, and secrets are not stored",
                    BY_REFERENCE);
        }
        return value.isMissingNode()
                ? Json.NODES.nullNode()
                : value.isPojo() ? Json.NODES.stringNode(Style.text(value)) : value;
    }

    private StoredCall.@Nullable Content body(long maxSize) {
        Payload payload = request.payload();
        if (payload == null) {
            return null;
        }
        if (!payload.isReplayable()) {
            throw refusal("its body is a stream, which can be read only once", "Give the bytes or a file.");
        }
        if (payload.measure() > maxSize) {
            throw refusal("its body is larger than " + maxSize + " bytes", "Raise openapi.background.max-body-size.");
        }
        JsonNode data = request.writtenFrom();
        // A file is stored by its content, since the machine that runs the call may not have it.
        return data != null
                ? new StoredCall.Content(payload.type().toString(), data, null)
                : new StoredCall.Content(payload.type().toString(), null, payload.readAll());
    }

    private static InvalidRequestException refusal(String problem, String remedy) {
        return new InvalidRequestException("not queued: " + problem + ". " + remedy);
    }
}
