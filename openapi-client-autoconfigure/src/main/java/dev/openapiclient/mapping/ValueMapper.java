package dev.openapiclient.mapping;

import static java.util.Collections.singletonMap;

import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Values;
import dev.openapiclient.settings.Nulls;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.validation.Outline;
import dev.openapiclient.validation.Recording;
import java.lang.reflect.Type;
import java.time.ZoneId;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

/**
 * The one mapping between Java values and JSON: the application's mapper, guided by schemas. Its methods throw
 * {@link IllegalArgumentException} for a value that does not fit, with a message that says where and quotes no data.
 */
@Internal
public final class ValueMapper implements Values {
    /** A test against an interface that fails is slow, and nearly all of these fail. */
    private static final ClassValue<Boolean> IS_CONTENT = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return WireMapper.CONTENT.stream().anyMatch(content -> content.isAssignableFrom(type));
        }
    };

    final Mapping mapping;
    final Options options;

    /**
     * A value as JSON text.
     *
     * @param json its bytes in UTF-8; none for an absent value
     * @param valid whether it is surely valid
     */
    @Internal
    @SuppressWarnings("ArrayRecordComponent")
    public record Written(byte[] json, boolean valid) {}

    public ValueMapper(
            String client, JsonMapper application, Map<String, Object> aliases, Map<String, Class<?>> classes) {
        this(new Mapping(client, application, aliases, classes), Options.USUAL);
    }

    private ValueMapper(Mapping mapping, Options options) {
        this.mapping = mapping;
        this.options = options;
    }

    /** Whether the value is content to be sent as it is, such as a file. */
    public static boolean isContent(@Nullable Object value) {
        return value != null && IS_CONTENT.get(value.getClass());
    }

    /** The same mapping under the settings of a client, an operation or a call. */
    public ValueMapper with(Settings settings) {
        ZoneId zone = settings.find(Setting.TIME_ZONE);
        boolean omitsNulls = settings.get(Setting.NULLS) == Nulls.OMIT;
        boolean lax =
                settings.get(Setting.REQUEST_VALIDATION) != Validation.FAIL || !settings.get(Setting.FORMAT_VALIDATION);
        return Objects.equals(zone, options.zone())
                        && omitsNulls == options.omitsNulls()
                        && lax == options.sendsLocalTimes()
                ? this
                : new ValueMapper(mapping, new Options(zone, lax, omitsNulls, options.direction(), options.patch()));
    }

    /** The same mapping for values that travel so, as whole values or as merge patches. */
    public ValueMapper writing(Direction direction, boolean patch) {
        return direction == options.direction() && patch == options.patch()
                ? this
                : new ValueMapper(
                        mapping,
                        new Options(options.zone(), options.sendsLocalTimes(), options.omitsNulls(), direction, patch));
    }

    @Override
    public Map<String, Object> aliases() {
        return mapping.aliases.given();
    }

    /** {@inheritDoc} Files, streams, and bytes that the schema does not call base64 stay as they are, in POJO nodes. */
    @Override
    public JsonNode toTree(@Nullable Object value, Schema schema) {
        if (value instanceof String text) {
            return Json.NODES.stringNode(text);
        }
        if (value instanceof Model model) {
            return Values.dataOf(model);
        }
        JsonNode tree = tree(value, schema);
        // A parameter that is a list takes a single value too, which is then its item.
        return tree.isValueNode() && schema.is("array") ? tree(value, schema.items()) : tree;
    }

    /**
     * Writes JSON text and holds it to the schema in one pass, without a tree.
     *
     * @param checking null if nothing is to be checked
     */
    public Written toJson(Object value, Schema schema, @Nullable Checking checking) {
        try (JsonOutput out = new JsonOutput()) {
            write(value, schema, out);
            return out.finish(checking == null ? null : Outline.of(schema, checking));
        }
    }

    /** @throws JacksonException if the bytes are not JSON */
    public @Nullable Object read(byte[] json, Type type, Schema schema) {
        return read(json, type, schema, null);
    }

    /** @param recording takes each token that is read, for the quick check */
    public @Nullable Object read(byte[] json, Type type, Schema schema, @Nullable Recording recording) {
        ObjectReader reader = reader(type);
        JsonParser parser = reader.createParser(json);
        return read(reader, recording == null ? parser : recording.watch(parser), json, schema);
    }

    @Override
    public @Nullable Object read(JsonNode data, Type type, Schema schema) {
        ObjectReader reader = reader(type);
        return read(reader, reader.treeAsTokens(data), null, schema);
    }

    /** For a syntax such as XML, which without a schema cannot tell one value from a list of one. */
    public @Nullable Object readLoosely(JsonNode data, Type type, Schema schema) {
        ObjectReader reader = reader(type).with(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY);
        return read(reader, reader.treeAsTokens(data), null, schema);
    }

    /** The mapper by itself, which knows no schema. It is for questions about Java types. */
    public ObjectMapper jackson() {
        return mapping.jackson;
    }

    @Override
    public @Nullable Class<?> registered(Schema schema) {
        return mapping.registered(schema);
    }

    /** The subtype of a sealed type that stands for the schema, leaving aside the fallback; null if none does. */
    public @Nullable Class<?> subtype(Class<?> sealed, Schema schema) {
        return schema.alternatives().isEmpty()
                ? mapping.subtypes(sealed, Shapes.shapeOf(schema)).typeFor(schema)
                : null;
    }

    private JsonNode tree(@Nullable Object value, Schema schema) {
        TreeOutput out = new TreeOutput();
        write(value, schema, out);
        return out.tree();
    }

    private void write(@Nullable Object value, Schema schema, Output out) {
        Shape shape = Shapes.shapeOf(schema);
        Writing writing = new Writing(mapping, options, shape, out);
        try {
            String wrapper = value == null ? null : mapping.wrapper(value.getClass(), shape, Direction.REQUEST);
            writing.value(wrapper == null ? value : singletonMap(wrapper, value));
        } catch (RuntimeException | LinkageError | StackOverflowError failure) {
            throw Failures.ofWriting(failure, writing.frame.pointer());
        }
    }

    private ObjectReader reader(Type type) {
        try {
            return mapping.reader(type);
        } catch (JacksonException failure) {
            throw Failures.ofReading(failure, type, "");
        }
    }

    private @Nullable Object read(ObjectReader reader, JsonParser source, byte @Nullable [] text, Schema schema) {
        Shape shape = Shapes.shapeOf(schema);
        try (GuidedParser parser = new GuidedParser(source, text, shape, this)) {
            try {
                String wrapper = mapping.wrapper(reader.getValueType().getRawClass(), shape, Direction.RESPONSE);
                return (wrapper == null ? reader : reader.withRootName(wrapper)).readValue(parser);
            } catch (RuntimeException failure) {
                throw Failures.ofReading(failure, reader.getValueType().getRawClass(), parser.pointer());
            }
        }
    }
}
