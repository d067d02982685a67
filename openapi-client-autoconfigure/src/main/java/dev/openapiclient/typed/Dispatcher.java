package dev.openapiclient.typed;

import dev.openapiclient.Scope;
import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Catalog;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Runs the methods of a typed interface. */
final class Dispatcher implements InvocationHandler {
    private static final Object[] NO_ARGUMENTS = {};

    private final Class<?> type;
    private final @Nullable Scope scope;
    private final UnaryOperator<String> placeholders;
    private final Map<Method, Optional<MethodHandle>> bodies = new ConcurrentHashMap<>();

    /** @param scope null if the client is a mock */
    Dispatcher(Class<?> type, @Nullable Scope scope, UnaryOperator<String> placeholders) {
        this.type = type;
        this.scope = scope;
        this.placeholders = placeholders;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] given) throws Throwable {
        @Nullable Object[] arguments = given == null ? NO_ARGUMENTS : given;
        if (method.getDeclaringClass() == Object.class) {
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                default ->
                    type.getSimpleName() + "["
                            + (scope == null ? "a mock" : scope.core().client().name()) + "]";
            };
        }
        Optional<MethodHandle> body = bodies.computeIfAbsent(method, MethodBodies::of);
        if (body.isPresent()) {
            return body.get().bindTo(proxy).invokeWithArguments(arguments);
        }
        if (scope == null) {
            throw new OpenApiClientException(type.getSimpleName() + "." + method.getName()
                    + " cannot be called, because its client is a mock, which has no document. Mock "
                    + type.getSimpleName() + " too, or leave the client real and stub its calls with ApiMock.");
        }
        Catalog catalog = scope.core().client().document().ifLoaded();
        return catalog != null
                ? bound(method, scope, catalog).invoke(scope, arguments)
                : beforeLoading(method, scope, arguments);
    }

    /** The document is lazy and not loaded yet, and only a method that blocks may wait for it. */
    private @Nullable Object beforeLoading(Method method, Scope scope, @Nullable Object[] arguments) {
        ClientCore client = scope.core().client();
        Signature signature = Signature.of(type, method);
        Shape shape = Shape.of(signature);
        if (shape.blocks() || !signature.problems().isEmpty()) {
            return bound(method, scope, client.catalog()).invoke(scope, arguments);
        }
        return shape.handOver(
                client.document().whenLoaded(Mono::just).flatMapMany(loaded -> bound(method, scope, loaded)
                        .publisher(scope, arguments)),
                arguments);
    }

    private BoundMethod bound(Method method, Scope scope, Catalog catalog) {
        return Binding.of(type, scope, catalog, placeholders).method(method);
    }
}
