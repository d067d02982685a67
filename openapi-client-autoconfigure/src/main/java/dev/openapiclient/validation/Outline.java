package dev.openapiclient.validation;

import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Patterns;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.LongNode;

/**
 * The plain constraints of a schema, in a form that is cheap to hold values to. It only ever says "surely valid". For
 * anything else, and for every message, the value goes to the full validator.
 */
@Internal
public final class Outline {
    private static final Set<String> KNOWN = Set.of(
            "type",
            "properties",
            "required",
            "additionalProperties",
            "items",
            "minItems",
            "maxItems",
            "minLength",
            "maxLength",
            "pattern",
            "enum",
            "minimum",
            "maximum");
    /** Beyond those, keywords that say nothing about an object or an array. */
    private static final Set<String> FOR_SCALARS = Set.of("format", "exclusiveMinimum", "exclusiveMaximum");

    public final boolean takesObjects;
    final boolean takesArrays;
    /** One bit for each required member. */
    final long required;

    private final JsonNode schema;
    private final Check whole;
    private final Validators validators;
    /** Whether a string, number or boolean can be judged here. */
    private final boolean plain;

    private final boolean strings;
    private final boolean integers;
    private final boolean decimals;
    private final boolean booleans;
    private final int minLength;
    private final int maxLength;
    private final int minItems;
    private final int maxItems;
    private final long leastInteger;
    private final long mostInteger;
    private final @Nullable BigDecimal minimum;
    private final @Nullable BigDecimal maximum;
    private final @Nullable Set<String> allowed;
    private final @Nullable Predicate<String> pattern;
    private final Map<String, Member> members = new HashMap<>();
    private final Member additional;
    private final Member items;

    /** A member or item, whose outline is made when it is first met, since schemas may hold themselves. */
    final class Member {
        final long bit;
        final boolean declared;

        private final JsonNode node;
        private @Nullable Outline outline;

        Member(JsonNode node, long bit) {
            this.node = node.isMissingNode() ? BooleanNode.TRUE : node;
            this.declared = !node.isMissingNode();
            this.bit = bit;
        }

        Outline outline() {
            // An outline's own fields are final, so a race only makes one twice.
            Outline known = outline;
            if (known == null) {
                outline = known = validators.of(node).outline();
            }
            return known;
        }
    }

    /** The quick check of a schema. */
    public static Outline of(Schema schema, Direction direction) {
        return Check.of(schema, direction).outline();
    }

    Outline(JsonNode schema, Check whole, Validators validators, Patterns patterns) {
        this.schema = schema;
        this.whole = whole;
        this.validators = validators;
        List<String> types = Json.texts(schema.path("type"));
        List<String> names = Json.texts(schema.path("required"));
        Predicate<String> takes =
                type -> !schema.equals(BooleanNode.FALSE) && (types.isEmpty() || types.contains(type));
        boolean containers = !schema.has("enum")
                && schema.propertyNames().stream().allMatch(name -> KNOWN.contains(name) || FOR_SCALARS.contains(name));
        this.takesObjects = containers && takes.test("object") && names.size() < Long.SIZE;
        this.takesArrays = containers && takes.test("array");
        this.plain = KNOWN.containsAll(schema.propertyNames())
                && schema.path("enum").valueStream().allMatch(value -> value.isString() || value.isNull());
        this.strings = takes.test("string");
        this.decimals = takes.test("number") && !schema.has("enum");
        this.integers = decimals || (takes.test("integer") && !schema.has("enum"));
        this.booleans = takes.test("boolean") && !schema.has("enum");
        this.minLength = schema.path("minLength").asInt(0);
        this.maxLength = schema.path("maxLength").asInt(Integer.MAX_VALUE);
        this.minItems = schema.path("minItems").asInt(0);
        this.maxItems = schema.path("maxItems").asInt(Integer.MAX_VALUE);
        this.minimum = schema.has("minimum") ? schema.get("minimum").decimalValue() : null;
        this.maximum = schema.has("maximum") ? schema.get("maximum").decimalValue() : null;
        this.leastInteger = minimum == null ? Long.MIN_VALUE : clamp(minimum, RoundingMode.CEILING);
        this.mostInteger = maximum == null ? Long.MAX_VALUE : clamp(maximum, RoundingMode.FLOOR);
        this.allowed = schema.has("enum") ? new HashSet<>(Json.texts(schema.get("enum"))) : null;
        this.pattern =
                schema.has("pattern") ? patterns.matcher(schema.get("pattern").stringValue()) : null;
        this.additional = new Member(schema.path("additionalProperties"), 0);
        this.items = new Member(schema.path("items"), 0);
        // Interned, as the names that Jackson writes are, so that a look-up ends at comparing references.
        Stream.concat(names.stream(), schema.path("properties").propertyNames().stream())
                .forEach(name -> members.put(
                        name.intern(),
                        new Member(
                                Json.or(schema.path("properties").path(name), schema.path("additionalProperties")),
                                names.contains(name) ? 1L << names.indexOf(name) : 0)));
        this.required =
                members.values().stream().mapToLong(member -> member.bit).reduce(0, (a, b) -> a | b);
    }

    Member member(String name) {
        return members.getOrDefault(name, additional);
    }

    Outline items() {
        return items.outline();
    }

    boolean takesSize(int size) {
        return size >= minItems && size <= maxItems;
    }

    boolean accepts(String text) {
        if (!plain) {
            return whole.passes(Json.NODES.stringNode(text));
        }
        // A length counts code points, of which there are at least half as many as chars.
        boolean length = (text.length() <= maxLength && text.length() / 2 >= minLength)
                || isWithin(text.codePointCount(0, text.length()));
        return strings
                && length
                && (allowed == null || allowed.contains(text))
                && (pattern == null || pattern.test(text));
    }

    boolean accepts(long number) {
        return (plain && number != Long.MIN_VALUE && number != Long.MAX_VALUE)
                ? integers && number >= leastInteger && number <= mostInteger
                : whole.passes(LongNode.valueOf(number));
    }

    boolean accepts(BigDecimal number) {
        return plain
                ? decimals
                        && (minimum == null || number.compareTo(minimum) >= 0)
                        && (maximum == null || number.compareTo(maximum) <= 0)
                : whole.passes(DecimalNode.valueOf(number));
    }

    boolean accepts(boolean flag) {
        return plain ? booleans : whole.passes(BooleanNode.valueOf(flag));
    }

    boolean acceptsNull() {
        return (plain && allowed == null)
                ? !schema.equals(BooleanNode.FALSE)
                        && (!schema.has("type")
                                || Json.texts(schema.get("type")).contains("null"))
                : whole.passes(Json.NODES.nullNode());
    }

    boolean accepts(JsonNode value) {
        if (value.isObject()) {
            long seen = 0;
            for (Map.Entry<String, JsonNode> entry : value.properties()) {
                Member member = member(entry.getKey());
                if (!takesObjects || !member.outline().accepts(entry.getValue())) {
                    return false;
                }
                seen |= member.bit;
            }
            return takesObjects && seen == required;
        }
        if (value.isArray()) {
            return takesArrays
                    && takesSize(value.size())
                    && value.valueStream().allMatch(item -> items().accepts(item));
        }
        return switch (value.getNodeType()) {
            case STRING -> accepts(value.stringValue());
            case NUMBER ->
                value.isBigDecimal()
                        ? accepts(value.decimalValue())
                        : (value.isInt() || value.isLong()) && accepts(value.longValue());
            case BOOLEAN -> accepts(value.booleanValue());
            case NULL -> acceptsNull();
            default -> false;
        };
    }

    private boolean isWithin(int length) {
        return length >= minLength && length <= maxLength;
    }

    private static long clamp(BigDecimal bound, RoundingMode rounding) {
        return bound.max(BigDecimal.valueOf(Long.MIN_VALUE))
                .min(BigDecimal.valueOf(Long.MAX_VALUE))
                .setScale(0, rounding)
                .longValue();
    }
}
