package dev.openapiclient.mapping;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.SerializableString;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.sym.PropertyNameMatcher;
import tools.jackson.core.type.ResolvedType;
import tools.jackson.core.type.TypeReference;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.deser.DeserializationContextExt;

/**
 * What Jackson's deserializers read from. It gives the members of an object the names that the mapper has for them,
 * tells the shape of any place, and lets no fraction be cut off. It keeps no state for each token: a place is worked
 * out from the parser's own context when it is asked for.
 */
final class GuidedParser extends JsonParserDelegate {
    final ValueMapper mapper;

    private final Shape root;
    /** Whether the shape is only the likeliest, so that nothing is to be said about what it lacks. */
    private final boolean presumed;

    /** The parser that reads the current value again, after it had to be seen whole. */
    private @Nullable GuidedParser inner;

    private byte @Nullable [] text;

    /** Where it failed. A parser that is closed no longer knows its place. */
    private @Nullable String stoppedAt;
    /** The innermost object that is being read into a class, and that class's members. */
    private @Nullable TokenStreamContext object;

    private @Nullable Members members;

    /** @param text what the source reads, if that is text */
    GuidedParser(JsonParser source, byte @Nullable [] text, Shape root, ValueMapper mapper) {
        this(source, root, mapper, false);
        // After a byte order mark, the parser's offsets are not those of the text.
        this.text = text != null && text.length > 0 && text[0] > 0 ? text : null;
        // A deserializer of the user's own may read through the parser's context, which then has to lead here too.
        if (source.objectReadContext() instanceof DeserializationContextExt context) {
            context.assignParser(this);
        }
    }

    private GuidedParser(JsonParser source, Shape root, ValueMapper mapper, boolean presumed) {
        super(source);
        this.root = root;
        this.mapper = mapper;
        this.presumed = presumed;
    }

    /** The parser, or else the one whose tokens it replays; null if the mapper is used without a schema. */
    static @Nullable GuidedParser behind(JsonParser parser, DeserializationContext context) {
        if (parser instanceof GuidedParser guided) {
            return guided;
        }
        return context.getParser() instanceof GuidedParser first ? first.innermost() : null;
    }

    /** Refuses a number with a fraction, where a whole one is asked for. */
    static void requireWhole(JsonParser parser) {
        if (parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT)) {
            BigDecimal number = parser.getDecimalValue();
            if (number.signum() != 0 && number.stripTrailingZeros().scale() > 0) {
                throw new Misfit("has a fraction, which a whole number cannot hold; use BigDecimal");
            }
        }
    }

    /** The shape of the value that the given parser is at, which is this one or replays its tokens. */
    Shape placeOf(JsonParser parser) {
        if (parser != this) {
            return Shapes.shapeOf(root.schema.schemas.any());
        }
        JsonToken token = delegate.currentToken();
        TokenStreamContext context = delegate.streamReadContext();
        return placeIn(
                token == JsonToken.PROPERTY_NAME || (token != null && token.isStructStart())
                        ? context.getParent()
                        : context);
    }

    /** The likeliest shape of an object that was read ahead from here, and is now replayed. */
    Shape replayed(JsonNode value) {
        TokenStreamContext context = delegate.streamReadContext();
        JsonToken token = delegate.currentToken();
        // It may be only a part of what was read: a member with an external type id, or one that a deserializer picks.
        return placeIn(token != null && token.isStructEnd() ? context : context.getParent())
                .likeliestFor(value);
    }

    /** As {@link #behind}, for a type that only a schema can settle. */
    static GuidedParser requiredFor(Class<?> type, JsonParser parser, DeserializationContext context) {
        GuidedParser guided = behind(parser, context);
        return guided != null
                ? guided
                : context.reportInputMismatch(type, "%s can be read only with a schema", type.getSimpleName());
    }

    /** The text of a member of the object that has just begun; null if it cannot be told without reading on. */
    @Nullable
    String peek(String name) {
        byte[] json = text;
        long at = json != null && delegate.hasToken(JsonToken.START_OBJECT)
                ? delegate.currentLocation().getByteOffset()
                : -1;
        return json != null && at > 0 && at <= json.length && json[(int) at - 1] == '{'
                ? TagScanner.find(json, (int) at, name)
                : null;
    }

    /** The members of the class that is being read. */
    @Nullable
    Members members() {
        return members;
    }

    /** Reads the object that has begun, under the names of a class. */
    <T> T bound(Members entered, Function<JsonParser, T> read) {
        if (!entered.reviewed && !presumed) {
            mapper.mapping.review(entered);
        }
        TokenStreamContext outerObject = object;
        Members outerMembers = members;
        object = delegate.streamReadContext();
        members = entered;
        T value = read.apply(this);
        object = outerObject;
        members = outerMembers;
        return value;
    }

    /** Reads a value that was seen whole first. */
    <T> T reread(
            JsonNode value,
            Shape shape,
            boolean onlyPresumed,
            DeserializationContext context,
            Function<GuidedParser, T> read) {
        try (GuidedParser parser =
                new GuidedParser(context.treeAsTokens(value), shape, mapper, presumed || onlyPresumed)) {
            parser.nextToken();
            inner = parser;
            try {
                T result = read.apply(parser);
                inner = null;
                return result;
            } catch (RuntimeException failure) {
                parser.stoppedAt = parser.streamReadContext().pathAsPointer().toString();
                throw failure;
            }
        }
    }

    /** The JSON pointer at which reading stopped. */
    String pointer() {
        String own = stoppedAt != null
                ? stoppedAt
                : delegate.streamReadContext().pathAsPointer().toString();
        return inner == null ? own : own + inner.pointer();
    }

    private GuidedParser innermost() {
        return inner == null || inner.stoppedAt != null ? this : inner.innermost();
    }

    private Shape placeIn(@Nullable TokenStreamContext holder) {
        if (holder == null || holder.inRoot()) {
            return root;
        }
        if (holder.inArray()) {
            return placeIn(holder.getParent()).item(holder.getCurrentIndex());
        }
        String name = holder.currentName() == null ? "" : holder.currentName();
        return holder == object && members != null
                ? members.shapeOf(name)
                : placeIn(holder.getParent()).member(name);
    }

    private boolean renames() {
        return members != null && members.renames && delegate.streamReadContext() == object;
    }

    private @Nullable String own(@Nullable String name) {
        return name != null && members != null && renames() ? members.toOwn(name) : name;
    }

    @Override
    public @Nullable String currentName() {
        return own(delegate.currentName());
    }

    @Override
    public @Nullable String nextName() {
        return own(delegate.nextName());
    }

    @Override
    public boolean nextName(SerializableString name) {
        return name.getValue().equals(nextName());
    }

    @Override
    public int nextNameMatch(PropertyNameMatcher matcher) {
        if (!renames()) {
            return delegate.nextNameMatch(matcher);
        }
        delegate.nextToken();
        return match(matcher);
    }

    @Override
    public int currentNameMatch(PropertyNameMatcher matcher) {
        return renames() ? match(matcher) : delegate.currentNameMatch(matcher);
    }

    private int match(PropertyNameMatcher matcher) {
        if (delegate.hasToken(JsonToken.PROPERTY_NAME)) {
            return matcher.matchName(currentName());
        }
        return delegate.hasToken(JsonToken.END_OBJECT)
                ? PropertyNameMatcher.MATCH_END_OBJECT
                : PropertyNameMatcher.MATCH_ODD_TOKEN;
    }

    @Override
    public <T> T readValueAs(Class<T> type) {
        return objectReadContext().readValue(this, type);
    }

    @Override
    public <T> T readValueAs(TypeReference<T> type) {
        return objectReadContext().readValue(this, type);
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public <T> T readValueAs(ResolvedType type) {
        return objectReadContext().readValue(this, type);
    }

    @Override
    public float getFloatValue() {
        float number = delegate.getFloatValue();
        if (Float.isInfinite(number)) {
            throw new Misfit("is too large for a float; use double or BigDecimal");
        }
        return number;
    }

    @Override
    public byte getByteValue() {
        requireWhole(delegate);
        return delegate.getByteValue();
    }

    @Override
    public short getShortValue() {
        requireWhole(delegate);
        return delegate.getShortValue();
    }

    @Override
    public int getIntValue() {
        requireWhole(delegate);
        return delegate.getIntValue();
    }

    @Override
    public long getLongValue() {
        requireWhole(delegate);
        return delegate.getLongValue();
    }

    @Override
    public BigInteger getBigIntegerValue() {
        requireWhole(delegate);
        return delegate.getBigIntegerValue();
    }

    @Override
    public int getValueAsInt() {
        requireWhole(delegate);
        return delegate.getValueAsInt();
    }

    @Override
    public long getValueAsLong() {
        requireWhole(delegate);
        return delegate.getValueAsLong();
    }
}
