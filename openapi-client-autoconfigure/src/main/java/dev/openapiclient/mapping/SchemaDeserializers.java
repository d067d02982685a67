package dev.openapiclient.mapping;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.module.SimpleDeserializers;

/** Reads the types that only a schema can settle: models, sealed types, and {@code Object} where classes are registered. */
final class SchemaDeserializers extends SimpleDeserializers {
    private static final long serialVersionUID = 1L;

    private final transient ValueMapper mapper;

    SchemaDeserializers(ValueMapper mapper, boolean classesRegistered) {
        this.mapper = mapper;
        addDeserializer(Model.class, guided((data, schema) -> mapper.model(data, schema, Direction.RESPONSE)));
        if (classesRegistered) {
            addDeserializer(Object.class, guided(this::untyped));
        }
    }

    @Override
    public @Nullable ValueDeserializer<?> findBeanDeserializer(
            JavaType type, DeserializationConfig config, BeanDescription.Supplier description) {
        Class<?> raw = type.getRawClass();
        boolean ownTyping = description.getClassAnnotations().has(JsonTypeInfo.class)
                || description.getClassAnnotations().has(tools.jackson.databind.annotation.JsonDeserialize.class);
        return raw.isSealed() && type.isAbstract() && !ownTyping
                ? guided((data, schema) -> sealed(raw, data, schema))
                : super.findBeanDeserializer(type, config, description);
    }

    static @Nullable Class<?> subtype(Class<?> sealed, Schema schema, @Nullable Class<?> registered) {
        if (registered != null && sealed.isAssignableFrom(registered)) {
            return registered;
        }
        List<Class<?>> leaves = leaves(sealed).toList();
        for (String name : schema.names()) {
            for (Class<?> leaf : leaves) {
                JsonTypeName given = leaf.getAnnotation(JsonTypeName.class);
                if (Names.uniform(given == null ? leaf.getSimpleName() : given.value())
                        .equals(Names.uniform(name))) {
                    return leaf;
                }
            }
        }
        // A branch that is written in place has no name, but a record may have exactly its members.
        Set<String> members =
                schema.properties().keySet().stream().map(Names::uniform).collect(Collectors.toSet());
        List<Class<?>> fitting = leaves.stream()
                .filter(leaf -> leaf.isRecord()
                        && leaf.getRecordComponents().length > 0
                        && Arrays.stream(leaf.getRecordComponents())
                                .allMatch(component -> members.contains(Names.uniform(component.getName()))))
                .toList();
        return fitting.size() == 1 ? fitting.get(0) : null;
    }

    private static Stream<Class<?>> leaves(Class<?> type) {
        return type.isSealed()
                ? Arrays.stream(type.getPermittedSubclasses()).flatMap(SchemaDeserializers::leaves)
                : Stream.of(type);
    }

    private Object sealed(Class<?> type, JsonNode data, Schema schema) {
        Schema chosen = schema.choose(data);
        Class<?> subtype = chosen == schema && !schema.alternatives().isEmpty() ? null : mapper.subtype(type, chosen);
        if (subtype == null) {
            throw new OpenApiClientException(
                    chosen == schema
                            ? "the value fits none of "
                                    + schema.choices().stream()
                                            .map(Schema::name)
                                            .toList() + ", so it is no " + type.getSimpleName()
                            : type.getSimpleName() + " has no subtype for the model '" + chosen.name()
                                    + "'; name one so, or register one with model(name, type)");
        }
        return mapper.reader(subtype, chosen).readValue(data);
    }

    private @Nullable Object untyped(JsonNode data, Schema declared) {
        Schema schema = declared.choose(data);
        Class<?> registered = data.isNull() ? null : mapper.registered(schema);
        if (registered != null) {
            return mapper.reader(registered, schema).readValue(data);
        }
        if (data.isObject()) {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            data.forEachEntry((name, member) -> members.put(name, untyped(member, schema.property(name))));
            return members;
        }
        return data.isArray()
                ? IntStream.range(0, data.size())
                        .mapToObj(i -> untyped(data.get(i), schema.item(i)))
                        .collect(Collectors.toCollection(ArrayList::new))
                : Json.MAPPER.treeToValue(data, Object.class);
    }

    private static <T> ValueDeserializer<T> guided(BiFunction<JsonNode, Schema, T> read) {
        return new ValueDeserializer<>() {
            @Override
            public T deserialize(JsonParser parser, DeserializationContext context) {
                JsonNode data = context.readTree(parser);
                // After the value, the parser's place is the value's own, from the root that the reader was given.
                Schema schema = (Schema) context.getAttribute(Schema.class);
                for (JsonPointer step = parser.streamReadContext().pathAsPointer();
                        !step.matches();
                        step = step.tail()) {
                    schema = step.getMatchingIndex() >= 0 && schema.types().contains("array")
                            ? schema.item(step.getMatchingIndex())
                            : schema.property(step.getMatchingProperty());
                }
                return read.apply(data, schema);
            }
        };
    }
}
