package dev.openapiclient.background;

import dev.openapiclient.codec.Trees;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * The bytes of a row: a JSON object, format 1. Every later release must read it, so add members and never change one.
 * What a listing shows is written first and the body last, so that a listing need fetch only a row's start.
 */
final class RowFormat {
    static final int FORMAT = 1;

    private static final List<String> SUMMARY = List.of("format", "client", "operation", "queue", "attempt", "reason");
    private static final Set<String> TEXTS = Set.of("client", "operation", "queue");
    private static final Set<String> OBJECTS = Set.of("arguments", "params", "headers", "query");
    /** What could be written can be read, however long it is. */
    private static final JsonMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(Integer.MAX_VALUE)
                            .maxNameLength(Integer.MAX_VALUE)
                            .maxNumberLength(Integer.MAX_VALUE)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private RowFormat() {}

    /** A row that a later release wrote, and can read. */
    static final class LaterFormat extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        LaterFormat(JsonNode format) {
            super("it has format " + format + ", from a later release");
        }
    }

    /** @throws IllegalArgumentException if the bytes are not this format */
    static StoredCall read(byte[] data) {
        ObjectNode members = Json.NODES.objectNode();
        StoredBody body = null;
        try (JsonParser parser = JSON.createParser(data)) {
            for (String name = firstName(parser); name != null; name = parser.nextName()) {
                if (parser.nextToken() == JsonToken.START_OBJECT && name.equals("body")) {
                    body = readBody(parser);
                } else {
                    members.set(name, JSON.readTree(parser));
                    rejectLater(members);
                }
            }
        } catch (JacksonException malformed) {
            throw new IllegalArgumentException(Trees.describe(malformed));
        }
        requireSummary(members);
        OBJECTS.forEach(name -> require(name, members.path(name).isObject()));
        require("handlers", members.path("handlers").isArray());
        return new StoredCall(members, body);
    }

    /**
     * What a listing shows of a call.
     *
     * @param data a row, its start, or its summary
     * @throws IllegalArgumentException if the bytes are not this format, or end too soon
     */
    static StoredCall readSummary(byte[] data) {
        ObjectNode members = Json.NODES.objectNode();
        try (JsonParser parser = JSON.createParser(data)) {
            for (String name = firstName(parser); name != null; name = parser.nextName()) {
                // The first release wrote the attempt after the arguments and the body.
                if (name.equals("arguments") && members.has("attempt")) {
                    break;
                }
                parser.nextToken();
                if (SUMMARY.contains(name)) {
                    members.set(name, JSON.readTree(parser));
                    rejectLater(members);
                } else {
                    parser.skipChildren();
                }
            }
        } catch (JacksonException malformed) {
            throw new IllegalArgumentException(Trees.describe(malformed));
        }
        requireSummary(members);
        return new StoredCall(members, null);
    }

    static byte[] write(StoredCall call) {
        ObjectNode members = call.members();
        StoredBody body = call.body();
        int room = 1024 + (body == null || body.bytes() == null ? 0 : body.bytes().length / 3 * 4);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(room);
        try (JsonGenerator out = JSON.createGenerator(bytes)) {
            out.writeStartObject();
            Stream.concat(SUMMARY.stream(), members.propertyNames().stream())
                    .distinct()
                    .filter(members::hasNonNull)
                    .forEach(name -> out.writeName(name).writeTree(members.get(name)));
            if (body != null) {
                writeBody(body, out);
            }
            out.writeEndObject();
        }
        return bytes.toByteArray();
    }

    private static void writeBody(StoredBody body, JsonGenerator out) {
        out.writeObjectPropertyStart("body");
        out.writeStringProperty("contentType", body.type().toString());
        if (body.bytes() != null) {
            out.writeBinaryProperty("bytes", body.bytes());
        }
        if (body.json() != null) {
            try (JsonParser json = JSON.createParser(body.json())) {
                json.nextToken();
                out.writeName("json").copyCurrentStructureExact(json);
            }
        }
        out.writeEndObject();
    }

    private static StoredBody readBody(JsonParser parser) {
        MediaType type = null;
        byte[] bytes = null;
        byte[] json = null;
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            parser.nextToken();
            switch (name) {
                case "contentType" -> type = MediaTypes.parse(parser.getString());
                case "bytes" -> bytes = parser.getBinaryValue();
                case "json" -> json = copy(parser);
                default -> parser.skipChildren();
            }
        }
        if (type == null || (bytes == null && json == null)) {
            throw new IllegalArgumentException("its body lacks a type or content");
        }
        return new StoredBody(type, bytes, json);
    }

    private static byte[] copy(JsonParser parser) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator out = JSON.createGenerator(bytes)) {
            out.copyCurrentStructureExact(parser);
        }
        return bytes.toByteArray();
    }

    private static @Nullable String firstName(JsonParser parser) {
        return parser.nextToken() == JsonToken.START_OBJECT ? parser.nextName() : null;
    }

    private static void rejectLater(ObjectNode members) {
        JsonNode format = members.path("format");
        if (format.isInt() && format.intValue() > FORMAT) {
            throw new LaterFormat(format);
        }
    }

    private static void requireSummary(ObjectNode members) {
        require(
                "format",
                members.path("format").isInt() && members.get("format").intValue() == FORMAT);
        TEXTS.forEach(name -> require(name, members.path(name).isString()));
        require("attempt", members.path("attempt").isInt());
    }

    private static void require(String name, boolean present) {
        if (!present) {
            throw new IllegalArgumentException("it lacks '" + name + "'");
        }
    }
}
