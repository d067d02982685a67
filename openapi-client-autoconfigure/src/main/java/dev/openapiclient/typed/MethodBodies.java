package dev.openapiclient.typed;

import dev.openapiclient.error.OpenApiClientException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Finds the code of the methods that an interface implements itself. */
final class MethodBodies {
    private MethodBodies() {}

    /** A handle that takes the instance first. InvocationHandler.invokeDefault would need the interface to be public. */
    static Optional<MethodHandle> of(Method method) {
        Method kotlin = ofKotlin(method);
        if (kotlin == null && !method.isDefault()) {
            return Optional.empty();
        }
        try {
            MethodHandles.Lookup inside =
                    MethodHandles.privateLookupIn(method.getDeclaringClass(), MethodHandles.lookup());
            return Optional.of((kotlin != null
                            ? inside.unreflect(kotlin)
                            : inside.unreflectSpecial(method, method.getDeclaringClass()))
                    .asFixedArity());
        } catch (IllegalAccessException closed) {
            throw new OpenApiClientException(
                    "The default method " + method + " cannot be run. Open its package to this library.", closed);
        }
    }

    /** Kotlin before 2.2 leaves a function with a body abstract, and puts the body in a nested class. */
    static @Nullable Method ofKotlin(Method method) {
        Class<?> owner = method.getDeclaringClass();
        if (method.isDefault() || !KotlinSupport.isKotlin(owner)) {
            return null;
        }
        Class<?>[] types = Stream.concat(Stream.of(owner), Arrays.stream(method.getParameterTypes()))
                .toArray(Class<?>[]::new);
        return Arrays.stream(owner.getDeclaredClasses())
                .filter(nested -> nested.getSimpleName().equals("DefaultImpls"))
                .findFirst()
                .map(nested -> ReflectionUtils.findMethod(nested, method.getName(), types))
                .orElse(null);
    }
}
