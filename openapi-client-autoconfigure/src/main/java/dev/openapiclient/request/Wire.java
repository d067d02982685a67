package dev.openapiclient.request;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Style;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/** Writes a draft's URL and headers, without credentials. */
final class Wire {
    private final Draft draft;
    private final Plan plan;
    /** Null to write the real values. */
    private final @Nullable Secrets secrets;

    Wire(Draft draft, @Nullable Secrets secrets) {
        this.draft = draft;
        this.plan = draft.plan;
        this.secrets = secrets;
    }

    String url() {
        StringBuilder url = new StringBuilder(128).append(plan.baseUrls().resolve(draft.settings));
        int start = url.length();
        List<Parameter> variables = plan.pathOrder();
        for (int i = 0; i < variables.size(); i++) {
            url.append(plan.path().literal(i)).append(text(variables.get(i)));
        }
        url.append(plan.path().literal(variables.size()));
        if (url.length() == start && url.indexOf("/", 8) < 0) {
            url.append('/');
        }
        for (Parameter parameter : plan.parameters()) {
            String pairs =
                    parameter.in() == Location.QUERY || parameter.in() == Location.QUERYSTRING ? text(parameter) : null;
            if (pairs != null && !plan.path().hasQueryPair(pairs)) {
                addQuery(url, pairs);
            }
        }
        Map<String, Object> defaults = draft.settings.get(Setting.QUERY);
        defaults.forEach((name, value) -> {
            boolean declared = plan.parameters().stream()
                    .anyMatch(each -> each.in() == Location.QUERY && name.equals(Draft.keyFor(each, defaults)));
            if (!declared) {
                addQuery(url, undeclared("query.", name, value, tree -> Style.query(
                                name, Json.MISSING, Percent.STRICT::encode)
                        .write(tree)));
            }
        });
        return secrets == null
                ? url.toString()
                : url.toString().replace(Percent.STRICT.encode(Secrets.MASK), Secrets.MASK);
    }

    Fields headers(@Nullable String accept, @Nullable Payload payload) {
        Map<String, Object> defaults = draft.settings.get(Setting.HEADERS);
        Fields fields = Fields.NONE;
        for (Map.Entry<String, Object> header : defaults.entrySet()) {
            String name = header.getKey();
            if (!isDeclaredHeader(name)) {
                for (Object value :
                        header.getValue() instanceof Collection<?> values ? values : List.of(header.getValue())) {
                    String text = undeclared("header.", name, value, Style::text);
                    fields = text == null ? fields : fields.add(name, text);
                }
            }
        }
        for (Parameter parameter : plan.parameters()) {
            String text =
                    parameter.in() == Location.HEADER || parameter.in() == Location.COOKIE ? text(parameter) : null;
            if (text != null) {
                fields = parameter.in() == Location.HEADER
                        ? HeaderCollections.add(fields, parameter, text)
                        : cookies(fields, parameter, text);
            }
        }
        if (accept != null && fields.first(HttpHeaders.ACCEPT) == null && !defaults.containsKey(HttpHeaders.ACCEPT)) {
            fields = fields.add(HttpHeaders.ACCEPT, accept);
        }
        if (payload != null) {
            return fields.set(HttpHeaders.CONTENT_TYPE, payload.type().toString());
        }
        // Some operations without a body declare it as a parameter, and their servers insist.
        return BodyTypes.fromParameter(plan, draft.given, draft.settings) != null
                ? fields
                : fields.without(HttpHeaders.CONTENT_TYPE);
    }

    static void addQuery(StringBuilder url, @Nullable String pairs) {
        if (pairs != null) {
            url.append(url.indexOf("?") < 0 ? "?" : url.charAt(url.length() - 1) == '?' ? "" : "&")
                    .append(pairs);
        }
    }

    /** The URL with this pair last, and no other of its name. Name and value are encoded already. */
    static String setQuery(String url, String name, String value) {
        int query = url.indexOf('?');
        StringBuilder changed = new StringBuilder(query < 0 ? url : url.substring(0, query));
        String key = name + "=";
        if (query >= 0) {
            for (String pair : url.substring(query + 1).split("&")) {
                addQuery(changed, pair.startsWith(key) ? null : pair);
            }
        }
        addQuery(changed, key + value);
        return changed.toString();
    }

    private boolean isDeclaredHeader(String name) {
        for (Parameter parameter : plan.parameters()) {
            if (parameter.in() == Location.HEADER && parameter.name().equalsIgnoreCase(name)) {
                return true;
            }
        }
        return false;
    }

    private static Fields cookies(Fields fields, Parameter parameter, String text) {
        String problem = Fields.problem(HttpHeaders.COOKIE, text);
        if (problem != null) {
            throw new InvalidRequestException(parameter.key(), problem);
        }
        return fields.addCookies(text);
    }

    private @Nullable String text(Parameter parameter) {
        JsonNode value = draft.values[parameter.index()];
        // Credentials take the place of a parameter of their name.
        if (value == null
                || (!draft.grants.isEmpty()
                        && draft.grants.stream()
                                .anyMatch(grant -> grant.scheme().fills(parameter)))) {
            return null;
        }
        try {
            return ParameterText.write(
                    parameter, secrets == null ? value : masked(parameter, value, secrets), draft.mapper);
        } catch (IllegalArgumentException unfit) {
            throw new InvalidRequestException(parameter.key(), String.valueOf(unfit.getMessage()));
        }
    }

    static JsonNode masked(Parameter parameter, JsonNode value, Secrets secrets) {
        boolean secret = parameter.in() == Location.COOKIE
                || (parameter.in() == Location.PATH
                        ? secrets.coversMember(parameter.name())
                        : secrets.covers(parameter.name()));
        return secret ? Secrets.maskAll(value) : secrets.mask(value, parameter.schema());
    }

    private @Nullable String undeclared(
            String location, String name, @Nullable Object value, Function<JsonNode, @Nullable String> writer) {
        try {
            Schema any = plan.catalog().schemas().any();
            JsonNode tree = draft.mapper.toTree(value, any);
            return Json.isAbsent(tree)
                    ? null
                    : writer.apply(
                            secrets == null
                                    ? tree
                                    : secrets.covers(name) ? Secrets.maskAll(tree) : secrets.mask(tree, any));
        } catch (IllegalArgumentException unfit) {
            throw new InvalidRequestException(location + name, String.valueOf(unfit.getMessage()));
        }
    }
}
