package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.openapiclient.codec.Trees;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Percent;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** One parameter's value as text in its location. Its methods throw {@link IllegalArgumentException} if there is none. */
final class ParameterText {
    private ParameterText() {}

    /** The value that the parameter's schema judges. */
    static JsonNode understand(Parameter parameter, JsonNode value) {
        Content content = parameter.content();
        if (content == null || !MediaTypes.isJson(content.type())) {
            return Coercion.textual(value, parameter.schema());
        }
        boolean readyMade = value.isString()
                && !parameter.schema().types().isEmpty()
                && !parameter.schema().types().contains("string");
        return readyMade ? Trees.json(value.stringValue().getBytes(UTF_8), MediaType.APPLICATION_JSON) : value;
    }

    /** Null if the value adds nothing to the request. */
    static @Nullable String write(Parameter parameter, JsonNode value, ValueMapper mapper) {
        Content content = parameter.content();
        String text =
                content == null ? parameter.style().write(value) : writeContent(parameter, content, value, mapper);
        // The members of such an object are parameters of their own, and each may be optional.
        boolean members = value.isObject() && (parameter.in() == Location.QUERY || parameter.in() == Location.COOKIE);
        if (text == null && parameter.required() && !members) {
            throw new IllegalArgumentException("is required, and an empty list or object sends nothing");
        }
        if (text != null && parameter.segment()) {
            checkSegments(text);
        }
        return text;
    }

    private static @Nullable String writeContent(
            Parameter parameter, Content content, JsonNode value, ValueMapper mapper) {
        if (MediaTypes.isForm(content.type()) && parameter.in() == Location.QUERYSTRING) {
            String query =
                    value.isString() ? Percent.QUERY.encode(value.stringValue()) : FormWriter.write(value, content);
            return query.isEmpty() ? null : query;
        }
        MediaType type = value.isContainer() && !BodySyntax.isStructured(content.type())
                ? MediaType.APPLICATION_JSON
                : content.type();
        String text = Trees.text(
                requireNonNull(
                        new BodySyntax(mapper).write(value, content, type).bytes()),
                type);
        if (parameter.in() == Location.HEADER && MediaTypes.isJson(type)) {
            // JSON has escapes for what a header cannot carry.
            return text.chars()
                    .mapToObj(c -> c > '~' ? String.format("\\u%04x", c) : Character.toString(c))
                    .collect(Collectors.joining());
        }
        return parameter.in() == Location.QUERYSTRING
                ? Percent.STRICT.encode(text)
                : parameter.style().write(Json.NODES.stringNode(text));
    }

    // Servers and proxies fold such segments away, and the request would reach another endpoint.
    private static void checkSegments(String text) {
        if (text.isEmpty() || text.charAt(0) == '.' || text.charAt(0) == '%' || text.indexOf('/') >= 0) {
            for (String segment : text.equals("/") ? new String[] {""} : text.split("/")) {
                if (segment.matches("(?i)(\\.|%2E){0,2}")) {
                    throw new IllegalArgumentException(
                            "is or has an empty, '.' or '..' segment, which would reach another endpoint");
                }
            }
        }
    }
}
