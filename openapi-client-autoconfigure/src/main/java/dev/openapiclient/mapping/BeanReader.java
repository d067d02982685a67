package dev.openapiclient.mapping;

import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.util.NameTransformer;

/** Lets the mapper's own deserializer of a record or bean see the members under the names that it knows. */
final class BeanReader extends DelegatingDeserializer {
    final Layout layout;

    /** Whether its members stand among those of its owner. */
    private final boolean unwrapped;

    BeanReader(ValueDeserializer<?> usual, Layout layout, boolean unwrapped) {
        super(usual);
        this.layout = layout;
        this.unwrapped = unwrapped;
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context) {
        GuidedParser guided = GuidedParser.behind(parser, context);
        if (guided == null || !(parser.hasToken(JsonToken.START_OBJECT) || parser.hasToken(JsonToken.PROPERTY_NAME))) {
            return _delegatee.deserialize(parser, context);
        }
        Mapping mapping = guided.mapper.mapping;
        if (guided == parser && !unwrapped) {
            return read(guided, mapping.toRead(layout, guided.placeOf(parser)), context);
        }
        // Jackson has read ahead, to a type id or to the end of the owner, and replays the tokens.
        Members owner = unwrapped ? guided.members() : null;
        Members members = owner != null ? owner : mapping.toRead(layout, guided.replayed(layout.type));
        return guided.reread(
                context.readTree(parser), members.shape, true, context, again -> read(again, members, context));
    }

    private Object read(GuidedParser parser, Members members, DeserializationContext context) {
        return parser.bound(members.certain(), bound -> _delegatee.deserialize(bound, context));
    }

    @Override
    public ValueDeserializer<Object> unwrappingDeserializer(DeserializationContext context, NameTransformer affixes) {
        ValueDeserializer<?> unwrapping = _delegatee.unwrappingDeserializer(context, affixes);
        return unwrapping == _delegatee ? this : new BeanReader(unwrapping, layout, true);
    }

    @Override
    protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> usual) {
        return new BeanReader(usual, layout, unwrapped);
    }
}
