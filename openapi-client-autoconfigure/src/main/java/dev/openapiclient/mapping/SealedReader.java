package dev.openapiclient.mapping;

import dev.openapiclient.schema.Tags;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;

/** Reads a sealed type as the subtype that the schema chooses: at once where a tag tells, and else after seeing it whole. */
final class SealedReader extends ValueDeserializer<Object> {

    private final Class<?> type;
    /** Jackson would fit a subtype's deserializer to its context anew for each value. */
    private final Map<Class<?>, ValueDeserializer<?>> readers = new ConcurrentHashMap<>();

    SealedReader(Class<?> type) {
        this.type = type;
    }

    @Override
    public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) {
        GuidedParser guided = GuidedParser.requiredFor(type, parser, context);
        Shape shape = guided.placeOf(parser);
        Subtypes subtypes = guided.mapper.mapping.subtypes(type, shape);
        Tags tags = shape.tags();
        String tag = tags == null ? null : guided.peek(tags.property());
        Subtypes.Choice tagged = tags == null || tag == null ? null : subtypes.choose(tags.property(), tag);
        if (tagged != null && reader(tagged, context) instanceof BeanReader bean) {
            return bean.read(guided, tagged.shape(), context);
        }
        JsonNode value = context.readTree(parser);
        Subtypes.Choice choice = subtypes.choose(value);
        ValueDeserializer<?> reader = reader(choice, context);
        return guided.reread(
                value,
                choice.shape(),
                Subtypes.isFallback(choice.type()),
                context,
                again -> reader.deserialize(again, context));
    }

    @Override
    public Class<?> handledType() {
        return type;
    }

    private ValueDeserializer<?> reader(Subtypes.Choice choice, DeserializationContext context) {
        ValueDeserializer<?> reader = readers.get(choice.type());
        if (reader == null) {
            reader = context.findRootValueDeserializer(context.constructType(choice.type()));
            readers.put(choice.type(), reader);
        }
        return reader;
    }
}
