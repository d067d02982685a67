package dev.openapiclient.mapping;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Tags;
import java.util.function.Function;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.util.NameTransformer;

/** Lets the mapper's own deserializer of a record or bean see the members under the names that it knows. */
final class BeanReader extends DelegatingDeserializer {
    final Layout layout;

    /** Whether its members stand among those of its owner. */
    private final boolean unwrapped;
    /** Whether it has subtypes for the schema to choose from, though it has instances of its own. */
    private final boolean sealed;

    BeanReader(ValueDeserializer<?> usual, Layout layout, boolean unwrapped) {
        super(usual);
        this.layout = layout;
        this.unwrapped = unwrapped;
        this.sealed = layout.type.isSealed() && layout.typeProperty == null;
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context) {
        return guided(parser, context, source -> _delegatee.deserialize(source, context));
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context, Object into) {
        return guided(parser, context, source -> super.deserialize(source, context, into));
    }

    /** Reads the object that has begun as one of that shape, whatever its place says. */
    Object read(GuidedParser parser, Shape shape, DeserializationContext context) {
        return read(parser, shape, context, source -> _delegatee.deserialize(source, context));
    }

    private Object guided(JsonParser parser, DeserializationContext context, Function<JsonParser, Object> read) {
        GuidedParser guided = GuidedParser.behind(parser, context);
        if (guided == null || !(parser.hasToken(JsonToken.START_OBJECT) || parser.hasToken(JsonToken.PROPERTY_NAME))) {
            return read.apply(parser);
        }
        if (guided == parser && !unwrapped) {
            return read(guided, guided.placeOf(parser), context, read);
        }
        // Jackson has read ahead, to a type id or to the end of the owner, and replays the tokens.
        Members owner = unwrapped ? guided.members() : null;
        JsonNode value = context.readTree(parser);
        Members members = owner != null ? owner : guided.mapper.mapping.toRead(layout, guided.replayed(value));
        return guided.reread(value, members.shape, true, context, again -> again.bound(members.certain(), read));
    }

    private Object read(
            GuidedParser guided, Shape shape, DeserializationContext context, Function<JsonParser, Object> read) {
        Mapping mapping = guided.mapper.mapping;
        Members members = mapping.toRead(layout, shape).certain();
        Schema branch = members.branch;
        boolean parent = sealed && shape.varies;
        boolean unchecked = !members.reviewed && shape.names.isEmpty();
        if (branch == null && !parent && !unchecked) {
            return guided.bound(members, read);
        }
        JsonNode value = context.readTree(guided);
        Schema chosen = parent ? shape.schema.choose(value) : null;
        Class<?> subtype = chosen == null || !chosen.alternatives().isEmpty()
                ? null
                : mapping.subtypes(layout.type, shape).typeFor(chosen);
        if (chosen != null && subtype != null) {
            return guided.reread(
                    value, shape.shapes.of(chosen), false, context, again -> context.readValue(again, subtype));
        }
        if (branch != null) {
            requireKinship(value, branch, members, shape);
        } else if (unchecked) {
            mapping.review(members, value);
        }
        return guided.reread(value, shape, false, context, again -> again.bound(members, read));
    }

    /** A refusal that is read as a receipt would be a receipt of nulls. */
    private void requireKinship(JsonNode value, Schema branch, Members members, Shape union) {
        Tags tags = union.tags();
        // Without a member for the tag, nothing would show that the value is another branch.
        Schema named = tags == null || tags.tagIn(value) == null || members.onWire(tags.property()) != null
                ? branch
                : union.schema.choose(value);
        if (named != branch && named.alternatives().isEmpty() && !named.isSubtypeOf(branch)) {
            throw new Misfit("is a '" + named.name() + "' by its tag, and so no " + layout.type.getSimpleName()
                    + "; read it as a sealed type with a subtype for each branch");
        }
        boolean shares = value.propertyNames().stream()
                .anyMatch(name ->
                        branch.properties().containsKey(name) && (tags == null || !name.equals(tags.property())));
        Schema chosen = shares || value.isEmpty() ? branch : union.schema.choose(value);
        if (chosen != branch && chosen.alternatives().isEmpty()) {
            throw new Misfit("is a '" + chosen.name() + "', which shares no member with " + layout.type.getSimpleName()
                    + "; read it as a sealed type with a subtype for each branch");
        }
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
