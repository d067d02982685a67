package dev.openapiclient.mapping;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.openapiclient.mapping.ScalarReader.Kind;
import java.io.File;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.AbstractDeserializer;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.jdk.EnumDeserializer;
import tools.jackson.databind.type.ArrayType;
import tools.jackson.databind.util.ClassUtil;

/** Puts the schema's guidance around the deserializers that the application's mapper makes. */
final class GuidedDeserializers extends ValueDeserializerModifier {
    private static final long serialVersionUID = 1L;

    @Override
    public ValueDeserializer<?> modifyDeserializer(
            DeserializationConfig config, BeanDescription.Supplier bean, ValueDeserializer<?> usual) {
        Class<?> type = bean.getBeanClass();
        if (usual instanceof BeanDeserializerBase members) {
            // Jackson itself looks for these classes of deserializer, and one that delegates has no members to read.
            boolean asItIs = type.getName().startsWith("tools.jackson.")
                    || ClassUtil.isNonStaticInnerClass(type)
                    || members.getValueInstantiator().canCreateUsingDelegate();
            return asItIs ? usual : new BeanReader(usual, new Layout(type, bean.get(), config), false);
        }
        if (usual instanceof AbstractDeserializer
                && type.isSealed()
                && !bean.getClassAnnotations().has(JsonTypeInfo.class)) {
            return new SealedReader(type);
        }
        if (Times.isTime(type)) {
            return new ScalarReader(usual, Kind.TIME, type);
        }
        if (type == ByteBuffer.class && GuidedSerializers.isJacksons(usual)) {
            return new ScalarReader(usual, Kind.BYTES, type);
        }
        if (type == BigInteger.class) {
            return new ScalarReader(usual, Kind.BIG_INTEGER, type);
        }
        return type == File.class || type == Path.class ? new ScalarReader(usual, Kind.FILE, type) : usual;
    }

    /** Jackson copies each member that a record lacks before it drops it, and a subtype mostly lacks its tag. */
    @Override
    public BeanDeserializerBuilder updateBuilder(
            DeserializationConfig config, BeanDescription.Supplier bean, BeanDeserializerBuilder builder) {
        Class<?> type = bean.getBeanClass();
        if (type.isRecord()
                && config.getProblemHandlers() == null
                && Subtypes.parents(type).findAny().isPresent()) {
            builder.setIgnoreUnknownProperties(true);
        }
        return builder;
    }

    /** An enum with a creator or a deserializer of its own is read by that. */
    @Override
    public ValueDeserializer<?> modifyEnumDeserializer(
            DeserializationConfig config, JavaType type, BeanDescription.Supplier bean, ValueDeserializer<?> usual) {
        return usual instanceof EnumDeserializer ? new ScalarReader(usual, Kind.CONSTANT, type.getRawClass()) : usual;
    }

    @Override
    public ValueDeserializer<?> modifyArrayDeserializer(
            DeserializationConfig config, ArrayType type, BeanDescription.Supplier bean, ValueDeserializer<?> usual) {
        return type.hasRawClass(byte[].class) && GuidedSerializers.isJacksons(usual)
                ? new ScalarReader(usual, Kind.BYTES, byte[].class)
                : usual;
    }
}
