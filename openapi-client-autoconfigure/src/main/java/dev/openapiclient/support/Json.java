package dev.openapiclient.support;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads JSON trees that may hold anything, without rounding a number or failing on a wrong type. */
@Internal
public final class Json {
    public static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    public static final JsonNode MISSING = MissingNode.getInstance();
    public static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private Json() {}

    /** The text of a string, number or boolean; null for anything else. */
    public static @Nullable String text(JsonNode node) {
        return node.isString() || node.isNumber() || node.isBoolean() ? node.asString() : null;
    }

    public static String text(JsonNode node, String otherwise) {
        return requireNonNullElse(text(node), otherwise);
    }

    /** The texts in an array, or the one text of a scalar. */
    public static List<String> texts(JsonNode node) {
        List<String> texts = new ArrayList<>();
        for (JsonNode each : node.isArray() ? node : List.of(node)) {
            String text = text(each);
            if (text != null) {
                texts.add(text);
            }
        }
        return List.copyOf(texts);
    }

    public static boolean isTrue(JsonNode node) {
        return node.isBoolean() ? node.booleanValue() : "true".equalsIgnoreCase(text(node));
    }

    public static boolean isAbsent(JsonNode node) {
        return node.isMissingNode() || node.isNull();
    }

    /** The first of the two that is present. */
    public static JsonNode or(JsonNode first, JsonNode second) {
        return first.isMissingNode() ? second : first;
    }

    /** Equality in which {@code 1}, {@code 1L} and {@code 1.0} are the same number. */
    public static boolean same(JsonNode first, JsonNode second) {
        return first.equals(
                (a, b) -> a.isNumber() && b.isNumber()
                        ? a.decimalValue().compareTo(b.decimalValue())
                        : a.equals(b) ? 0 : 1,
                second);
    }

    /** A member's name as one step of a JSON pointer. */
    public static String step(String name) {
        return "/" + name.replace("~", "~0").replace("/", "~1");
    }

    /** Copies the named members that the source has. */
    public static ObjectNode copy(JsonNode source, ObjectNode target, Collection<String> names) {
        names.stream().filter(source::has).forEach(name -> target.set(name, source.get(name)));
        return target;
    }

    /** A new object with the members of both, in which objects merge and any other value of the second wins. */
    public static JsonNode deepMerge(JsonNode base, JsonNode changes) {
        if (!(base instanceof ObjectNode object) || !changes.isObject()) {
            return changes;
        }
        ObjectNode merged = NODES.objectNode().setAll(object);
        changes.forEachEntry((name, value) -> merged.set(name, deepMerge(base.path(name), value)));
        return merged;
    }
}
