package dev.openapiclient.typed;

import dev.openapiclient.Scope;
import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Catalog;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Runs the methods of a typed interface. */
final class Dispatcher implements InvocationHandler {
    private static final Object[] NO_ARGUMENTS = {};

    private final Class<?> type;
    private final Scope scope;
    private final ClientCore client;
    private final Map<Method, MethodHandle> defaults = new ConcurrentHashMap<>();

    Dispatcher(Class<?> type, Scope scope) {
        this.type = type;
        this.scope = scope;
        this.client = scope.core().client();
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] given) throws Throwable {
        @Nullable Object[] arguments = given == null ? NO_ARGUMENTS : given;
        if (method.getDeclaringClass() == Object.class) {
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                default -> type.getSimpleName() + "[" + client.name() + "]";
            };
        }
        if (method.isDefault()) {
            return defaults.computeIfAbsent(method, Dispatcher::body)
                    .bindTo(proxy)
                    .invokeWithArguments(arguments);
        }
        Catalog catalog = client.document().ifLoaded();
        Shape shape = catalog != null ? Shape.VALUE : Shape.of(method.getReturnType());
        if (shape.blocks()) {
            return bound(method, catalog != null ? catalog : client.catalog()).invoke(scope, arguments);
        }
        // The document is lazy and not loaded yet, and this method must not wait for it.
        Flux<Object> later = client.document().whenLoaded(Mono::just).flatMapMany(loaded -> bound(method, loaded)
                .publisher(scope, arguments));
        return shape == Shape.FLUX
                ? later
                : shape == Shape.MONO
                        ? later.singleOrEmpty()
                        : later.singleOrEmpty().toFuture();
    }

    private BoundMethod bound(Method method, Catalog catalog) {
        return Binding.of(type, scope, catalog).method(method);
    }

    /** InvocationHandler.invokeDefault would need the interface to be public. */
    private static MethodHandle body(Method method) {
        try {
            return MethodHandles.privateLookupIn(method.getDeclaringClass(), MethodHandles.lookup())
                    .unreflectSpecial(method, method.getDeclaringClass())
                    .asFixedArity();
        } catch (IllegalAccessException closed) {
            throw new OpenApiClientException(
                    "The default method " + method + " cannot be run. Open its package to this library.", closed);
        }
    }
}
