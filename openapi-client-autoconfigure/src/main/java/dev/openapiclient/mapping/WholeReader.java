package dev.openapiclient.mapping;

import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;

/** Reads the types that a schema settles once it has seen the whole value: models and registered classes. */
final class WholeReader<T> extends ValueDeserializer<T> {
    private final Class<?> type;
    private final Rule<T> rule;

    private interface Rule<T> {
        @Nullable
        T read(JsonNode value, Shape shape, GuidedParser parser, DeserializationContext context);
    }

    private WholeReader(Class<?> type, Rule<T> rule) {
        this.type = type;
        this.rule = rule;
    }

    static WholeReader<Model> model() {
        return new WholeReader<>(
                Model.class,
                (value, shape, parser, context) -> parser.mapper.model(value, shape.schema, Direction.RESPONSE));
    }

    /** For {@code Object}, which gives the registered class wherever its model appears. */
    static WholeReader<Object> untyped() {
        return new WholeReader<>(Object.class, WholeReader::untyped);
    }

    @Override
    public @Nullable T deserialize(JsonParser parser, DeserializationContext context) {
        GuidedParser guided = GuidedParser.requiredFor(type, parser, context);
        Shape shape = guided.placeOf(parser);
        return rule.read(context.readTree(parser), shape, guided, context);
    }

    @Override
    public Class<?> handledType() {
        return type;
    }

    private static @Nullable Object untyped(
            JsonNode value, Shape declared, GuidedParser parser, DeserializationContext context) {
        Shape shape = declared.varies ? declared.shapes.of(declared.schema.choose(value)) : declared;
        Class<?> registered = value.isNull() ? null : parser.mapper.registered(shape.schema);
        if (registered != null) {
            return as(registered, value, shape, parser, context);
        }
        if (value.isObject()) {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            value.forEachEntry(
                    (name, member) -> members.put(name, untyped(member, shape.member(name), parser, context)));
            return members;
        }
        if (value.isArray()) {
            List<@Nullable Object> items = new ArrayList<>();
            value.forEach(item -> items.add(untyped(item, shape.item(items.size()), parser, context)));
            return items;
        }
        return Json.MAPPER.treeToValue(value, Object.class);
    }

    private static Object as(
            Class<?> type, JsonNode value, Shape shape, GuidedParser parser, DeserializationContext context) {
        boolean fallback = Subtypes.isFallback(type);
        return parser.reread(value, shape, fallback, context, again -> context.readValue(again, type));
    }
}
