package dev.openapiclient.typed;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.mapping.ValueMapper;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells what of Kotlin is there, and loads none of it. */
final class KotlinSupport {
    static final String FLOW = "kotlinx.coroutines.flow.Flow";

    private KotlinSupport() {}

    static boolean isKotlin(Class<?> type) {
        return KotlinDetector.isKotlinType(type);
    }

    static boolean canRead(Class<?> type) {
        return isKotlin(type) && KotlinDetector.isKotlinReflectPresent();
    }

    /** The one instance of {@code kotlin.Unit}. */
    static Object unit(Class<?> unit) {
        return requireNonNull(
                ReflectionUtils.getField(requireNonNull(ReflectionUtils.findField(unit, "INSTANCE")), null));
    }

    /** The libraries that the method needs and lacks. */
    static List<String> missingFor(Method method) {
        List<String> missing = new ArrayList<>();
        boolean suspends = KotlinDetector.isSuspendingFunction(method);
        // The name of a function that takes a value class has a hyphen.
        if ((suspends || method.getName().contains("-")) && !KotlinDetector.isKotlinReflectPresent()) {
            missing.add("it needs the dependency org.jetbrains.kotlin:kotlin-reflect");
        }
        if ((suspends || method.getReturnType().getName().equals(FLOW))
                && !ClassUtils.isPresent("kotlinx.coroutines.reactor.MonoKt", KotlinSupport.class.getClassLoader())) {
            missing.add("it needs the dependency org.jetbrains.kotlinx:kotlinx-coroutines-reactor");
        }
        return missing;
    }

    /** What works less well for want of a library. */
    static Optional<String> advice(Signature signature, ValueMapper mapper) {
        if (!isKotlin(signature.method().getDeclaringClass())) {
            return Optional.empty();
        }
        if (!KotlinDetector.isKotlinReflectPresent()) {
            return Optional.of("without org.jetbrains.kotlin:kotlin-reflect, what may be null cannot be seen");
        }
        boolean module = mapper.jackson().registeredModules().stream()
                .anyMatch(each -> each.getClass().getName().equals("tools.jackson.module.kotlin.KotlinModule"));
        return module
                ? Optional.empty()
                : Optional.of("the client's mapper lacks tools.jackson.module:jackson-module-kotlin,"
                        + " which data classes need as bodies and results");
    }
}
