package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.codec.Envelopes;
import dev.openapiclient.codec.Trees;
import dev.openapiclient.codec.XmlWriter;
import dev.openapiclient.document.YamlWriter;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Style;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Predicate;
import org.springframework.http.MediaType;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.POJONode;

/** Writes a tree in the syntax of a media type. Its methods throw {@link IllegalArgumentException} if that cannot be done. */
record BodySyntax(ValueMapper mapper) {
    Payload write(JsonNode value, Content content, MediaType type) {
        if (MediaTypes.isMultipart(type)) {
            return MultipartWriter.write(value, content, type, this);
        }
        return readyMade(
                MediaTypes.isForm(type)
                        ? FormWriter.write(value, content).getBytes(US_ASCII)
                        : bytes(value, content.schema(), type),
                content,
                type);
    }

    /** @param piece the written value: bytes, or a file or a stream, which is sent as it is */
    Payload readyMade(Object piece, Content content, MediaType type) {
        return new Payload(type, List.of(piece instanceof byte[] bytes ? Envelopes.seal(bytes, content) : piece));
    }

    /** A part of a multipart body, in which text is ready-made whatever its media type. */
    byte[] part(JsonNode value, Schema schema, MediaType type) {
        boolean quoted = MediaTypes.isJson(type)
                && schema.is("string")
                && !schema.isBinary()
                && schema.keyword("contentMediaType").isMissingNode();
        return value.isString() && !quoted
                ? Payload.encode(value.stringValue(), type)
                : bytes(value, schema, value.isContainer() && !isStructured(type) ? MediaType.APPLICATION_JSON : type);
    }

    byte[] bytes(JsonNode value, Schema schema, MediaType type) {
        if (MediaTypes.isJson(type)) {
            return Trees.isUtf8(type) ? json(value) : Payload.encode(new String(json(value), UTF_8), type);
        }
        if (MediaTypes.isJsonLines(type) || MediaTypes.isJsonSequence(type)) {
            ByteArrayOutputStream lines = new ByteArrayOutputStream();
            (value.isArray() ? value : List.of(value)).forEach(item -> lines.writeBytes(line(item, type)));
            return lines.toByteArray();
        }
        if (MediaTypes.isXml(type)) {
            return Payload.encode(XmlWriter.write(value, schema, MediaTypes.charset(type)), type);
        }
        if (MediaTypes.isYaml(type)) {
            return Payload.encode(YamlWriter.write(Json.MAPPER.readTree(json(value))), type);
        }
        if (value.isContainer()) {
            throw new IllegalArgumentException("is structured, and nothing writes that as " + type
                    + "; give text or bytes, or add a writer for that media type");
        }
        return Payload.encode(Style.text(value), type);
    }

    byte[] line(JsonNode item, MediaType type) {
        return ((MediaTypes.isJsonSequence(type) ? "\u001E" : "") + new String(json(item), UTF_8) + "\n")
                .getBytes(UTF_8);
    }

    static boolean isStructured(MediaType type) {
        return MediaTypes.isJson(type)
                || MediaTypes.isXml(type)
                || MediaTypes.isYaml(type)
                || MediaTypes.isForm(type)
                || MediaTypes.isMultipart(type)
                || MediaTypes.isJsonLines(type)
                || MediaTypes.isJsonSequence(type);
    }

    /** The pointers of the files, streams and byte arrays in a tree, which is changed to hold empty text there. */
    static void takeContent(JsonNode node, String pointer, List<String> pointers) {
        for (int i = 0; node instanceof ArrayNode array && i < array.size(); i++) {
            array.set(i, blanked(array.get(i), pointer + "/" + i, pointers));
        }
        node.properties()
                .forEach(member ->
                        member.setValue(blanked(member.getValue(), pointer + Json.step(member.getKey()), pointers)));
    }

    static boolean holds(JsonNode node, Predicate<Object> content) {
        if (node instanceof POJONode pojo) {
            return content.test(pojo.getPojo());
        }
        for (JsonNode child : node) {
            if ((child.isContainer() || child.isPojo()) && holds(child, content)) {
                return true;
            }
        }
        return false;
    }

    private static JsonNode blanked(JsonNode node, String pointer, List<String> pointers) {
        takeContent(node, pointer, pointers);
        return node.isPojo() && pointers.add(pointer) ? Json.NODES.stringNode("") : node;
    }

    private static byte[] json(JsonNode value) {
        if (holds(value, ValueMapper::isContent)) {
            throw new IllegalArgumentException(
                    "holds a file or stream, which only a binary or multipart body can carry");
        }
        try {
            return Json.MAPPER.writeValueAsBytes(value);
        } catch (JacksonException unwritable) {
            throw new IllegalArgumentException(
                    "cannot be written as JSON: " + unwritable.getOriginalMessage(), unwritable);
        }
    }
}
