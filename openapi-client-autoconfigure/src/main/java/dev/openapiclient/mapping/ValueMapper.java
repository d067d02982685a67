package dev.openapiclient.mapping;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Values;
import dev.openapiclient.support.Internal;
import dev.openapiclient.validation.CheckingGenerator;
import dev.openapiclient.validation.Outline;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpEntity;
import org.springframework.http.codec.multipart.Part;
import org.springframework.web.multipart.MultipartFile;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.StdSerializer;

/** The application's mapper, guided by schemas: Java values to JSON trees, and JSON to Java values. */
@Internal
public final class ValueMapper implements Values {
    private final Map<String, Object> aliases;
    private final Map<String, Class<?>> classes;
    private final ObjectMapper mapper;
    private final ObjectWriter writer;
    private final JavaValues values;
    private final Map<Type, ObjectReader> readers = new ConcurrentHashMap<>();

    public ValueMapper(JsonMapper application, Map<String, Object> aliases, Map<String, Class<?>> classes) {
        this.aliases = aliases;
        this.classes = classes;
        SimpleModule module = new SimpleModule("openapi-client");
        Stream.of(
                        Path.class,
                        File.class,
                        Resource.class,
                        Publisher.class,
                        InputStream.class,
                        MultipartFile.class,
                        Part.class,
                        HttpEntity.class)
                .forEach(type -> module.addSerializer(type, new AsItIs()));
        module.setDeserializers(new SchemaDeserializers(this, !classes.isEmpty()));
        this.mapper = application
                .rebuild()
                .addModule(module)
                .disable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
                .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .withConfigOverride(
                        Optional.class,
                        override -> override.setIncludeAsProperty(JsonInclude.Value.construct(
                                JsonInclude.Include.NON_ABSENT, JsonInclude.Include.USE_DEFAULTS)))
                .build();
        this.writer = mapper.writer().without(SerializationFeature.INDENT_OUTPUT);
        this.values = new JavaValues(mapper);
    }

    /** Whether the value is content to be sent as it is, such as a file. */
    public static boolean isContent(@Nullable Object value) {
        return JavaValues.isContent(value);
    }

    @Override
    public Map<String, Object> aliases() {
        return aliases;
    }

    @Override
    public JsonNode toTree(@Nullable Object value, Schema schema) {
        try {
            return values.toTree(value, schema, 0);
        } catch (JacksonException failure) {
            throw new IllegalArgumentException(
                    "cannot be turned into JSON (" + failure.getClass().getSimpleName() + " at "
                            + failure.getPathReference() + ")",
                    failure);
        }
    }

    /** The JSON of a record or bean, if it is surely valid just as the mapper writes it; else null. */
    public byte @Nullable [] writeIfValid(Object value, Schema schema) {
        Outline outline = Outline.of(schema, Direction.REQUEST);
        if (!outline.takesObjects
                || value instanceof Map<?, ?>
                || value instanceof JsonNode
                || value instanceof Model
                || !schema.is("object")) {
            return null;
        }
        ByteArrayOutputStream json = new ExactBytes();
        try (JsonGenerator target = writer.createGenerator(json)) {
            CheckingGenerator checking = new CheckingGenerator(target, outline);
            writer.writeValue(checking, value);
            target.flush();
            return checking.isComplete() ? json.toByteArray() : null;
        } catch (CheckingGenerator.Unsure | JacksonException notPlainlyValid) {
            return null;
        }
    }

    @Override
    public ObjectReader reader(Type type, Schema schema) {
        return readers.computeIfAbsent(type, key -> mapper.readerFor(mapper.constructType(key)))
                .withAttribute(Schema.class, schema);
    }

    public ObjectMapper jackson() {
        return mapper;
    }

    @Override
    public @Nullable Class<?> registered(Schema schema) {
        return classes.isEmpty()
                ? null
                : schema.names().stream()
                        .map(classes::get)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
    }

    /** The subtype of a sealed type that stands for the schema: registered for it, or of the same name. */
    public @Nullable Class<?> subtype(Class<?> sealed, Schema schema) {
        return SchemaDeserializers.subtype(sealed, schema, registered(schema));
    }

    /** Jackson hands over a small body in one piece, which then needs no second copy. */
    private static final class ExactBytes extends ByteArrayOutputStream {
        ExactBytes() {
            super(0);
        }

        @Override
        public synchronized byte[] toByteArray() {
            return count == buf.length ? buf : super.toByteArray();
        }
    }

    /** Keeps a file inside a record from being written as its name. */
    private static final class AsItIs extends StdSerializer<Object> {
        AsItIs() {
            super(Object.class);
        }

        @Override
        public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
            generator.writeEmbeddedObject(value);
        }
    }
}
