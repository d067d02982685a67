package dev.openapiclient.request;

import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import dev.openapiclient.support.Urls;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The parts of a request as people may see them. */
@Internal
public final class Masking {
    private final ApiRequest request;
    private final Draft draft;

    Masking(ApiRequest request) {
        this.request = request;
        this.draft = request.draft;
    }

    /** The names that are secret in the request and its response. */
    public Secrets secrets() {
        Stream<String> passwords = draft.plan.parameters().stream()
                .filter(each -> each.in() == Location.HEADER
                        && !Secrets.USUAL
                                .mask(request.value(each), each.schema())
                                .equals(request.value(each)))
                .map(Parameter::name);
        Stream<String> schemes =
                draft.plan.catalog().securitySchemes().values().stream().map(SecurityScheme::parameter);
        return Secrets.of(Stream.concat(passwords, schemes).toList(), draft.settings.get(Setting.SECRET_NAMES));
    }

    public String url() {
        Secrets secrets = secrets();
        if (request.route != ApiRequest.Route.PREPARED) {
            return request.isOnOtherOrigin() ? Urls.shown(request.url) : secrets.maskUrl(request.url);
        }
        StringBuilder masked = new StringBuilder(new Wire(draft, secrets).url());
        draft.grants.stream()
                .map(Grant::scheme)
                .filter(scheme -> scheme.in() == Location.QUERY)
                .forEach(scheme ->
                        Wire.addQuery(masked, Percent.STRICT.encode(scheme.parameter()) + "=" + Secrets.MASK));
        return secrets.maskUrl(masked.toString());
    }

    public JsonNode value(Parameter parameter) {
        return Wire.masked(parameter, request.value(parameter), secrets());
    }

    /** The body's data; a missing node if it has none. */
    public JsonNode data() {
        return draft.body == null
                ? Json.MISSING
                : secrets().mask(draft.body.tree(), draft.body.content().schema());
    }

    @Nullable
    Payload payload() {
        Payload payload = request.payload();
        return payload == null || draft.body == null ? payload : draft.body.masked(secrets(), payload);
    }
}
