package dev.openapiclient.mapping;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.util.Base64;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.type.LogicalType;
import tools.jackson.databind.util.AccessPattern;

/** Reads the scalars that a schema gives a meaning, unless an annotation on the member says how. */
final class ScalarReader extends ValueDeserializer<Object> {
    private static final Pattern COUNT = Pattern.compile("-?[0-9]{1,20}(\\.[0-9]{1,20})?");

    /** The kinds of Java type that are read so. */
    enum Kind {
        CONSTANT,
        TIME,
        BYTES,
        BIG_INTEGER,
        FILE
    }

    /** Jackson's delegating base class will not do, since it fails for a deserializer that names no type. */
    private final ValueDeserializer<?> inner;

    private final Kind kind;
    private final Class<?> type;

    ScalarReader(ValueDeserializer<?> usual, Kind kind, Class<?> type) {
        this.inner = usual;
        this.kind = kind;
        this.type = type;
    }

    @Override
    public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) {
        GuidedParser guided = GuidedParser.behind(parser, context);
        Supplier<@Nullable Object> usual = () -> inner.deserialize(parser, context);
        if (guided == null || !parser.currentToken().isScalarValue()) {
            return usual.get();
        }
        return switch (kind) {
            case CONSTANT -> constant(parser, guided.mapper.mapping.constants(type, guided.placeOf(parser)), usual);
            case TIME -> time(parser, guided.placeOf(parser), guided.mapper.options.zone(), usual);
            case BYTES -> parser.hasToken(JsonToken.VALUE_STRING) ? bytes(parser.getString(), usual) : usual.get();
            case BIG_INTEGER -> {
                GuidedParser.requireWhole(parser);
                yield usual.get();
            }
            case FILE -> {
                if (isContent(guided.placeOf(parser))) {
                    throw new Misfit("is the content of a file and not its name, so it is no " + type.getSimpleName()
                            + "; use byte[]");
                }
                yield usual.get();
            }
        };
    }

    static boolean isContent(Shape shape) {
        return shape.alphabet != null || shape.schema.isBinary();
    }

    private @Nullable Object constant(JsonParser parser, Constants constants, Supplier<@Nullable Object> usual) {
        String text = parser.getString();
        Enum<?> named = constants.certain().named(text);
        if (named != null) {
            return named;
        }
        // The mapper knows the aliases of a constant, but it would take a number for a position.
        if (parser.hasToken(JsonToken.VALUE_STRING)
                && !COUNT.matcher(text.strip()).matches()) {
            try {
                return usual.get();
            } catch (JacksonException unknown) {
                return fallback(constants);
            }
        }
        return fallback(constants);
    }

    private Enum<?> fallback(Constants constants) {
        if (constants.fallback == null) {
            throw new Misfit("is no " + type.getSimpleName()
                    + "; add the constant, or mark one with @JsonEnumDefaultValue to take unknown values");
        }
        return constants.fallback;
    }

    private @Nullable Object time(
            JsonParser parser, Shape shape, @Nullable ZoneId zone, Supplier<@Nullable Object> usual) {
        if (parser.currentToken().isNumeric()) {
            return count(parser.getDecimalValue(), shape, zone, usual);
        }
        if (!parser.hasToken(JsonToken.VALUE_STRING)) {
            return usual.get();
        }
        String text = parser.getString().strip();
        if (text.indexOf('-', 1) < 0 && COUNT.matcher(text).matches()) {
            return count(new BigDecimal(text), shape, zone, usual);
        }
        TemporalAccessor parsed = Times.parse(text);
        Object value = parsed == null ? null : Times.convert(parsed, type, zone);
        if (value != null && GuidedSerializers.isJacksons(inner)) {
            return value;
        }
        try {
            return usual.get();
        } catch (RuntimeException refused) {
            // The application's own deserializer may know only the application's own format.
            if (value != null) {
                return value;
            }
            boolean byZone = parsed != null
                    && !(parsed instanceof LocalDate)
                    && parsed instanceof LocalDateTime != (type == LocalDateTime.class || type == LocalDate.class);
            throw byZone ? Times.withoutZone(type) : refused;
        }
    }

    private @Nullable Object count(
            BigDecimal count, Shape shape, @Nullable ZoneId zone, Supplier<@Nullable Object> usual) {
        Object value = Times.fromCount(count, type, shape, zone);
        if (value == null) {
            value = usual.get();
            if (value != null) {
                Times.checkUnit(count, value);
            }
        }
        return value;
    }

    /** No text means one thing in one alphabet of RFC 4648 and another in the other, so either is read. */
    private @Nullable Object bytes(String text, Supplier<@Nullable Object> usual) {
        try {
            byte[] bytes = (text.indexOf('-') >= 0 || text.indexOf('_') >= 0
                            ? Base64.getUrlDecoder()
                            : Base64.getDecoder())
                    .decode(text);
            return type == ByteBuffer.class ? ByteBuffer.wrap(bytes) : bytes;
        } catch (IllegalArgumentException perhapsInLines) {
            return usual.get();
        }
    }

    @Override
    public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
        ValueDeserializer<?> contextual = inner.createContextual(context, property);
        return property != null
                        && kind != Kind.BIG_INTEGER
                        && Layout.hasFormat(property.getMember(), context.getConfig())
                ? contextual
                : new ScalarReader(contextual, kind, type);
    }

    @Override
    public Object deserializeWithType(JsonParser parser, DeserializationContext context, TypeDeserializer typing) {
        return inner.deserializeWithType(parser, context, typing);
    }

    @Override
    public void resolve(DeserializationContext context) {
        inner.resolve(context);
    }

    @Override
    public @Nullable Object getNullValue(DeserializationContext context) {
        return inner.getNullValue(context);
    }

    @Override
    public @Nullable Object getAbsentValue(DeserializationContext context) {
        return inner.getAbsentValue(context);
    }

    @Override
    public @Nullable Object getEmptyValue(DeserializationContext context) {
        return inner.getEmptyValue(context);
    }

    @Override
    public AccessPattern getNullAccessPattern() {
        return inner.getNullAccessPattern();
    }

    @Override
    public @Nullable LogicalType logicalType() {
        return inner.logicalType();
    }

    @Override
    public boolean isCachable() {
        return inner.isCachable();
    }

    @Override
    public ValueDeserializer<?> getDelegatee() {
        return inner;
    }

    @Override
    public Class<?> handledType() {
        return type;
    }
}
