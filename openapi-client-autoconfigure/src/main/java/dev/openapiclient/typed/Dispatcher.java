package dev.openapiclient.typed;

import dev.openapiclient.Call;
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
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/** Runs the methods of a typed interface. */
final class Dispatcher implements InvocationHandler {
    private static final Object[] NO_ARGUMENTS = {};

    private final Class<?> type;
    private final @Nullable Scope scope;
    private final UnaryOperator<String> placeholders;
    private final Map<Method, Optional<MethodHandle>> bodies = new ConcurrentHashMap<>();
    private final Map<Method, Ready> readied = new ConcurrentHashMap<>();

    /** A method by one version of the document, and the call that each of its own starts from. */
    private record Ready(Catalog catalog, BoundMethod bound, Call start) {

        @Nullable
        Object invoke(@Nullable Object[] arguments) {
            return bound.invoke(start, arguments);
        }

        Publisher<Object> publisher(@Nullable Object[] arguments) {
            return bound.publisher(start, arguments);
        }
    }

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
                ? ready(method, scope, catalog).invoke(arguments)
                : beforeLoading(method, scope, arguments);
    }

    /** The document is lazy and not loaded yet, and only a method that blocks may wait for it. */
    private @Nullable Object beforeLoading(Method method, Scope scope, @Nullable Object[] arguments) {
        ClientCore client = scope.core().client();
        Signature signature = Signature.of(type, method);
        Shape shape = Shape.of(signature);
        if (shape.blocks() || !signature.problems().isEmpty()) {
            return ready(method, scope, client.catalog()).invoke(arguments);
        }
        return shape.handOver(
                client.document().whenLoaded(Mono::just).flatMapMany(loaded -> ready(method, scope, loaded)
                        .publisher(arguments)),
                arguments);
    }

    private Ready ready(Method method, Scope scope, Catalog catalog) {
        Ready known = readied.get(method);
        if (known == null || known.catalog() != catalog) {
            BoundMethod bound = Binding.of(type, scope, catalog, placeholders).method(method);
            known = new Ready(catalog, bound, bound.arguments.start(scope));
            readied.put(method, known);
        }
        return known;
    }
}
