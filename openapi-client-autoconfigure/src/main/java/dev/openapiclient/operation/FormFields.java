package dev.openapiclient.operation;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Percent;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** What the schema and the encoding objects of a form say of each member, digested once. */
@Internal
public final class FormFields {
    private final Map<String, Field> declared = new HashMap<>();

    /**
     * One member.
     *
     * @param name its name in the value
     * @param encodedName its name on the wire
     * @param rank its place among the members that the schema declares; the others come last
     * @param style null unless it is written as a query parameter would be
     * @param json whether even a plain value is written as JSON
     */
    public record Field(
            String name,
            String encodedName,
            int rank,
            @Nullable Style style,
            boolean json) {}

    FormFields(Schema schema, JsonNode encodings) {
        schema.memberNames().forEach(name -> declared.put(name, field(name, declared.size(), encodings.path(name))));
        encodings.forEachEntry(
                (name, encoding) -> declared.putIfAbsent(name, field(name, Integer.MAX_VALUE, encoding)));
    }

    public Field named(String name) {
        Field field = declared.get(name);
        return field != null ? field : field(name, Integer.MAX_VALUE, Json.MISSING);
    }

    /** OpenAPI: if any of these is set, the member is written as a query parameter would be. */
    public static boolean hasStyle(JsonNode encoding) {
        return encoding.has("style") || encoding.has("explode") || encoding.has("allowReserved");
    }

    private static Field field(String name, int rank, JsonNode encoding) {
        Percent percent = Json.isTrue(encoding.path("allowReserved")) ? Percent.RESERVED_QUERY : Percent.FORM;
        MediaType type = MediaTypes.parse(Json.text(encoding.path("contentType")));
        return new Field(
                name,
                Percent.FORM.encode(name),
                rank,
                hasStyle(encoding) ? Style.query(name, encoding, percent::encode) : null,
                type != null && MediaTypes.isJson(type));
    }
}
