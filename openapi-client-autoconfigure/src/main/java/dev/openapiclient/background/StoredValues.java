package dev.openapiclient.background;

import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The groups of named values in a row, such as its headers. JSON reads a double back as a decimal, which is spelled
 * differently in a request, so the row also lists its doubles and floats as Java literals, by JSON pointer.
 */
final class StoredValues {
    private static final String LITERALS = "literals";

    private StoredValues() {}

    static void put(ObjectNode members, String group, ObjectNode values) {
        members.set(group, values);
        note(values, Json.step(group), members);
    }

    /** As they are given to a call, to which an empty {@code Optional} means that the name is removed. */
    static Map<String, Object> get(ObjectNode members, String group) {
        Map<String, Object> values = new LinkedHashMap<>();
        members.get(group).properties().forEach(each -> {
            Object value = plain(each.getValue(), Json.step(group) + Json.step(each.getKey()), members.path(LITERALS));
            values.put(each.getKey(), value == null ? Optional.empty() : value);
        });
        return values;
    }

    private static void note(JsonNode value, String pointer, ObjectNode members) {
        if (value.isDouble() || value.isFloat()) {
            members.withObjectProperty(LITERALS).put(pointer, value.numberValue() + (value.isFloat() ? "f" : "d"));
        }
        value.properties().forEach(each -> note(each.getValue(), pointer + Json.step(each.getKey()), members));
        for (int i = 0; value.isArray() && i < value.size(); i++) {
            note(value.get(i), pointer + "/" + i, members);
        }
    }

    private static @Nullable Object plain(JsonNode value, String pointer, JsonNode literals) {
        String literal = Json.text(literals.path(pointer));
        if (literal != null) {
            return literal.endsWith("f") ? (Object) Float.valueOf(literal) : (Object) Double.valueOf(literal);
        }
        if (value.isObject()) {
            Map<String, @Nullable Object> object = new LinkedHashMap<>();
            value.forEachEntry((name, member) -> object.put(name, plain(member, pointer + Json.step(name), literals)));
            return object;
        }
        if (value.isArray()) {
            List<@Nullable Object> items = new ArrayList<>();
            value.forEach(item -> items.add(plain(item, pointer + "/" + items.size(), literals)));
            return items;
        }
        return Json.MAPPER.treeToValue(value, Object.class);
    }
}
