package dev.openapiclient.mapping;

import dev.openapiclient.support.Json;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Date;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.ValueSerializerModifier;

/** Lets the schema decide how enums and times are written, unless an annotation on the member does. */
final class GuidedSerializers extends ValueSerializerModifier {
    private static final long serialVersionUID = 1L;

    /** The JSON for a value; null to leave it to the mapper. */
    private interface Rule {
        @Nullable
        JsonNode apply(Object value, Writing writing);
    }

    /** @param counts whether the mapper would write the time as a number */
    private record TimeRule(@Nullable ZoneId zone, boolean counts) implements Rule {
        @Override
        public @Nullable JsonNode apply(Object value, Writing writing) {
            JsonNode formatted = writing.mapping.time(value, writing.frame.next(), writing.options.orZone(zone));
            return formatted == null && counts ? text(value, writing) : formatted;
        }
    }

    @Override
    public ValueSerializer<?> modifySerializer(
            SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> serializer) {
        Class<?> type = bean.getBeanClass();
        if (Enum.class.isAssignableFrom(type)) {
            return new Guided(serializer, GuidedSerializers::constant);
        }
        boolean counts = isJacksons(serializer)
                && config.isEnabled(
                        TemporalAmount.class.isAssignableFrom(type)
                                ? DateTimeFeature.WRITE_DURATIONS_AS_TIMESTAMPS
                                : DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS);
        if (Times.isTime(type)) {
            // The mapper reads a day into a Date in its own zone, so that is where the Date has its day.
            ZoneId own = Date.class.isAssignableFrom(type) && config.hasExplicitTimeZone()
                    ? config.getTimeZone().toZoneId()
                    : null;
            return new Guided(serializer, new TimeRule(own, counts));
        }
        boolean temporal = TemporalAccessor.class.isAssignableFrom(type) || TemporalAmount.class.isAssignableFrom(type);
        return temporal && counts ? new Guided(serializer, GuidedSerializers::text) : serializer;
    }

    /** Whether a serializer that the mapper has found is of the application's own making. */
    static boolean isOwn(ValueSerializer<?> serializer) {
        return !isJacksons(serializer instanceof Guided guided ? guided.usual : serializer);
    }

    static boolean isJacksons(Object handler) {
        return handler.getClass().getName().startsWith("tools.jackson.");
    }

    private static @Nullable JsonNode constant(Object value, Writing writing) {
        Enum<?> constant = (Enum<?>) value;
        JsonNode node = writing.mapping
                .constants(constant.getDeclaringClass(), writing.frame.next())
                .certain()
                .valueOf(constant);
        return Json.text(node) == null ? null : node;
    }

    /** The ISO text where the schema has a string, though the application writes such values as numbers. */
    private static @Nullable JsonNode text(Object value, Writing writing) {
        return writing.frame.next().types.contains("string") ? Json.MAPPER.valueToTree(value) : null;
    }

    private static final class Guided extends ValueSerializer<Object> {
        private final ValueSerializer<Object> usual;
        private final Rule rule;

        @SuppressWarnings("unchecked")
        Guided(ValueSerializer<?> usual, Rule rule) {
            this.usual = (ValueSerializer<Object>) usual;
            this.rule = rule;
        }

        @Override
        public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
            if (generator instanceof GuidedGenerator guided) {
                JsonNode node = rule.apply(value, guided.writing);
                if (node != null) {
                    guided.writing.scalar(node);
                    return;
                }
            }
            usual.serialize(value, generator, context);
        }

        @Override
        public void serializeWithType(
                Object value, JsonGenerator generator, SerializationContext context, TypeSerializer typing) {
            usual.serializeWithType(value, generator, context, typing);
        }

        @Override
        public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
            ValueSerializer<?> contextual = usual.createContextual(context, property);
            if (property != null && Layout.hasFormat(property.getMember(), context.getConfig())) {
                return contextual;
            }
            TimeZone zone = property == null
                    ? null
                    : property.findPropertyFormat(context.getConfig(), Object.class)
                            .getTimeZone();
            if (zone != null && rule instanceof TimeRule time) {
                return new Guided(contextual, new TimeRule(zone.toZoneId(), time.counts()));
            }
            return contextual == usual ? this : new Guided(contextual, rule);
        }

        @Override
        public void resolve(SerializationContext context) {
            usual.resolve(context);
        }

        @Override
        public boolean isEmpty(SerializationContext context, Object value) {
            return usual.isEmpty(context, value);
        }

        @Override
        public Class<?> handledType() {
            return usual.handledType();
        }
    }

    /** Keeps a file inside a record from being written as its name. */
    static final class AsItIs extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
            generator.writeEmbeddedObject(value);
        }
    }
}
