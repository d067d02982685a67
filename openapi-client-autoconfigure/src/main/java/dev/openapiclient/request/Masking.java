package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import dev.openapiclient.support.Urls;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/** The parts of a request as people may see them. Secrets are masked by their names, and by value wherever else they turn up. */
@Internal
public final class Masking {
    /** A larger body is not searched for the secrets that it holds. */
    private static final int SEARCHED = 256 * 1024;

    private final ApiRequest request;
    private final Draft draft;
    private @Nullable Secrets secrets;
    private @Nullable SecretValues values;

    Masking(ApiRequest request) {
        this.request = request;
        this.draft = request.draft;
    }

    /** The names that are secret in the request and its response. */
    public Secrets secrets() {
        if (secrets == null) {
            Stream<String> passwords = draft.plan.parameters().stream()
                    .filter(each -> each.in() != Location.PATH
                            && !Secrets.USUAL
                                    .mask(request.value(each), each.schema())
                                    .equals(request.value(each)))
                    .map(Parameter::name);
            Stream<String> schemes = Stream.concat(
                    KnownSecrets.places(draft.settings, draft.plan.catalog()),
                    draft.grants.stream().map(Grant::scheme).map(SecurityScheme::parameter));
            secrets = Secrets.of(Stream.concat(passwords, schemes).toList(), draft.settings.get(Setting.SECRET_NAMES));
        }
        return secrets;
    }

    /** Any text without the secrets that the call knows. */
    public String text(String text) {
        return values().mask(text);
    }

    /** The id or the path of the operation. Those of a raw call are the caller's own text, and may hold a secret. */
    public String label(String idOrPath) {
        return draft.plan.isRaw() ? text(idOrPath) : idOrPath;
    }

    public String url() {
        String url;
        if (request.route != ApiRequest.Route.PREPARED) {
            url = request.isOnOtherOrigin() ? Urls.shown(request.url) : request.url;
        } else {
            StringBuilder masked = new StringBuilder(new Wire(draft, secrets()).url());
            draft.grants.stream()
                    .map(Grant::scheme)
                    .filter(scheme -> scheme.in() == Location.QUERY)
                    .forEach(scheme ->
                            Wire.addQuery(masked, Percent.STRICT.encode(scheme.parameter()) + "=" + Secrets.MASK));
            url = masked.toString();
        }
        // Only a server can have put a secret of the body into a URL.
        SecretValues known =
                request.route == ApiRequest.Route.PREPARED ? new SecretValues(outsideBody().known) : values();
        return known.mask(secrets().maskUrl(url));
    }

    /** The headers of the request or of its response. */
    public HttpHeaders headers(HttpHeaders headers) {
        HttpHeaders masked = new HttpHeaders();
        secrets().mask(headers).forEach((name, all) -> all.forEach(value -> masked.add(name, text(value))));
        return masked;
    }

    public JsonNode value(Parameter parameter) {
        return values().mask(Wire.masked(parameter, request.value(parameter), secrets()));
    }

    /** The body's data; a missing node if it has none. */
    public JsonNode data() {
        return draft.body == null
                ? Json.MISSING
                : values().mask(secrets()
                        .mask(draft.body.tree(), draft.body.content().schema()));
    }

    @Nullable
    Payload payload() {
        Payload payload = request.payload();
        if (payload == null || draft.body == null) {
            return payload;
        }
        Payload masked = draft.body.masked(secrets(), payload);
        return new Payload(
                masked.type(), masked.pieces().stream().map(this::piece).toList());
    }

    private Object piece(Object piece) {
        String text = piece instanceof byte[] bytes ? Payload.asText(bytes, UTF_8) : null;
        return text == null ? piece : text(text).getBytes(UTF_8);
    }

    private SecretValues values() {
        if (values == null) {
            KnownSecrets found = outsideBody();
            if (draft.body != null && !isLarge(request.payload())) {
                JsonNode data = draft.body.tree();
                addMasked(data, secrets().mask(data, draft.body.content().schema()), found);
            }
            values = new SecretValues(found.known);
        }
        return values;
    }

    private static boolean isLarge(@Nullable Payload payload) {
        return payload != null
                && payload.pieces().stream()
                        .anyMatch(piece -> piece instanceof byte[] bytes && bytes.length > SEARCHED);
    }

    private KnownSecrets outsideBody() {
        KnownSecrets found = new KnownSecrets(secrets());
        found.known.addAll(request.learned == null ? List.of() : request.learned.values());
        found.addSettings(draft.settings);
        draft.grants.forEach(grant -> Optional.ofNullable(grant.fixedSecret()).ifPresent(found.known::add));
        for (Parameter parameter : draft.plan.parameters()) {
            JsonNode value = request.value(parameter);
            if (!value.isMissingNode() && parameter.in() != Location.COOKIE) {
                addMasked(value, Wire.masked(parameter, value, secrets()), found);
            }
        }
        request.fields.forEach(found::addNamed);
        return found;
    }

    /** Adds what masking by name has taken out of a value. */
    private static void addMasked(JsonNode plain, JsonNode masked, KnownSecrets known) {
        if (plain.isObject()) {
            plain.forEachEntry((name, member) -> addMasked(member, masked.path(name), known));
        } else if (plain.isArray()) {
            for (int i = 0; i < plain.size(); i++) {
                addMasked(plain.get(i), masked.path(i), known);
            }
        } else if ((plain.isString() || plain.isNumber()) && !plain.equals(masked)) {
            known.add(plain.asString());
        }
    }
}
