package dev.openapiclient.response;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.codec.BodyParser;
import dev.openapiclient.codec.Codecs;
import dev.openapiclient.codec.Trees;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.request.Masking;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.validation.Recording;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.http.MediaType;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads a body, or one item of it, as a Java type. */
@Internal
public final class Decoder {

    private final ApiResponse response;
    private final byte[] bytes;
    private final @Nullable MediaType type;
    private final Schema schema;
    private final @Nullable Recording recording;

    public Decoder(ApiResponse response, byte[] bytes, @Nullable MediaType type, Schema schema) {
        this(response, bytes, type, schema, null);
    }

    Decoder(
            ApiResponse response,
            byte[] bytes,
            @Nullable MediaType type,
            Schema schema,
            @Nullable Recording recording) {
        this.recording = recording;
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
        if (target instanceof Class<?> wanted && isLocal(wanted)) {
            // The mapper would take the body for the name of a file on this machine.
            throw failed(target, "a body is no local file or stream; use download(), byte[] or Resource", null);
        }
        try {
            return read(target);
        } catch (JacksonException failure) {
            throw failed(target, Trees.describe(failure), null);
        } catch (IllegalArgumentException | OpenApiClientException failure) {
            throw failed(target, String.valueOf(failure.getMessage()), linkage(failure));
        } catch (IOException failure) {
            throw failed(target, "its parser failed", failure);
        } catch (Error failure) {
            // Reactor passes on no error of linkage or of the JVM, and the call would never end.
            throw failed(target, "reading it threw " + failure.getClass().getSimpleName(), failure);
        }
    }

    private static boolean isLocal(Class<?> type) {
        return File.class.isAssignableFrom(type)
                || Path.class.isAssignableFrom(type)
                || InputStream.class.isAssignableFrom(type);
    }

    /** Any other cause may quote the data. */
    private static @Nullable Throwable linkage(RuntimeException failure) {
        return failure.getCause() instanceof LinkageError error ? error : null;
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
                            : mapper.read(
                                    mapper.writing(Direction.RESPONSE, false).toTree(parsed, schema), target, schema);
        }
        boolean json = type != null && MediaTypes.isJson(type);
        if (target == String.class) {
            String text = Trees.text(bytes, type);
            // Any other JSON is given as its text.
            if (!json || !(text.stripLeading().startsWith("\"") || text.strip().equals("null"))) {
                return text;
            }
        }
        if (json && Trees.isUtf8(type)) {
            return mapper.read(bytes, target, schema, recording);
        }
        JsonNode tree = type == null ? null : Trees.read(bytes, type, schema);
        return tree != null ? mapper.readLoosely(tree, target, schema) : unlabelled(mapper, target);
    }

    private Object parse(BodyParser parser, MediaType parsed) throws IOException {
        try {
            return parser.parse(bytes.clone(), parsed);
        } catch (RuntimeException failure) {
            throw new IOException(failure);
        }
    }

    /** Servers send JSON as text/plain, or with no type at all. */
    private @Nullable Object unlabelled(ValueMapper mapper, Type target) {
        String text = Trees.text(bytes, type);
        boolean structured =
                text.stripLeading().startsWith("{") || text.stripLeading().startsWith("[");
        if (structured && !schema.is("string")) {
            return mapper.read(text.getBytes(UTF_8), target, schema);
        }
        if (type != null && type.getSubtype().equals("html") && !schema.is("string")) {
            throw new IllegalArgumentException("it is an HTML page");
        }
        if (type != null && !MediaTypes.isText(type)) {
            throw new IllegalArgumentException(
                    "nothing parses that media type; read it as byte[] or String, or add a parser");
        }
        boolean any = target == Object.class || target == JsonNode.class || target == Model.class;
        return mapper.read(
                Coercion.fromText(Json.NODES.stringNode(any && schema.is("string") ? text : text.strip()), schema),
                target,
                schema);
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
        Masking masking = response.request().masking();
        failure.in(
                        response.request().client(),
                        masking.label(response.request().operation().id()))
                .mask(masking::text);
        return failure;
    }
}
