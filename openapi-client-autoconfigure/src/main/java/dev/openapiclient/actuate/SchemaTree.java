package dev.openapiclient.actuate;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** A schema as a tree that the page opens one level at a time, so that its size and its recursion do not matter. */
final class SchemaTree {
    private static final int MOST_VALUES = 300;
    private static final List<String> FLAGS = List.of("readOnly", "writeOnly", "deprecated");
    private static final List<String> LIMITS = List.of(
            "default",
            "minimum",
            "exclusiveMinimum",
            "maximum",
            "exclusiveMaximum",
            "multipleOf",
            "minLength",
            "maxLength",
            "pattern",
            "minItems",
            "maxItems",
            "uniqueItems");

    /** A member, a branch, or the values of a map. */
    private record Child(@Nullable String label, boolean required, Schema schema) {}

    private SchemaTree() {}

    /**
     * The node that the steps lead to, with its children.
     *
     * @param steps for each level, the index of a child
     * @throws IndexOutOfBoundsException if there is no such child
     */
    static Map<String, Object> open(Schema root, List<Integer> steps) {
        Schema schema = root;
        for (int step : steps) {
            schema = children(schema).get(step).schema();
        }
        return node(schema)
                .put(
                        "children",
                        children(schema).stream()
                                .map(child -> node(child.schema())
                                        .put("label", child.label())
                                        .put("required", child.required())
                                        .map())
                                .toList())
                .map();
    }

    private static Members node(Schema declared) {
        Schema schema = unwrapped(declared);
        Schema inner = innermost(schema);
        JsonNode constant = inner.keyword("const");
        List<String> values = (constant.isMissingNode() ? inner.keyword("enum").valueStream() : Stream.of(constant))
                .map(JsonNode::toString)
                .toList();
        List<String> notes = new ArrayList<>();
        if (Json.isTrue(declared.keyword("nullable"))
                || declared.variants().stream()
                        .anyMatch(each -> Json.texts(each.keyword("type")).contains("null"))) {
            notes.add("nullable");
        }
        FLAGS.stream().filter(flag -> Json.isTrue(schema.keyword(flag))).forEach(notes::add);
        LIMITS.stream()
                .filter(limit -> !Json.isAbsent(schema.keyword(limit)))
                .forEach(limit -> notes.add(limit + " "
                        + StringUtils.truncate(
                                Secrets.USUAL
                                        .mask(
                                                schema.keyword(limit),
                                                limit.equals("default") ? schema : schema.schemas.any())
                                        .toString(),
                                80)));
        return new Members()
                .put("type", type(schema, 0))
                .put("name", inner.names().size() > 1 ? inner.name() : null)
                .put("notes", notes)
                .put("values", values.stream().limit(MOST_VALUES).toList())
                .put("moreValues", Math.max(0, values.size() - MOST_VALUES))
                .put(
                        "descriptionHtml",
                        Markdown.html(Json.or(schema.keyword("description"), inner.keyword("description"))))
                .put("opens", !children(schema).isEmpty());
    }

    private static String type(Schema schema, int depth) {
        if (!schema.alternatives().isEmpty() && schema.properties().isEmpty()) {
            return schema.keyword("oneOf").isMissingNode() ? "any of" : "one of";
        }
        if (schema.is("array") && depth < 4) {
            return "array of " + type(unwrapped(schema.items()), depth + 1);
        }
        String types = isNull(schema) ? "null" : schema.types().isEmpty() ? "any" : String.join(" | ", schema.types());
        return schema.format().isEmpty() ? types : types + " (" + schema.format() + ")";
    }

    private static List<Child> children(Schema declared) {
        Schema schema = innermost(unwrapped(declared));
        List<Child> children = new ArrayList<>();
        schema.properties()
                .forEach((name, member) ->
                        children.add(new Child(name, schema.required().contains(name), member)));
        JsonNode others = schema.keyword("additionalProperties");
        if (others.isObject() && !others.isEmpty()) {
            children.add(new Child("*", false, schema.schemas.of(others, "")));
        }
        schema.choices().stream()
                .filter(branch -> !isNull(branch))
                .forEach(branch -> children.add(new Child(null, false, branch)));
        return children;
    }

    /** A list opens straight to the members of its items. */
    private static Schema innermost(Schema schema) {
        Schema inner = schema;
        for (int depth = 0;
                depth < 4 && inner.is("array") && inner.alternatives().isEmpty();
                depth++) {
            inner = unwrapped(inner.items());
        }
        return inner;
    }

    /** A union of one branch, with or without null, is that branch. */
    private static Schema unwrapped(Schema schema) {
        List<Schema> branches =
                schema.alternatives().stream().filter(branch -> !isNull(branch)).toList();
        return branches.size() == 1 ? branches.get(0) : schema;
    }

    private static boolean isNull(Schema schema) {
        return Json.texts(schema.keyword("type")).equals(List.of("null"));
    }
}
