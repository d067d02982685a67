package dev.openapiclient.typed;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.Scope;
import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.support.Internal;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Implements an interface with a client.
 *
 * <pre>{@code
 * interface Books {
 *     Mono<Book> getBook(long id);
 *     List<Book> search(@Nullable String q);
 * }
 * Books books = TypedClients.create(client, Books.class);
 * }</pre>
 *
 * <p>Methods match operations and arguments match parameters by name, in any spelling. One argument may be the body,
 * and a record may hold parameters. A null argument is left out. A method returns a {@code Mono}, a {@code Flux} (of a
 * stream or of pages), a {@code CompletableFuture}, or it blocks: for an {@code Optional}, which a 404 leaves empty, a
 * plain value, or {@code void}. An {@link ApiResponse} is given for any status. Default methods run as written.
 *
 * <p>Spring's {@code @HttpExchange} annotations are read too, and so are Kotlin's {@code suspend}, {@code Flow} and
 * nullability. A body may be had as a {@code ResponseEntity}, a {@code Resource}, an {@code InputStream}, or a
 * temporary {@code File} or {@code Path} that the caller deletes.
 */
public final class TypedClients {
    private TypedClients() {}

    /** @throws ConfigurationException with every mismatch between the interface and the document */
    public static <T> T create(OpenApiClient client, Class<T> type) {
        return create(client, type, UnaryOperator.identity());
    }

    /** @param placeholders resolves those in Spring's own annotations */
    @Internal
    public static <T> T create(OpenApiClient client, Class<T> type, UnaryOperator<String> placeholders) {
        return OpenApiClient.isMock(client)
                ? proxy(type, new Dispatcher(type, null, placeholders))
                : create(new Scope(client.core().whole()), type, placeholders);
    }

    /** As {@link #create(OpenApiClient, Class)}, with the scope's settings and parameters. */
    public static <T> T create(Scope scope, Class<T> type) {
        return create(scope, type, UnaryOperator.identity());
    }

    private static <T> T create(Scope scope, Class<T> type, UnaryOperator<String> placeholders) {
        ClientCore client = scope.core().client();
        if (!type.isInterface() || type.isSealed()) {
            throw new ConfigurationException(
                            "", type.getName() + " is no plain interface.", "Give one that is not sealed.")
                    .in(client.name(), null);
        }
        client.document()
                .require(List.of(type, scope.toString()), catalog -> Binding.of(type, scope, catalog, placeholders)
                        .check(scope));
        return proxy(type, new Dispatcher(type, scope, placeholders));
    }

    private static <T> T proxy(Class<T> type, Dispatcher dispatcher) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, dispatcher));
    }
}
