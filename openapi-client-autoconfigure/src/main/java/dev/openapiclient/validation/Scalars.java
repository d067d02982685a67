package dev.openapiclient.validation;

import dev.openapiclient.schema.Patterns;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What an outline asks of a string, number, boolean or null, apart from its type. */
final class Scalars {
    static final List<String> KEYWORDS = List.of(
            "enum",
            "minLength",
            "maxLength",
            "pattern",
            "format",
            "minimum",
            "maximum",
            "exclusiveMinimum",
            "exclusiveMaximum");

    /** Whether it asks nothing. */
    final boolean silent;

    private final Check whole;
    private final @Nullable Set<Object> allowed;
    private final boolean allowsNull;
    private final int minLength;
    private final int maxLength;
    private final @Nullable Predicate<String> pattern;
    private final @Nullable Predicate<String> format;
    private final @Nullable BigDecimal minimum;
    private final @Nullable BigDecimal maximum;
    private final @Nullable BigDecimal above;
    private final @Nullable BigDecimal below;
    /** A number between these two is within all bounds, however they were rounded. */
    private final double low;

    private final double high;

    Scalars(JsonNode schema, Check whole, Patterns patterns) {
        this.whole = whole;
        this.silent = KEYWORDS.stream().noneMatch(schema::has);
        this.allowed = schema.has("enum") ? allowed(schema.get("enum")) : null;
        this.allowsNull = allowed == null || schema.get("enum").valueStream().anyMatch(JsonNode::isNull);
        this.minLength = schema.path("minLength").asInt(0);
        this.maxLength = schema.path("maxLength").asInt(Integer.MAX_VALUE);
        this.pattern =
                schema.has("pattern") ? patterns.matcher(schema.get("pattern").stringValue()) : null;
        this.format = schema.has("format") ? PlainFormats.of(Json.text(schema.get("format"), "")) : null;
        this.minimum = bound(schema, "minimum");
        this.maximum = bound(schema, "maximum");
        this.above = bound(schema, "exclusiveMinimum");
        this.below = bound(schema, "exclusiveMaximum");
        this.low = Math.max(rounded(minimum, Double.NEGATIVE_INFINITY), rounded(above, Double.NEGATIVE_INFINITY));
        this.high = Math.min(rounded(maximum, Double.POSITIVE_INFINITY), rounded(below, Double.POSITIVE_INFINITY));
    }

    boolean accept(Piece scalar) {
        if (silent) {
            return true;
        }
        if (scalar.kind == Piece.NULL) {
            return allowsNull;
        }
        if (allowed != null && !allowed.contains(scalar.value)) {
            return false;
        }
        return scalar.value instanceof String text
                ? accept(text)
                : !(scalar.value instanceof Number number) || isWithinBounds(number.doubleValue(), scalar);
    }

    private boolean accept(String text) {
        // A length counts code points, of which there are at least half as many as chars.
        boolean length = (text.length() <= maxLength && text.length() / 2 >= minLength)
                || hasLength(text.codePointCount(0, text.length()));
        return length
                && (pattern == null || pattern.test(text))
                && (format == null || format.test(text) || whole.passes(Json.NODES.stringNode(text)));
    }

    private boolean hasLength(int length) {
        return length >= minLength && length <= maxLength;
    }

    private boolean isWithinBounds(double rounded, Piece scalar) {
        if (rounded > low && rounded < high) {
            return true;
        }
        BigDecimal exact = scalar.decimal();
        return (minimum == null || exact.compareTo(minimum) >= 0)
                && (maximum == null || exact.compareTo(maximum) <= 0)
                && (above == null || exact.compareTo(above) > 0)
                && (below == null || exact.compareTo(below) < 0);
    }

    /** The listed values as pieces hold them. A decimal is not looked up here. */
    private static Set<Object> allowed(JsonNode listed) {
        Set<Object> allowed = new HashSet<>();
        for (JsonNode value : listed) {
            if (value.isString() || value.isBoolean()) {
                allowed.add(value.isString() ? value.stringValue() : value.booleanValue());
            } else if (value.isNumber() && value.canConvertToExactIntegral() && value.canConvertToLong()) {
                allowed.add(value.longValue());
            }
        }
        return Set.copyOf(allowed);
    }

    private static @Nullable BigDecimal bound(JsonNode schema, String keyword) {
        return schema.has(keyword) ? schema.get(keyword).decimalValue() : null;
    }

    private static double rounded(@Nullable BigDecimal bound, double otherwise) {
        return bound == null ? otherwise : bound.doubleValue();
    }
}
