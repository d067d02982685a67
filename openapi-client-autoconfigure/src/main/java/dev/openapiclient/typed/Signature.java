package dev.openapiclient.typed;

import dev.openapiclient.mapping.Generics;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Nullness;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;

/**
 * A method as its author wrote it, which for Kotlin is not what the class file shows.
 *
 * @param returned the type of its result; for a value class, of what that wraps
 * @param nullness whether the result may be null. Only Kotlin says so
 * @param wrap makes a result that is not null into what the method returns
 * @param suspends whether it is a suspending function, whose continuation is not among the arguments
 * @param problems why it cannot be implemented, whatever the document says
 */
record Signature(
        Method method,
        String name,
        List<Argument> arguments,
        Type returned,
        Nullness nullness,
        UnaryOperator<Object> wrap,
        boolean suspends,
        List<String> problems) {
    /**
     * An argument, or a component of one.
     *
     * @param name null if the class file does not have it
     * @param optional whether its declaration says that it may be absent
     * @param value picks it from the arguments of a call
     */
    record Argument(
            @Nullable String name,
            Type type,
            AnnotatedElement declaration,
            boolean optional,
            Function<@Nullable Object[], @Nullable Object> value) {
        <A extends Annotation> @Nullable A annotation(Class<A> kind) {
            return AnnotatedElementUtils.getMergedAnnotation(declaration, kind);
        }

        /** The name of the parameter that it stands for, as far as it tells. */
        @Nullable
        String parameterName() {
            Param named = annotation(Param.class);
            return named != null ? named.value() : name;
        }

        /** A value that is picked from this one's, where that is not null. */
        Function<@Nullable Object[], @Nullable Object> then(Function<Object, @Nullable Object> step) {
            return values -> {
                Object whole = value.apply(values);
                return whole == null ? null : step.apply(whole);
            };
        }

        /** Those of a record or a data class; null for any other type. */
        @Nullable
        List<Argument> components(Class<?> raw) {
            if (KotlinSupport.canRead(raw)) {
                return KotlinSignatures.components(this, raw);
            }
            if (!raw.isRecord()) {
                return null;
            }
            List<Argument> components = new ArrayList<>();
            for (RecordComponent component : raw.getRecordComponents()) {
                Method accessor = component.getAccessor();
                ReflectionUtils.makeAccessible(accessor);
                components.add(new Argument(
                        component.getName(),
                        component.getGenericType(),
                        component,
                        optional
                                || Nullness.forMethodReturnType(accessor) == Nullness.NULLABLE
                                || component.getType() == Optional.class,
                        then(record -> ReflectionUtils.invokeMethod(accessor, record))));
            }
            return components;
        }
    }

    static Signature of(Class<?> owner, Method method) {
        List<Argument> arguments = new ArrayList<>();
        for (Parameter parameter : method.getParameters()) {
            int index = arguments.size();
            arguments.add(new Argument(
                    parameter.isNamePresent() ? parameter.getName() : null,
                    Generics.resolve(parameter.getParameterizedType(), owner),
                    parameter,
                    parameter.getType() == Optional.class
                            || (!KotlinSupport.isKotlin(method.getDeclaringClass())
                                    && Nullness.forParameter(parameter) == Nullness.NULLABLE),
                    values -> values[index]));
        }
        Signature plain = new Signature(
                method,
                method.getName(),
                arguments,
                Generics.resolve(method.getGenericReturnType(), owner),
                Nullness.UNSPECIFIED,
                UnaryOperator.identity(),
                false,
                KotlinSupport.missingFor(method));
        return plain.problems.isEmpty() && KotlinSupport.canRead(method.getDeclaringClass())
                ? KotlinSignatures.read(owner, plain)
                : plain;
    }
}
