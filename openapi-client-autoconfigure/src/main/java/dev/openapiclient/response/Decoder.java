package dev.openapiclient.response;

import dev.openapiclient.codec.BodyParser;
import dev.openapiclient.codec.Codecs;
import dev.openapiclient.codec.Trees;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.http.MediaType;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;

/** Reads a body, or one item of it, as a Java type. */
@Internal
public final class Decoder {
    private final ApiResponse response;
    private final byte[] bytes;
    private final @Nullable MediaType type;
    private final Schema schema;

    public Decoder(ApiResponse response, byte[] bytes, @Nullable MediaType type, Schema schema) {
        this.response = response;
        this.bytes = bytes;
        this.type = type;
        this.schema = schema;
    }

    /** @throws DecodingException if the bytes are malformed or do not fit */
    public @Nullable Object decode(Type target) {
        if (bytes.length == 0 || target == Void.class || target == void.class) {
            return null;
        }
        if (target == byte[].class || target == Resource.class) {
            return target == byte[].class ? bytes.clone() : new ByteArrayResource(bytes.clone());
        }
        try {
            return read(target);
        } catch (JacksonException failure) {
            throw failed(target, Trees.describe(failure), null);
        } catch (IllegalArgumentException | OpenApiClientException failure) {
            throw failed(target, String.valueOf(failure.getMessage()), null);
        } catch (IOException failure) {
            throw failed(target, "its parser failed", failure);
        }
    }

    private @Nullable Object read(Type target) throws IOException {
        ValueMapper mapper = response.request().mapper();
        BodyParser parser = type == null ? null : Codecs.find(response.request().settings(), Codecs.PARSERS, type);
        if (type != null && parser != null) {
            Object parsed = parse(parser, type);
            return target instanceof Class<?> wanted && wanted.isInstance(parsed)
                    ? parsed
                    : target == String.class
                            ? Trees.text(bytes, type)
                            : mapper.reader(target, schema).readValue(mapper.toTree(parsed, schema));
        }
        boolean json = type != null && MediaTypes.isJson(type);
        if (target == String.class && !(json && bytes[0] == '"')) {
            return Trees.text(bytes, type);
        }
        if (json && Trees.isUtf8(type)) {
            return mapper.reader(target, schema).readValue(bytes);
        }
        JsonNode tree = type == null ? null : Trees.read(bytes, type, schema);
        ObjectReader reader = mapper.reader(target, schema);
        // Without a schema, XML and forms cannot tell one value from a list of one.
        return tree != null
                ? reader.with(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
                        .readValue(tree)
                : unlabelled(reader, target);
    }

    private Object parse(BodyParser parser, MediaType parsed) throws IOException {
        try {
            return parser.parse(bytes.clone(), parsed);
        } catch (RuntimeException failure) {
            throw new IOException(failure);
        }
    }

    /** Servers send JSON as text/plain, or with no type at all. */
    private @Nullable Object unlabelled(ObjectReader reader, Type target) {
        String text = Trees.text(bytes, type);
        boolean structured =
                text.stripLeading().startsWith("{") || text.stripLeading().startsWith("[");
        if (structured && !schema.is("string")) {
            return reader.readValue(text);
        }
        if (type != null && type.getSubtype().equals("html") && !schema.is("string")) {
            throw new IllegalArgumentException("it is an HTML page");
        }
        if (type != null && !MediaTypes.isText(type)) {
            throw new IllegalArgumentException(
                    "nothing parses that media type; read it as byte[] or String, or add a parser");
        }
        boolean any = target == Object.class || target == JsonNode.class || target == Model.class;
        return reader.readValue(
                Coercion.fromText(Json.NODES.stringNode(any && schema.is("string") ? text : text.strip()), schema));
    }

    private DecodingException failed(Type target, String reason, @Nullable Throwable cause) {
        DecodingException failure = new DecodingException(
                "the " + response.status().value() + " response (" + (type == null ? "no content type" : type) + ", "
                        + bytes.length + " bytes) cannot be read as "
                        + target.getTypeName().replaceAll("\\w+[.$]", "") + ": " + reason
                        + ". The exception carries the body.",
                response.status(),
                type,
                bytes,
                cause);
        failure.in(response.request().client(), response.request().operation().id());
        return failure;
    }
}
