package dev.openapiclient.mapping;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Values;
import dev.openapiclient.support.Json;
import java.io.File;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpEntity;
import org.springframework.http.codec.multipart.Part;
import org.springframework.util.MultiValueMap;
import org.springframework.web.multipart.MultipartFile;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Turns a Java value into the JSON that a schema means by it. Files, resources, byte streams and byte arrays that
 * the schema does not call base64 stay as they are, in POJO nodes.
 */
final class JavaValues {
    private static final int DEEPEST = 400;

    private final ObjectMapper mapper;

    JavaValues(ObjectMapper mapper) {
        this.mapper = mapper;
    }

    /** Whether the value is content to be sent as it is. */
    static boolean isContent(@Nullable Object value) {
        return value instanceof Path
                || value instanceof File
                || value instanceof Resource
                || value instanceof Publisher<?>
                || value instanceof InputStream
                || value instanceof MultipartFile
                || value instanceof Part
                || value instanceof HttpEntity<?>;
    }

    /** A missing node for an empty {@link Optional}. */
    JsonNode toTree(@Nullable Object value, Schema schema, int depth) {
        if (value instanceof String text) {
            return Json.NODES.stringNode(text);
        }
        if (value instanceof Integer number) {
            return IntNode.valueOf(number);
        }
        if (value instanceof Long number) {
            return LongNode.valueOf(number);
        }
        if (value instanceof Boolean flag) {
            return BooleanNode.valueOf(flag);
        }
        if (value == null) {
            return Json.NODES.nullNode();
        }
        if (depth > DEEPEST) {
            throw new IllegalArgumentException("holds itself, or nests deeper than " + DEEPEST + " levels");
        }
        if (value instanceof Map<?, ?> map) {
            ObjectNode object = Json.NODES.objectNode();
            map.forEach((key, member) -> {
                String name = key instanceof String text
                        ? text
                        : Json.text(toTree(key, schema.schemas.any(), depth + 1), String.valueOf(key));
                Schema property = schema.property(name);
                // Spring's forms and parts hold each value in a list, whether or not it is one.
                Object meant = map instanceof MultiValueMap<?, ?>
                                && member instanceof List<?> list
                                && list.size() == 1
                                && !property.is("array")
                        ? list.get(0)
                        : member;
                JsonNode node = toTree(meant, property, depth + 1);
                if (!node.isMissingNode()) {
                    object.set(name, node);
                }
            });
            return object;
        }
        if (value instanceof Collection<?> || value instanceof Object[]) {
            ArrayNode array = Json.NODES.arrayNode();
            for (Object item : value instanceof Collection<?> items ? items : Arrays.asList((Object[]) value)) {
                JsonNode node = toTree(item, schema.item(array.size()), depth + 1);
                array.add(node.isMissingNode() ? Json.NODES.nullNode() : node);
            }
            return array;
        }
        if (value instanceof Optional<?> optional) {
            return optional.isPresent() ? toTree(optional.get(), schema, depth + 1) : Json.MISSING;
        }
        return other(value, schema);
    }

    private JsonNode other(Object value, Schema schema) {
        if (value instanceof Model model) {
            return Values.dataOf(model);
        }
        if (value instanceof JsonNode node) {
            return fit(node.deepCopy(), schema, false);
        }
        if (value instanceof BigDecimal number) {
            return DecimalNode.valueOf(number);
        }
        if (value instanceof byte[] bytes) {
            return bytes(bytes, schema);
        }
        if (isContent(value)) {
            return Json.NODES.pojoNode(value);
        }
        JsonNode time = time(value, schema);
        return time != null ? time : fit(mapper.valueToTree(value), schema, true);
    }

    /** Fits a tree to the schema, in place. */
    private JsonNode fit(JsonNode node, Schema schema, boolean fromClass) {
        if (node instanceof ObjectNode object) {
            for (Iterator<Map.Entry<String, JsonNode>> members =
                            object.properties().iterator();
                    members.hasNext(); ) {
                Map.Entry<String, JsonNode> member = members.next();
                JsonNode value = member.getValue();
                if (fromClass && value.isNull() && !takesNull(schema, member.getKey())) {
                    // A class cannot leave a member out, so there null means absent unless the schema gives it a
                    // meaning.
                    members.remove();
                } else if (!value.isIntegralNumber()
                        && !value.isBoolean()
                        && (!value.isString() || (fromClass && looksLikeTime(value)))) {
                    member.setValue(fit(value, schema.property(member.getKey()), fromClass));
                }
            }
        } else if (node instanceof ArrayNode array) {
            for (int i = 0; i < array.size(); i++) {
                array.set(i, fit(array.get(i), schema.item(i), fromClass));
            }
        } else if (node.isBinary()) {
            return bytes(node.binaryValue(), schema);
        } else if (node.isFloat() || node.isDouble()) {
            if (!Double.isFinite(node.doubleValue())) {
                throw new IllegalArgumentException("is or holds NaN or infinity, which JSON does not have");
            }
            // A float widened to a double gains digits that its caller never wrote.
            return node.isFloat() ? DecimalNode.valueOf(new BigDecimal(node.asString())) : node;
        } else if (fromClass && looksLikeTime(node)) {
            return refitTime(node, schema);
        }
        return node;
    }

    private static boolean takesNull(Schema object, String name) {
        Schema member = object.property(name);
        return member.roots.isEmpty()
                ? object.properties().isEmpty()
                : member.accepts(Json.NODES.nullNode(), Direction.REQUEST);
    }

    private static boolean looksLikeTime(JsonNode node) {
        String text = node.isString() ? node.stringValue() : "";
        return text.length() >= 17 && text.charAt(10) == 'T' && text.charAt(4) == '-';
    }

    private static JsonNode refitTime(JsonNode text, Schema schema) {
        boolean differs = schema.format().equals("date")
                || schema.format().equals("unix-time")
                || (schema.format().equals("date-time") && text.stringValue().endsWith("]"));
        try {
            return differs ? requireNonNullElse(time(ZonedDateTime.parse(text.stringValue()), schema), text) : text;
        } catch (DateTimeParseException notTime) {
            return text;
        }
    }

    private static JsonNode bytes(byte[] bytes, Schema schema) {
        String encoding = Json.text(schema.keyword("contentEncoding"), schema.format());
        if (encoding.equals("base64url")) {
            return Json.NODES.stringNode(Base64.getUrlEncoder().encodeToString(bytes));
        }
        return encoding.equals("byte") || encoding.equals("base64")
                ? Json.NODES.stringNode(Base64.getEncoder().encodeToString(bytes))
                : Json.NODES.pojoNode(bytes);
    }

    private static @Nullable JsonNode time(Object value, Schema schema) {
        if (value instanceof LocalDate date) {
            return Json.NODES.stringNode(date.toString());
        }
        OffsetDateTime time = value instanceof OffsetDateTime given
                ? given
                : value instanceof ZonedDateTime zoned
                        ? zoned.toOffsetDateTime()
                        : value instanceof Instant instant ? instant.atOffset(ZoneOffset.UTC) : null;
        if (time == null) {
            return value instanceof LocalDateTime local && schema.format().equals("date")
                    ? time(local.toLocalDate(), schema)
                    : null;
        }
        return switch (schema.format()) {
            case "unix-time" -> LongNode.valueOf(time.toEpochSecond());
            case "date" -> Json.NODES.stringNode(time.toLocalDate().toString());
            case "http-date", "date-time-rfc1123" ->
                Json.NODES.stringNode(DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
                        .format(time.withOffsetSameInstant(ZoneOffset.UTC)));
            default -> Json.NODES.stringNode(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time));
        };
    }
}
