package dev.openapiclient.background;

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
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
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

    private final Settings own;
    private final ApiRequest request;
    private final Call call;
    private final Delivery delivery;
    private final Policy policy;
    private final SecretCheck secrets;

    /**
     * Validates the call. Blocks if its body has files.
     *
     * @param registered the application's client of that name, of which the call's may be a copy
     * @param key the idempotency key, unless the call has one
     */
    Freezer(Call given, OpenApiClient registered, String key, Delivery delivery, Policy policy) {
        Settings settings = ownSettings(given, registered);
        String header = given.invocation().settings().get(Setting.IDEMPOTENCY_HEADER);
        boolean keyed = settings.get(Setting.HEADERS).containsKey(header);
        this.own = keyed ? settings : settings.with(Setting.HEADERS, header, key);
        this.call = keyed ? given : given.header(header, key);
        this.delivery = delivery;
        this.policy = policy;
        this.request = prepare(call, delivery.credentials != null);
        this.secrets = new SecretCheck(request, policy.plainNames());
    }

    /** @param credentialsLater whether a resolver will give credentials, which may then fill any parameter of theirs */
    static ApiRequest prepare(Call call, boolean credentialsLater) {
        Call checked = call;
        if (credentialsLater) {
            for (String scheme :
                    call.invocation().plan().catalog().securitySchemes().keySet()) {
                checked = checked.credentials(scheme, Credentials.supplier(Mono::empty));
            }
        }
        return checked.invocation().prepare();
    }

    StoredCall freeze(String client) {
        Plan plan = request.plan();
        if (delivery.credentials == null
                && request.grants().stream().anyMatch(grant -> grant.source() instanceof Credentials.Relay)) {
            throw refusal(
                    "it would pass on the signed-in user's token, and a worker has no such user",
                    "Store a reference with Delivery.credentialsOf and add a CredentialsResolver bean.");
        }
        String target = call.invocation().target();
        ObjectNode members = StoredCall.blank(client, plan.isRaw() ? target : plan.id(), delivery.queue);
        if (plan.isRaw()) {
            secrets.target(target);
            members.put("method", plan.info().method());
        }
        StoredValues.put(members, "arguments", arguments());
        StoredValues.put(members, "params", entries(Setting.PARAMS));
        StoredValues.put(members, "headers", entries(Setting.HEADERS));
        StoredValues.put(members, "query", entries(Setting.QUERY));
        members.put("timeout", Objects.toString(own.find(Setting.TIMEOUT), null));
        // An instance of the first release checks a call again, unless it is told this.
        members.put("validation", Validation.OFF.name());
        members.put("credentials", delivery.credentials);
        delivery.handlers.forEach(handler -> members.withArrayProperty("handlers")
                .addObject()
                .put("statuses", handler.statuses())
                .put("name", handler.name()));
        return new StoredCall(members, body(policy.maxBodySize()));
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
                                    ? SecretCheck.BY_REFERENCE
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
                arguments.set(parameter.key(), storable(parameter.name(), parameter.in(), value, parameter.schema()));
            }
        }
        return arguments;
    }

    /** The defaults that the call's scopes gave. */
    private ObjectNode entries(Setting<Map<String, Object>> setting) {
        Plan plan = request.plan();
        Location place = setting == Setting.HEADERS ? Location.HEADER : Location.QUERY;
        ObjectNode entries = Json.NODES.objectNode();
        own.get(setting).forEach((name, value) -> {
            Parameter declared = plan.parameters().stream()
                    .filter(each -> setting == Setting.PARAMS || each.in() == place)
                    .filter(each -> each.name().equalsIgnoreCase(name)
                            || plan.parameters(name).contains(each))
                    .findFirst()
                    .orElse(null);
            if (declared != null) {
                JsonNode tree = request.mapper().toTree(value, declared.schema());
                entries.set(name, storable(declared.name(), declared.in(), tree, declared.schema()));
            } else if (setting != Setting.PARAMS) {
                Schema any = plan.catalog().schemas().any();
                entries.set(name, storable(name, place, request.mapper().toTree(value, any), any));
            }
        });
        return entries;
    }

    private JsonNode storable(String name, Location in, JsonNode value, Schema schema) {
        JsonNode stored = value.isMissingNode()
                ? Json.NODES.nullNode()
                : value.isPojo() ? Json.NODES.stringNode(Style.text(value)) : value;
        secrets.value(name, in, stored, schema);
        return stored;
    }

    private @Nullable StoredBody body(long maxSize) {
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
        // Every attempt sends these very bytes, whichever release makes it, and whichever files its machine has.
        MediaType type = payload.type();
        JsonNode data = MediaTypes.isMultipart(type) || MediaTypes.isForm(type) ? request.writtenFrom() : null;
        return new StoredBody(type, payload.readAll(), data == null ? null : Json.MAPPER.writeValueAsBytes(data));
    }

    private static InvalidRequestException refusal(String problem, String remedy) {
        return new InvalidRequestException("not queued: " + problem + ". " + remedy);
    }
}
