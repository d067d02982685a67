package dev.openapiclient.typed;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.typed.Signature.Argument;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import kotlin.Unit;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.KClass;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.KType;
import kotlin.reflect.full.KCallables;
import kotlin.reflect.full.KClasses;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.Nullness;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** Reads what Kotlin keeps beside the class file's own signatures: names, nullability, suspension and value classes. */
final class KotlinSignatures {
    private KotlinSignatures() {}

    static Signature read(Class<?> owner, Signature plain) {
        Method method = plain.method();
        KFunction<?> function = ReflectJvmMapping.getKotlinFunction(method);
        if (function == null) {
            return plain;
        }
        List<String> problems = new ArrayList<>();
        List<Argument> arguments = new ArrayList<>();
        for (KParameter parameter : function.getParameters()) {
            if (parameter.getKind() != KParameter.Kind.INSTANCE) {
                Argument seen = plain.arguments().get(arguments.size());
                arguments.add(declared(seen, parameter));
                refuseStandardValueClass(parameter.getType(), problems);
            }
        }
        refuseStandardValueClass(function.getReturnType(), problems);
        Type returned = function.isSuspend() ? resumedWith(owner, method) : plain.returned();
        Class<?> valueClass = valueClass(function.getReturnType());
        UnaryOperator<Object> wrap = UnaryOperator.identity();
        if (valueClass != null && problems.isEmpty()) {
            wrap = wrapping(valueClass, ResolvableType.forType(returned).toClass());
            returned = content(valueClass).getGenericType();
        }
        return new Signature(
                method,
                function.getName(),
                arguments,
                returned,
                returned == void.class || returned == Unit.class
                        ? Nullness.UNSPECIFIED
                        : function.getReturnType().isMarkedNullable() ? Nullness.NULLABLE : Nullness.NON_NULL,
                wrap,
                function.isSuspend(),
                problems);
    }

    /** Those of a data class's constructor; null for any other class. */
    static @Nullable List<Argument> components(Argument whole, Class<?> type) {
        KClass<?> kotlin = JvmClassMappingKt.getKotlinClass(type);
        if (!kotlin.isData()) {
            return null;
        }
        KFunction<?> primary = KClasses.getPrimaryConstructor(kotlin);
        Constructor<?> constructor = primary == null ? null : ReflectJvmMapping.getJavaConstructor(primary);
        if (primary == null || constructor == null) {
            return null;
        }
        List<Argument> components = new ArrayList<>();
        for (KParameter parameter : KCallables.getValueParameters(primary)) {
            Field field = requireNonNull(ReflectionUtils.findField(type, requireNonNull(parameter.getName())));
            ReflectionUtils.makeAccessible(field);
            components.add(declared(
                    new Argument(
                            null,
                            field.getGenericType(),
                            constructor.getParameters()[components.size()],
                            whole.optional(),
                            whole.then(data -> ReflectionUtils.getField(field, data))),
                    parameter));
        }
        return components;
    }

    /** The argument with its name and nullability. A value class counts as what it wraps. */
    private static Argument declared(Argument seen, KParameter parameter) {
        boolean optional = seen.optional() || parameter.getType().isMarkedNullable();
        Class<?> raw = ResolvableType.forType(seen.type()).toClass();
        if (!isValueClass(raw)) {
            return new Argument(parameter.getName(), seen.type(), seen.declaration(), optional, seen.value());
        }
        Field content = content(raw);
        return new Argument(
                parameter.getName(),
                content.getGenericType(),
                seen.declaration(),
                optional,
                seen.then(boxed -> ReflectionUtils.getField(content, boxed)));
    }

    private static Type resumedWith(Class<?> owner, Method method) {
        Type continuation = method.getGenericParameterTypes()[method.getParameterCount() - 1];
        Type value = ((ParameterizedType) continuation).getActualTypeArguments()[0];
        return GenericTypeResolver.resolveType(
                value instanceof WildcardType any && any.getLowerBounds().length > 0 ? any.getLowerBounds()[0] : value,
                owner);
    }

    /** What these wrap is not their value: a large UInt is a negative int, and a Duration is packed. */
    private static void refuseStandardValueClass(KType type, List<String> problems) {
        Class<?> valueClass = valueClass(type);
        if (valueClass != null && valueClass.getName().startsWith("kotlin.")) {
            problems.add(valueClass.getName() + " cannot be an argument or a result; use a plain type");
        }
    }

    private static @Nullable Class<?> valueClass(KType type) {
        return type.getClassifier() instanceof KClass<?> kotlin && kotlin.isValue()
                ? JvmClassMappingKt.getJavaClass(kotlin)
                : null;
    }

    private static boolean isValueClass(Class<?> type) {
        return KotlinSupport.isKotlin(type)
                && JvmClassMappingKt.getKotlinClass(type).isValue();
    }

    /** The one field of a value class. */
    private static Field content(Class<?> valueClass) {
        Field field = Arrays.stream(valueClass.getDeclaredFields())
                .filter(each -> !Modifier.isStatic(each.getModifiers()))
                .findFirst()
                .orElseThrow();
        ReflectionUtils.makeAccessible(field);
        return field;
    }

    /** Runs the class's own checks, and boxes the value where the class file has the class itself. */
    private static UnaryOperator<Object> wrapping(Class<?> valueClass, Class<?> inClassFile) {
        Class<?> content = content(valueClass).getType();
        Method box = requireNonNull(ReflectionUtils.findMethod(valueClass, "box-impl", content));
        Method construct = requireNonNull(ReflectionUtils.findMethod(valueClass, "constructor-impl", content));
        ReflectionUtils.makeAccessible(box);
        ReflectionUtils.makeAccessible(construct);
        return value -> {
            Object checked = ReflectionUtils.invokeMethod(construct, null, value);
            return requireNonNull(
                    inClassFile == valueClass ? ReflectionUtils.invokeMethod(box, null, checked) : checked);
        };
    }
}
