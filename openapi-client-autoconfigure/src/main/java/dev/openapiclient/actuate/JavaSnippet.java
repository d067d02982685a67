package dev.openapiclient.actuate;

import dev.openapiclient.operation.Style;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Payload;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes the Java call that makes a request. */
final class JavaSnippet {
    private static final String INDENT = "    ";

    private JavaSnippet() {}

    static String of(String client, ApiRequest request, Map<String, JsonNode> params, JsonNode data) {
        String field = StringUtils.uncapitalize(Names.pascal(client));
        StringJoiner call = new StringJoiner("\n" + INDENT)
                .add((field.matches("\\p{L}.*") ? field : "client") + ".operation("
                        + quote(request.plan().catalog().asDeclared(request.operation())) + ")");
        params.forEach((name, value) -> call.add(".param(" + quote(name) + ", " + literal(value, INDENT) + ")"));
        Payload payload = request.payload();
        if (payload != null) {
            MediaType type = payload.type();
            if (!request.plan().body().contents().get(0).type().equalsTypeAndSubtype(type)) {
                call.add(".contentType(MediaType.valueOf(" + quote(type.getType() + "/" + type.getSubtype()) + "))");
            }
            call.add(".body(" + (data.isMissingNode() ? "Path.of(\"body\")" : literal(data, INDENT)) + ")");
        }
        return call.add(".blocking()").add(".execute();").toString();
    }

    /** The data, with a note in the place of each file. */
    static JsonNode withoutContent(JsonNode data) {
        if (data.isArray()) {
            return Json.NODES
                    .arrayNode()
                    .addAll(data.valueStream().map(JavaSnippet::withoutContent).toList());
        }
        if (!data.isObject()) {
            return data.isPojo() ? Json.NODES.stringNode("<file>") : data;
        }
        ObjectNode object = Json.NODES.objectNode();
        data.forEachEntry((name, member) -> object.set(name, withoutContent(member)));
        return object;
    }

    private static String literal(JsonNode value, String indent) {
        String inner = indent + INDENT;
        if (value.isArray()) {
            return list(
                    "List.of(",
                    value.valueStream().map(item -> literal(item, inner)).toList(),
                    inner);
        }
        if (value.isObject()) {
            boolean few = value.size() <= 10;
            return list(
                    few ? "Map.of(" : "Map.ofEntries(",
                    value.properties().stream()
                            .map(member -> quote(member.getKey()) + ", " + literal(member.getValue(), inner))
                            .map(pair -> few ? pair : "Map.entry(" + pair + ")")
                            .toList(),
                    inner);
        }
        if (value.isNumber()) {
            return !value.isIntegralNumber() || !value.canConvertToLong()
                    ? "new BigDecimal(\"" + value + "\")"
                    : value + (value.canConvertToInt() ? "" : "L");
        }
        // Map.of and List.of take no null.
        return value.isNull()
                ? "NullNode.getInstance()"
                : value.isBoolean() ? value.toString() : quote(Style.text(value));
    }

    private static String list(String start, List<String> items, String indent) {
        String line = String.join(", ", items);
        return start + (line.length() <= 48 ? line : "\n" + indent + String.join(",\n" + indent, items)) + ")";
    }

    /** A JSON string is a Java string too: the characters that Java would misread as Unicode escapes get short ones. */
    private static String quote(String text) {
        return Json.NODES.stringNode(text).toString();
    }
}
