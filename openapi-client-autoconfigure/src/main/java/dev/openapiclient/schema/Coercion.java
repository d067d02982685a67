package dev.openapiclient.schema;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BigIntegerNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Turns text into the number or boolean that a schema asks for. What does not fit stays, for validation to report. */
@Internal
public final class Coercion {
    private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9]{1,400}(\\.[0-9]{1,400})?([eE][-+]?[0-9]{1,3})?");

    private Coercion() {}

    /**
     * Coerces a value that is written as text anyway, as in a URL, a form or XML. There a number also serves as a
     * string, and one value as an array of one.
     */
    public static JsonNode textual(JsonNode value, Schema schema) {
        return coerce(value, schema, true);
    }

    /** Coerces text only. */
    public static JsonNode fromText(JsonNode value, Schema schema) {
        return coerce(value, schema, false);
    }

    /** A string, number or boolean as it is written in a URL: a decimal keeps its digits and gets no exponent. */
    public static String text(JsonNode scalar) {
        if (scalar instanceof StringNode text) {
            return text.stringValue();
        }
        if (scalar.isFloatingPointNumber()) {
            BigDecimal exact = scalar.isBigDecimal()
                    ? scalar.decimalValue()
                    : new BigDecimal(scalar.asString()).stripTrailingZeros();
            return Math.abs((long) exact.scale()) > 9999 ? exact.toString() : exact.toPlainString();
        }
        return Json.text(scalar, "");
    }

    private static JsonNode coerce(JsonNode value, Schema schema, boolean textual) {
        // What needs no change is not copied, and that is nearly everything.
        if (value instanceof ObjectNode given) {
            ObjectNode object = given;
            for (Map.Entry<String, JsonNode> member : given.properties()) {
                JsonNode coerced = coerce(member.getValue(), schema.property(member.getKey()), textual);
                if (coerced != member.getValue()) {
                    object = object == given ? Json.NODES.objectNode().setAll(given) : object;
                    object.set(member.getKey(), coerced);
                }
            }
            return object;
        }
        if (value.isArray()) {
            ArrayNode array = Json.NODES.arrayNode(value.size());
            value.forEach(item -> array.add(coerce(item, schema.item(array.size()), textual)));
            return array;
        }
        if (schema.roots.isEmpty() || (value instanceof StringNode && schema.isText())) {
            return value;
        }
        if (textual && schema.is("array") && !Json.isAbsent(value)) {
            return Json.NODES.arrayNode().add(scalar(value, schema.items().types(), true));
        }
        Set<String> types = schema.types();
        JsonNode coerced = scalar(value, types, textual);
        if (value.isString() && coerced == value && types.size() != 1 && !schema.roots.isEmpty()) {
            // Where text is one of several types, as in "auto" or 7, it is a number only if it is no allowed text.
            JsonNode other = scalar(value, Set.of("number", "boolean"), false);
            return other != value
                            && !schema.accepts(value, Direction.REQUEST)
                            && schema.accepts(other, Direction.REQUEST)
                    ? other
                    : value;
        }
        return coerced;
    }

    public static JsonNode scalar(JsonNode value, Set<String> types, boolean toText) {
        if (value.isString()) {
            if (types.contains("string")) {
                return value;
            }
            String text = value.stringValue();
            if ((types.contains("integer") || types.contains("number"))
                    && NUMBER.matcher(text).matches()) {
                BigDecimal number = new BigDecimal(text);
                boolean whole = number.scale() == 0
                        || (!types.contains("number")
                                && number.stripTrailingZeros().scale() <= 0);
                return whole ? integer(number.toBigInteger()) : DecimalNode.valueOf(number);
            }
            boolean flag =
                    types.contains("boolean") && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"));
            return flag ? BooleanNode.valueOf(text.equalsIgnoreCase("true")) : value;
        }
        if (value.isFloatingPointNumber()
                && types.contains("integer")
                && !types.contains("number")
                && value.canConvertToExactIntegral()
                && value.canConvertToLong()) {
            return integer(value.decimalValue().toBigInteger());
        }
        boolean asText = toText
                && (value.isNumber() || value.isBoolean())
                && types.contains("string")
                && types.stream().noneMatch(type -> has(value, type));
        return asText ? Json.NODES.stringNode(text(value)) : value;
    }

    public static JsonNode integer(BigInteger value) {
        return value.bitLength() < 32
                ? IntNode.valueOf(value.intValue())
                : value.bitLength() < 64 ? LongNode.valueOf(value.longValue()) : BigIntegerNode.valueOf(value);
    }

    /** The JSON type of a value, with "number" for an integer too. */
    public static String typeOf(JsonNode value) {
        return switch (value.getNodeType()) {
            case OBJECT -> "object";
            case ARRAY -> "array";
            case NUMBER -> "number";
            case BOOLEAN -> "boolean";
            case NULL, MISSING -> "null";
            default -> "string";
        };
    }

    public static boolean has(JsonNode value, String type) {
        return switch (type) {
            case "string" -> value.isString();
            case "integer" -> value.isNumber() && value.canConvertToExactIntegral();
            case "number" -> value.isNumber();
            case "boolean" -> value.isBoolean();
            case "array" -> value.isArray();
            case "object" -> value.isObject();
            default -> value.isNull();
        };
    }
}
