package dev.openapiclient.request;

import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Style;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Percent;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** Writes {@code application/x-www-form-urlencoded}, by the media type's encoding objects. */
final class FormWriter {
    private FormWriter() {}

    static String write(JsonNode value, Content content) {
        if (!value.isObject()) {
            throw new IllegalArgumentException("must be a map or an object, to be written as a form");
        }
        StringJoiner pairs = new StringJoiner("&");
        for (String name : content.schema().inOrder(value)) {
            JsonNode member = value.get(name);
            JsonNode encoding = content.node().path("encoding").path(name);
            if (hasStyle(encoding) && !member.isNull()) {
                Percent percent = Json.isTrue(encoding.path("allowReserved")) ? Percent.RESERVED_QUERY : Percent.FORM;
                Optional.ofNullable(Style.query(name, encoding, percent::encode).write(member))
                        .ifPresent(pairs::add);
                continue;
            }
            MediaType type = MediaTypes.parse(Json.text(encoding.path("contentType")));
            for (JsonNode item : items(member)) {
                pairs.add(Percent.FORM.encode(name) + "="
                        + Percent.FORM.encode(
                                type != null && MediaTypes.isJson(type) ? item.toString() : Style.text(item)));
            }
        }
        return pairs.toString();
    }

    /** OpenAPI: if any of these is set, the member is written as a query parameter would be. */
    static boolean hasStyle(JsonNode encoding) {
        return encoding.has("style") || encoding.has("explode") || encoding.has("allowReserved");
    }

    /** An array repeats its name for each item. A form has no null. */
    static List<JsonNode> items(JsonNode member) {
        return (member.isArray() ? member.valueStream() : Stream.of(member))
                .filter(item -> !item.isNull())
                .toList();
    }
}
