package dev.openapiclient.validation;

import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** A JSON value in the form that is cheapest to note down in passing: one small object for each, and no maps. */
final class Piece {
    static final int OBJECT = 1;
    static final int ARRAY = 2;
    static final int STRING = 4;
    /** A number that is held as a {@code Long}. */
    static final int INTEGER = 8;
    /** Any other number, held as a {@code Double} or a {@code BigDecimal}. */
    static final int DECIMAL = 16;

    static final int BOOLEAN = 32;
    static final int NULL = 64;
    static final int SCALARS = STRING | INTEGER | DECIMAL | BOOLEAN | NULL;

    final byte kind;
    /** Meaningless unless it is a member. */
    final String name;
    /** What a scalar holds. */
    final Object value;

    @Nullable
    Piece first;

    @Nullable
    Piece next;

    /** How many schemas it was held to. */
    short trials;

    Piece(int kind, String name, Object value) {
        this.kind = (byte) kind;
        this.name = name;
        this.value = value;
    }

    /** @throws Unsure if the tree holds what JSON cannot */
    static Piece of(String name, JsonNode node) {
        // Most values are text, and a test of the class is quicker than asking the node.
        if (node instanceof StringNode text) {
            return new Piece(STRING, name, text.stringValue());
        }
        return switch (node.getNodeType()) {
            case BOOLEAN -> new Piece(BOOLEAN, name, node.booleanValue());
            case NULL -> new Piece(NULL, name, "");
            case NUMBER -> number(name, node);
            case OBJECT -> object(name, node);
            case ARRAY -> array(name, node);
            default -> throw new Unsure();
        };
    }

    @Nullable
    Piece member(String wanted) {
        Piece each = first;
        while (each != null && !each.name.equals(wanted)) {
            each = each.next;
        }
        return each;
    }

    /** Its JSON type, with "number" for an integer too. */
    String type() {
        return switch (kind) {
            case OBJECT -> "object";
            case ARRAY -> "array";
            case STRING -> "string";
            case BOOLEAN -> "boolean";
            case NULL -> "null";
            default -> "number";
        };
    }

    BigDecimal decimal() {
        return value instanceof Long whole
                ? BigDecimal.valueOf(whole)
                : value instanceof Double real ? BigDecimal.valueOf(real) : (BigDecimal) value;
    }

    JsonNode tree() {
        return switch (kind) {
            case OBJECT -> {
                ObjectNode object = Json.NODES.objectNode();
                for (Piece each = first; each != null; each = each.next) {
                    object.set(each.name, each.tree());
                }
                yield object;
            }
            case ARRAY -> {
                ArrayNode array = Json.NODES.arrayNode();
                for (Piece each = first; each != null; each = each.next) {
                    array.add(each.tree());
                }
                yield array;
            }
            case STRING -> Json.NODES.stringNode((String) value);
            case INTEGER -> Json.NODES.numberNode((long) (Long) value);
            case DECIMAL -> Json.NODES.numberNode(decimal());
            case BOOLEAN -> Json.NODES.booleanNode((Boolean) value);
            default -> Json.NODES.nullNode();
        };
    }

    private static Piece number(String name, JsonNode node) {
        if (node.isIntegralNumber() && node.canConvertToLong()) {
            return new Piece(INTEGER, name, node.longValue());
        }
        if (node.isDouble() && Double.isFinite(node.doubleValue())) {
            return new Piece(DECIMAL, name, node.doubleValue());
        }
        if (node.isBigDecimal() || node.isBigInteger()) {
            return new Piece(DECIMAL, name, node.decimalValue());
        }
        throw new Unsure();
    }

    private static Piece object(String name, JsonNode node) {
        Piece object = new Piece(OBJECT, name, "");
        Piece last = null;
        for (Map.Entry<String, JsonNode> member : node.properties()) {
            last = object.append(last, of(member.getKey(), member.getValue()));
        }
        return object;
    }

    private static Piece array(String name, JsonNode node) {
        Piece array = new Piece(ARRAY, name, "");
        Piece last = null;
        for (JsonNode item : node) {
            last = array.append(last, of("", item));
        }
        return array;
    }

    /** Adds a piece after its last one, and returns it. */
    Piece append(@Nullable Piece last, Piece added) {
        if (last == null) {
            first = added;
        } else {
            last.next = added;
        }
        return added;
    }
}
