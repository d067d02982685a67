package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.Violation;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import tools.jackson.databind.JsonNode;

/**
 * A prepared request: exactly what is sent. Immutable. Its accessors give the real values, secrets included, while
 * {@code toString} and {@link #preview()} mask them.
 */
public final class ApiRequest {
    private static final Set<String> IDEMPOTENT = Set.of("GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE", "QUERY");
    private static final Pattern COOKIE_VALUE = Pattern.compile("[!-:<-~]*");

    private final String client;
    final Draft draft;
    private final HttpMethod method;
    final String url;
    final Fields fields;
    private final @Nullable Payload payload;
    final Route route;
    /** Null until the request is on its way. */
    final @Nullable LearnedSecrets learned;

    /** How the request came by its URL. */
    enum Route {
        PREPARED,
        SAME_ORIGIN,
        OTHER_ORIGIN
    }

    ApiRequest(String client, Draft draft, String url, Fields fields, @Nullable Payload payload) {
        this(client, draft, draft.plan.method(), url, fields, payload, Route.PREPARED, null);
    }

    ApiRequest(
            String client,
            Draft draft,
            HttpMethod method,
            String url,
            Fields fields,
            @Nullable Payload payload,
            Route route,
            @Nullable LearnedSecrets learned) {
        this.learned = learned;
        this.client = client;
        this.draft = draft;
        this.method = method;
        this.url = url;
        this.fields = fields;
        this.payload = payload;
        this.route = route;
    }

    /** The name of the client. */
    public String client() {
        return client;
    }

    public OperationInfo operation() {
        return draft.plan.info();
    }

    public HttpMethod method() {
        return method;
    }

    public URI uri() {
        return draft.plan.parse(url);
    }

    @Internal
    public boolean hasHeader(String name) {
        return fields.first(name) != null;
    }

    /** The headers, read-only. The transport adds {@code Host}, the body's length and its own defaults. */
    public HttpHeaders headers() {
        HttpHeaders headers = new HttpHeaders();
        fields.copyTo(headers);
        return HttpHeaders.readOnlyHttpHeaders(headers);
    }

    /** The declared parameters that have a value, from the call or from a default, as they were given. */
    public Map<String, Object> arguments() {
        Map<String, Object> arguments = new LinkedHashMap<>();
        for (Parameter parameter : draft.plan.parameters()) {
            Object given = draft.given[parameter.index()];
            if (given != null) {
                arguments.put(draft.plan.nameOf(parameter), given);
            }
        }
        return Collections.unmodifiableMap(arguments);
    }

    /** The body's data, which is absent if there is no body or it is a file or a stream. */
    public Model body() {
        return draft.bodyModel();
    }

    /** The body's bytes, as for a signature. Empty if there is no body, or a part of it is a file or a stream. */
    public Optional<byte[]> bodyBytes() {
        return Optional.ofNullable(payload).map(Payload::bytes).map(byte[]::clone);
    }

    /**
     * A copy with the header set.
     *
     * @throws InvalidRequestException if a header cannot carry the value
     */
    public ApiRequest withHeader(String name, String value) {
        return with(url, fields.set(name, value));
    }

    /** A copy with this query value last, and no other of its name. Both are given plain, and are encoded here. */
    public ApiRequest withQuery(String name, String value) {
        return with(Wire.setQuery(url, Percent.STRICT.encode(name), Percent.STRICT.encode(value)), fields);
    }

    /** A copy without the header. */
    public ApiRequest withoutHeader(String name) {
        return with(url, fields.without(name));
    }

    /** This request for people to read, with its secrets masked. */
    public Preview preview() {
        return new Preview(this, false);
    }

    /** The method and the masked URL. */
    @Override
    public String toString() {
        return method + " " + masking().url();
    }

    @Internal
    public Plan plan() {
        return draft.plan;
    }

    @Internal
    public Settings settings() {
        return draft.settings;
    }

    @Internal
    public ValueMapper mapper() {
        return draft.mapper;
    }

    @Internal
    public @Nullable Payload payload() {
        return payload;
    }

    /** What the parameter's value means; a missing node if it has none. */
    @Internal
    public JsonNode value(Parameter parameter) {
        return requireNonNullElse(draft.values[parameter.index()], Json.MISSING);
    }

    @Internal
    public List<Grant> grants() {
        return isOnOtherOrigin() ? List.of() : draft.grants;
    }

    @Internal
    public void copyHeadersTo(HttpHeaders headers) {
        fields.copyTo(headers);
    }

    @Internal
    public boolean isOnOtherOrigin() {
        return route == Route.OTHER_ORIGIN;
    }

    @Internal
    public boolean isReplayable() {
        return payload == null || payload.isReplayable();
    }

    /** Whether sending it twice does no more than sending it once. */
    @Internal
    public boolean isSafeToRepeat() {
        return isIdempotent(method) || fields.first(draft.settings.get(Setting.IDEMPOTENCY_HEADER)) != null;
    }

    /** A copy with a credential in its place. */
    @Internal
    public ApiRequest withSecret(SecurityScheme scheme, String secret) {
        String name = scheme.parameter();
        String value = scheme.withPrefix(secret);
        if (scheme.in() == Location.QUERY) {
            requireCarried(scheme, UTF_8.newEncoder().canEncode(value));
            return withQuery(name, value);
        }
        if (scheme.in() == Location.COOKIE) {
            requireCarried(scheme, COOKIE_VALUE.matcher(value).matches());
            return with(url, fields.addCookies(name + "=" + value));
        }
        return withHeader(name, value);
    }

    /** A copy with a cookie that the server has set, unless a credential has its name. */
    @Internal
    public ApiRequest withCookie(String name, String value) {
        boolean taken = grants().stream()
                .map(Grant::scheme)
                .anyMatch(scheme ->
                        scheme.in() == Location.COOKIE && scheme.parameter().equals(name));
        String pair = name + "=" + value;
        return taken || Fields.problem(HttpHeaders.COOKIE, pair) != null ? this : with(url, fields.addCookies(pair));
    }

    /**
     * Values that are equal for requests with the same credentials: one for the secrets that are sent, and one for where
     * they come from, since a token may be renewed.
     */
    @Internal
    public List<Object> callers() {
        Secrets secrets = masking().secrets();
        List<Object> sent = new ArrayList<>();
        fields.forEach((name, value) -> {
            if (secrets.covers(name)) {
                sent.add(value);
            }
        });
        Arrays.stream(url.split("[?&]", -1))
                .skip(1)
                .filter(pair -> secrets.covers(Percent.decode(pair.split("=", 2)[0])))
                .forEach(sent::add);
        List<Credentials.Source> sources = grants().stream().map(Grant::source).toList();
        boolean perUser = sources.stream()
                .anyMatch(each -> each instanceof Credentials.Relay || each instanceof Credentials.Registration);
        // Signed requests look alike until they are signed.
        boolean signed = sources.stream().anyMatch(Credentials.Signing.class::isInstance);
        return sources.isEmpty() || perUser ? List.of(sent) : signed ? List.of(sources) : List.of(sent, sources);
    }

    /** A copy that masks what its call learns, too. */
    @Internal
    public ApiRequest knowing(LearnedSecrets secrets) {
        return new ApiRequest(client, draft, method, url, fields, payload, route, secrets);
    }

    /** A copy as the application's filters have left it, with the body in memory. */
    @Internal
    public ApiRequest asSent(HttpMethod sentMethod, URI uri, HttpHeaders headers, byte[] body) {
        Payload whole = payload == null ? null : new Payload(payload.type(), List.of(body));
        return new ApiRequest(client, draft, sentMethod, uri.toString(), Fields.of(headers), whole, route, learned);
    }

    @Internal
    public Masking masking() {
        return new Masking(this);
    }

    /** The data from which the body's bytes can be written again; null if there is none that says it all. */
    @Internal
    public @Nullable JsonNode writtenFrom() {
        Body body = draft.body;
        return body == null || (body.ready() != null && !body.vetted()) || BodySyntax.holds(body.tree(), pojo -> true)
                ? null
                : body.tree();
    }

    /** What the schemas have against it, where {@code validation.request} let it pass. */
    @Internal
    public List<Violation> violations() {
        return draft.violations();
    }

    static boolean isIdempotent(HttpMethod method) {
        return IDEMPOTENT.contains(method.name());
    }

    ApiRequest withFixedCredentials(Predicate<@Nullable Location> where) {
        ApiRequest request = this;
        for (Grant grant : grants()) {
            String secret = where.test(grant.scheme().in()) ? grant.fixedSecret() : null;
            request = secret == null ? request : request.withSecret(grant.scheme(), secret);
        }
        return request;
    }

    private static void requireCarried(SecurityScheme scheme, boolean fits) {
        if (!fits) {
            throw new InvalidRequestException(
                    "credentials." + scheme.name(), "has a character that a " + scheme.in() + " cannot carry");
        }
    }

    private ApiRequest with(String newUrl, Fields newFields) {
        return new ApiRequest(client, draft, method, newUrl, newFields, payload, route, learned);
    }
}
