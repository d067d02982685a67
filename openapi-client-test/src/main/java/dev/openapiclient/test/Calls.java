package dev.openapiclient.test;

import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.support.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import tools.jackson.databind.JsonNode;

/**
 * Describes calls, to stub them or to verify them. Immutable: each step gives a copy.
 *
 * <pre>{@code
 * Calls.to("getBook").param("id", 7)
 * Calls.to("books", "list*").matching(request -> request.headers().containsHeader("X-Team"))
 * }</pre>
 *
 * <p>Values are compared as the document means them, so {@code 7}, {@code 7L} and {@code "7"} are the same integer.
 */
public final class Calls {
    final @Nullable String client;
    final String operation;
    final List<String> parameters;

    private final boolean raw;
    private final Pattern pattern;
    private final List<Condition> conditions;

    /** @param difference says how a request differs, or gives null if it does not */
    private record Condition(String description, Function<ApiRequest, @Nullable String> difference) {}

    private Calls(
            @Nullable String client,
            String operation,
            boolean raw,
            List<String> parameters,
            List<Condition> conditions) {
        this.raw = raw;
        this.client = client;
        this.operation = operation;
        this.pattern = Pattern.compile(
                Arrays.stream(operation.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*")));
        this.parameters = parameters;
        this.conditions = conditions;
    }

    /**
     * Calls of any client.
     *
     * @param operation an id, or a method and path such as {@code "GET /books/{id}"}; {@code *} stands for any text
     */
    public static Calls to(String operation) {
        return new Calls(null, operation, false, List.of(), List.of());
    }

    /** Calls of one client. */
    public static Calls to(String client, String operation) {
        return new Calls(client, operation, false, List.of(), List.of());
    }

    /** Raw calls, to an endpoint that the document lacks. Nothing about them can be checked. */
    public static Calls raw(HttpMethod method, String path) {
        return new Calls(null, method + " " + path, true, List.of(), List.of());
    }

    /** With this value for the parameter; with null, without it. Other parameters may have any value. */
    public Calls param(String name, @Nullable Object value) {
        return with(
                List.of(name),
                name + "=" + (Secrets.USUAL.covers(name) ? Secrets.MASK : value),
                request -> parameter(
                        request,
                        name,
                        (declared, actual) -> value == null
                                ? actual.isMissingNode()
                                : Json.same(
                                        Coercion.textual(
                                                request.mapper().toTree(value, declared.schema()), declared.schema()),
                                        Coercion.textual(actual, declared.schema()))));
    }

    /** With a value for the parameter that passes the test. */
    @SuppressWarnings("unchecked")
    public <T> Calls param(String name, Class<T> type, Predicate<T> test) {
        return with(
                List.of(name),
                name + " passing a test",
                request -> parameter(
                        request,
                        name,
                        (declared, actual) -> !actual.isMissingNode()
                                && test.test((T) request.mapper().read(actual, type, declared.schema()))));
    }

    /** With exactly these parameters and no others. */
    public Calls params(Map<String, ?> values) {
        Calls calls = this;
        for (Map.Entry<String, ?> value : values.entrySet()) {
            calls = calls.param(value.getKey(), value.getValue());
        }
        return calls.with(List.of(), "no other parameter", request -> {
            List<String> others = request.arguments().keySet().stream()
                    .filter(name -> values.keySet().stream().noneMatch(given -> request.plan()
                            .parameters(given)
                            .equals(request.plan().parameters(name))))
                    .toList();
            return others.isEmpty() ? null : "it also has " + others;
        });
    }

    public Calls header(String name, String value) {
        return with(
                List.of(),
                "the header " + name,
                request -> request.headers().getOrEmpty(name).contains(value)
                        ? null
                        : "its " + name + " is " + request.preview().headers().getOrEmpty(name));
    }

    /** With exactly this body: data, ready-made text, or bytes. */
    public Calls body(Object expected) {
        return with(List.of(), "a body", request -> Differences.inBody(request, expected, false));
    }

    /** With a body that has these members, at any depth, and maybe others. */
    public Calls bodyContaining(Object expected) {
        return with(List.of(), "a part of a body", request -> Differences.inBody(request, expected, true));
    }

    /** With a request that passes the test. */
    public Calls matching(Predicate<ApiRequest> test) {
        return with(List.of(), "passing a test", request -> test.test(request) ? null : "it fails the predicate");
    }

    @Override
    public String toString() {
        return (client == null ? "" : client + ".")
                + operation
                + (conditions.isEmpty()
                        ? ""
                        : conditions.stream().map(Condition::description).collect(Collectors.joining(", ", "(", ")")));
    }

    boolean isRaw() {
        return raw;
    }

    boolean covers(String clientName, OperationInfo info) {
        return (client == null || client.equals(clientName))
                && (pattern.matcher(info.id()).matches()
                        || pattern.matcher(info.method() + " " + info.path()).matches());
    }

    boolean covers(ApiRequest request) {
        return covers(request.client(), request.operation())
                || ((client == null || client.equals(request.client()))
                        && operation.equals(Json.text(request.plan().node().path("operationId"))));
    }

    boolean matches(ApiRequest request) {
        return covers(request) && differences(request).isEmpty();
    }

    /** How the request differs; empty if it matches. */
    List<String> differences(ApiRequest request) {
        return !covers(request)
                ? List.of("it is a call of " + request.client() + "."
                        + request.operation().id())
                : conditions.stream()
                        .map(each -> each.difference().apply(request))
                        .filter(Objects::nonNull)
                        .toList();
    }

    private static @Nullable String parameter(ApiRequest request, String name, BiPredicate<Parameter, JsonNode> test) {
        Parameter declared =
                request.plan().parameters(name).stream().findFirst().orElse(null);
        if (declared == null) {
            return "it has no parameter '" + name + "'";
        }
        JsonNode actual = request.value(declared);
        return test.test(declared, actual)
                ? null
                : "its " + name + " is "
                        + (actual.isMissingNode() ? "absent" : request.masking().value(declared));
    }

    private Calls with(List<String> names, String description, Function<ApiRequest, @Nullable String> difference) {
        return new Calls(
                client,
                operation,
                raw,
                Stream.concat(parameters.stream(), names.stream()).toList(),
                Stream.concat(conditions.stream(), Stream.of(new Condition(description, difference)))
                        .toList());
    }
}
