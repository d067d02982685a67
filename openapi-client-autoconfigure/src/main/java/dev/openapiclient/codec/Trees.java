package dev.openapiclient.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.document.Yaml;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a body in any built-in syntax as a JSON tree. */
@Internal
public final class Trees {
    private Trees() {}

    /**
     * The tree; null if the media type has no structure that is known here.
     *
     * @throws IllegalArgumentException if the body is malformed. The message says where, and quotes none of it
     */
    public static @Nullable JsonNode read(byte[] body, MediaType type, Schema schema) {
        try {
            if (MediaTypes.isJson(type)) {
                return json(body, type);
            }
            if (MediaTypes.isJsonLines(type) || MediaTypes.isJsonSequence(type)) {
                return Json.NODES
                        .arrayNode()
                        .addAll(Arrays.stream(text(body, type).split(MediaTypes.isJsonLines(type) ? "\n" : "\u001E"))
                                .filter(line -> !line.isBlank())
                                .map(Json.MAPPER::readTree)
                                .toList());
            }
        } catch (JacksonException malformed) {
            throw new IllegalArgumentException(describe(malformed));
        }
        if (MediaTypes.isXml(type)) {
            return XmlReader.read(body, type.getCharset(), schema);
        }
        if (MediaTypes.isYaml(type)) {
            return Yaml.read(text(body, type));
        }
        return MediaTypes.isForm(type) ? form(text(body, type), MediaTypes.charset(type), schema) : null;
    }

    /** @throws IllegalArgumentException if the body is not JSON */
    public static JsonNode json(byte[] body, MediaType type) {
        try {
            return isUtf8(type) ? Json.MAPPER.readTree(body) : Json.MAPPER.readTree(text(body, type));
        } catch (JacksonException malformed) {
            throw new IllegalArgumentException(describe(malformed));
        }
    }

    /** Whether Jackson can read the bytes as they are. */
    public static boolean isUtf8(@Nullable MediaType type) {
        return MediaTypes.charset(type).equals(UTF_8);
    }

    /** The text in its charset, without a byte-order mark. */
    public static String text(byte[] body, @Nullable MediaType type) {
        String text = new String(body, MediaTypes.charset(type));
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** What went wrong and where. Jackson's own message quotes the data, which may be secret. */
    public static String describe(JacksonException failure) {
        if (failure instanceof StreamConstraintsException
                || failure instanceof tools.jackson.databind.exc.InvalidDefinitionException) {
            return failure.getOriginalMessage();
        }
        String pointer = failure.getPath().stream()
                .map(step -> step.getPropertyName() == null ? "/" + step.getIndex() : Json.step(step.getPropertyName()))
                .collect(Collectors.joining());
        if (failure instanceof tools.jackson.databind.exc.MismatchedInputException mismatch
                && mismatch.getTargetType() != null
                && mismatch.getTargetType() != JsonNode.class) {
            return "the value" + (pointer.isEmpty() ? "" : " at " + pointer) + " is no "
                    + mismatch.getTargetType().getSimpleName();
        }
        if (failure.getCause() instanceof OpenApiClientException reason) {
            return reason.getMessage() + " (at " + pointer + ")";
        }
        if (failure instanceof InputCoercionException
                || failure instanceof tools.jackson.databind.exc.ValueInstantiationException) {
            return "the value" + (pointer.isEmpty() ? "" : " at " + pointer)
                    + " is out of range or refused by its class";
        }
        TokenStreamLocation place = failure.getLocation();
        return "it is not valid JSON"
                + (place == null || place.getLineNr() < 1
                        ? ""
                        : " at line " + place.getLineNr() + ", column " + place.getColumnNr());
    }

    private static JsonNode form(String text, Charset charset, Schema schema) {
        ObjectNode members = Json.NODES.objectNode();
        try {
            for (String pair : StringUtils.tokenizeToStringArray(text, "&")) {
                String[] sides = pair.split("=", 2);
                XmlReader.add(
                        members,
                        URLDecoder.decode(sides[0], charset),
                        Json.NODES.stringNode(sides.length < 2 ? "" : URLDecoder.decode(sides[1], charset)));
            }
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException("it is not a valid form: a percent sign starts no escape");
        }
        return Coercion.textual(members, schema);
    }
}
