package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.codec.BodyWriter;
import dev.openapiclient.codec.Codecs;
import dev.openapiclient.codec.Trees;
import dev.openapiclient.error.Violation;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.RandomIds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpEntity;
import org.springframework.http.MediaType;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.POJONode;

/**
 * A request body: understood, ready to be checked, and written.
 *
 * @param given the caller's value
 * @param content the declared media type that covers it
 * @param type the media type it is sent as
 * @param tree its data; missing if it is opaque, as a file is
 * @param ready its bytes, where they are not written from the tree
 * @param json what the mapping made of it, if it went straight to JSON. Its tree is then made only if it is asked for
 */
record Body(
        Object given,
        Content content,
        MediaType type,
        JsonNode tree,
        @Nullable Object ready,
        BodySyntax syntax,
        ValueMapper.@Nullable Written json) {
    Body(Object given, Content content, MediaType type, JsonNode tree, @Nullable Object ready, BodySyntax syntax) {
        this(given, content, type, tree, ready, syntax, null);
    }

    @Override
    public JsonNode tree() {
        if (given instanceof WrittenBody written) {
            return written.data().apply(content.schema());
        }
        return json != null ? Json.MAPPER.readTree(json.json()) : tree;
    }

    /** @throws IllegalArgumentException if the value cannot be the operation's body */
    static Body of(Plan plan, Object given, @Nullable MediaType wanted, Settings settings, BodySyntax syntax) {
        if (given instanceof WrittenBody written && wanted != null) {
            return new Body(given, WrittenBody.content(plan, wanted), wanted, Json.MISSING, written.bytes(), syntax);
        }
        BodyTypes.Choice choice = BodyTypes.choose(plan, given, wanted, settings, syntax.mapper());
        MediaType chosen = choice.type();
        Content content = choice.content();

        Schema schema = content.schema();
        Checking checking = Checking.request(settings, chosen);
        ValueMapper mapper = syntax.mapper().writing(Direction.REQUEST, checking.patch());
        Object value = given instanceof BodyTemplate template ? template.render() : given;
        BodyWriter writer = given instanceof BodyTemplate || BodyTypes.isRaw(given)
                ? null
                : Codecs.find(settings, Codecs.WRITERS, chosen);
        if (writer != null) {
            JsonNode tree = BodySyntax.isStructured(chosen) && !(value instanceof String)
                    ? mapper.toTree(value, schema)
                    : Json.MISSING;
            return new Body(given, content, chosen, tree, written(writer, value, chosen), syntax);
        }
        if (value instanceof String text && (given instanceof BodyTemplate || isReadyMade(text, schema, chosen))) {
            MediaType type = withCharset(chosen, text);
            return readyMade(given, Payload.encode(text, type), content, type, syntax);
        }
        if (ValueMapper.isContent(value)) {
            return new Body(
                    given,
                    content,
                    checkedBoundary(chosen),
                    Json.MISSING,
                    stream(value, content, chosen, syntax),
                    syntax);
        }
        boolean bytesGiven = value instanceof byte[] || value instanceof ByteBuffer || value instanceof BinaryNode;
        if (MediaTypes.isJson(chosen) && Trees.isUtf8(chosen) && !bytesGiven) {
            boolean checked = settings.get(Setting.REQUEST_VALIDATION) != Validation.OFF;
            ValueMapper.Written json = mapper.toJson(value, schema, checked ? checking : null);
            if (json.json().length == 0) {
                throw new IllegalArgumentException("stands for a value that is absent; give a value, or no body");
            }
            return new Body(given, content, chosen, Json.MISSING, json.json(), syntax, json);
        }
        JsonNode tree = tree(value, schema, chosen, mapper);
        if (tree instanceof POJONode pojo && pojo.getPojo() instanceof byte[] bytes) {
            return readyMade(given, bytes, content, chosen, syntax);
        }
        boolean textual = !MediaTypes.isJson(chosen) && !MediaTypes.isYaml(chosen) && !MediaTypes.isJsonLines(chosen);
        MediaType type = MediaTypes.isMultipart(chosen)
                ? MediaTypes.withBoundary(chosen, RandomIds.next())
                : tree.isString() ? withCharset(chosen, tree.stringValue()) : chosen;
        return new Body(given, content, type, textual ? Coercion.textual(tree, schema) : tree, null, syntax);
    }

    /** Whether its bytes were written from its data, and were not given ready-made. */
    boolean vetted() {
        return json != null;
    }

    /** What the schema has against it under the usual settings. */
    List<Violation> violations() {
        return violations(Settings.NONE);
    }

    List<Violation> violations(Settings settings) {
        Schema schema = content.schema();
        Checking checking = Checking.request(settings, type);
        if (json != null) {
            return json.valid() ? List.of() : schema.validate(tree(), checking, "body");
        }
        // A ready-made form is read for the sake of masking, but its styled members cannot be read back.
        if (tree.isMissingNode()
                || (ready != null
                        && MediaTypes.isForm(type)
                        && (content.node().has("encoding") || schema.is("string")))) {
            return List.of();
        }
        if (isSequence(type) && !schema.is("array") && tree.isArray()) {
            return schema.is("string") ? List.of() : schema.validateEach(tree, checking, "body");
        }
        if (!BodySyntax.holds(tree, pojo -> true)) {
            return schema.validate(tree, checking, "body");
        }
        JsonNode blanked = tree.deepCopy();
        List<String> opaque = new ArrayList<>();
        BodySyntax.takeContent(blanked, "", opaque);
        return schema.validate(blanked, checking, "body").stream()
                .filter(each -> !opaque.contains(each.pointer()))
                .toList();
    }

    Payload write() {
        return ready != null ? syntax.readyMade(ready, content, type) : syntax.write(tree, content, type);
    }

    /** The payload with its secrets masked. */
    Payload masked(Secrets secrets, Payload sent) {
        JsonNode data = tree();
        JsonNode masked = secrets.mask(data, content.schema());
        try {
            return masked.equals(data) ? sent : syntax.write(masked, content, type);
        } catch (IllegalArgumentException onlyTheUserCanWriteIt) {
            return new Payload(type, List.of(Secrets.MASK.getBytes(UTF_8)));
        }
    }

    /** The schema of a sequence may be that of one item. */
    private static JsonNode tree(Object value, Schema schema, MediaType type, ValueMapper mapper) {
        Object items = value instanceof Object[] array ? Arrays.asList(array) : value;
        if (!(items instanceof Collection<?> all) || !isSequence(type) || schema.is("array")) {
            return mapper.toTree(value, schema);
        }
        return Json.NODES
                .arrayNode()
                .addAll(all.stream()
                        .map(item -> mapper.toTree(item, schema))
                        .map(item -> item.isMissingNode() ? Json.NODES.nullNode() : item)
                        .toList());
    }

    private static boolean isSequence(MediaType type) {
        return MediaTypes.isJsonLines(type) || MediaTypes.isJsonSequence(type);
    }

    private static boolean isReadyMade(String text, Schema schema, MediaType type) {
        if (!MediaTypes.isJson(type)) {
            return BodySyntax.isStructured(type) || schema.is("object") || schema.is("array") || schema.isBinary();
        }
        if (schema.is("string")) {
            return schema.isBinary();
        }
        boolean structured = text.stripLeading().matches("(?s)[{\\[].*");
        if (structured || schema.types().contains("string")) {
            return structured;
        }
        // Where the document allows any value, text that is no JSON can only be meant as a string.
        return !schema.types().isEmpty()
                || schema.roots.isEmpty()
                || isJson(text)
                || !schema.accepts(Json.NODES.stringNode(text), Direction.REQUEST);
    }

    private static boolean isJson(String text) {
        try {
            Json.MAPPER.readTree(text);
            return true;
        } catch (JacksonException plainText) {
            return false;
        }
    }

    private static Body readyMade(Object given, byte[] bytes, Content content, MediaType type, BodySyntax syntax) {
        Schema schema = content.schema();
        try {
            // A string schema for XML or the like describes the text itself.
            boolean opaque =
                    schema.isBinary() || (schema.is("string") && !MediaTypes.isJson(type) && !MediaTypes.isForm(type));
            JsonNode tree = opaque ? null : Trees.read(bytes, type, schema);
            return new Body(
                    given,
                    content,
                    checkedBoundary(type),
                    requireNonNullElse(tree, Json.MISSING),
                    nonEmpty(bytes, tree),
                    syntax);
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException(
                    "is taken as ready-made " + type + ", and " + malformed.getMessage(), malformed);
        }
    }

    private static byte[] nonEmpty(byte[] bytes, @Nullable JsonNode tree) {
        if (tree != null && tree.isMissingNode()) {
            throw new IllegalArgumentException("it is empty");
        }
        return bytes;
    }

    private static Object stream(Object value, Content content, MediaType type, BodySyntax syntax) {
        if (value instanceof HttpEntity<?> || (value instanceof Mono<?> && MediaTypes.isJson(type))) {
            throw new IllegalArgumentException("is wrapped in a " + (value instanceof Mono<?> ? "Mono" : "HttpEntity")
                    + "; give the value itself");
        }
        if (value instanceof Publisher<?> items && isSequence(type)) {
            return Flux.from(items)
                    .map(item -> item instanceof byte[] || item instanceof ByteBuffer || item instanceof DataBuffer
                            ? item
                            : syntax.line(syntax.mapper().toTree(item, content.itemSchema()), type));
        }
        return Payload.piece(value);
    }

    private static byte[] written(BodyWriter writer, Object value, MediaType type) {
        try {
            return writer.write(value, type);
        } catch (IOException | RuntimeException failure) {
            throw new IllegalArgumentException("was refused by the writer for " + type + ": " + failure, failure);
        }
    }

    /** Text without a charset is US-ASCII or Latin-1 to many servers. */
    private static MediaType withCharset(MediaType type, String text) {
        return MediaTypes.isText(type)
                        && type.getCharset() == null
                        && text.chars().anyMatch(c -> c > 127)
                ? new MediaType(type, UTF_8)
                : type;
    }

    private static MediaType checkedBoundary(MediaType type) {
        if (MediaTypes.isMultipart(type) && type.getParameter("boundary") == null) {
            throw new IllegalArgumentException(
                    "it has no boundary; give a map of the parts, or a contentType() with the boundary");
        }
        return type;
    }

    @Override
    public String toString() {
        return type.toString();
    }
}
