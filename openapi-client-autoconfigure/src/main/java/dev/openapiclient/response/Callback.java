package dev.openapiclient.response;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A status handler or a listener, with the responses that it is for. Immutable. Add it to a client, a scope or a call,
 * or declare it as a bean, and then it is for every client.
 *
 * <pre>{@code
 * Callback.onStatus(Statuses.of(404), Outcome.empty()).forClients("books").exceptOperations("deleteBook")
 * }</pre>
 */
public final class Callback {
    final Statuses statuses;
    final @Nullable StatusHandler handler;
    final @Nullable ResponseListener listener;
    private final Set<String> clients;
    private final Set<String> only;
    private final Set<String> except;

    private Callback(
            Statuses statuses,
            @Nullable StatusHandler handler,
            @Nullable ResponseListener listener,
            Set<String> clients,
            Set<String> only,
            Set<String> except) {
        this.statuses = statuses;
        this.handler = handler;
        this.listener = listener;
        this.clients = clients;
        this.only = only;
        this.except = except;
    }

    /** Decides the outcome. The narrowest level goes first, and within a level the fewest statuses. */
    public static Callback onStatus(Statuses statuses, StatusHandler handler) {
        return new Callback(statuses, requireNonNull(handler, "handler"), null, Set.of(), Set.of(), Set.of());
    }

    /** Runs before any handler. All that match run, the widest first. */
    public static Callback afterResponse(Statuses statuses, ResponseListener listener) {
        return new Callback(statuses, null, requireNonNull(listener, "listener"), Set.of(), Set.of(), Set.of());
    }

    public Callback forClients(String... names) {
        return new Callback(statuses, handler, listener, Set.copyOf(List.of(names)), only, except);
    }

    /** Limits it to operations, each given by id or as {@code "GET /books/{id}"}. */
    public Callback forOperations(String... names) {
        return new Callback(statuses, handler, listener, clients, Set.copyOf(List.of(names)), except);
    }

    public Callback exceptOperations(String... names) {
        return new Callback(statuses, handler, listener, clients, only, Set.copyOf(List.of(names)));
    }

    /** The clients that it names. */
    @Internal
    public Set<String> clients() {
        return clients;
    }

    /** The operations that it names. */
    @Internal
    public List<String> operations() {
        return Stream.concat(only.stream(), except.stream()).toList();
    }

    boolean matches(ApiResponse response) {
        ApiRequest request = response.request();
        return statuses.contains(response.status().value())
                && (clients.isEmpty() || clients.contains(request.client()))
                && (only.isEmpty() || names(only, request.plan()))
                && !names(except, request.plan());
    }

    /** Within a level, a lower number is narrower. */
    int width() {
        return statuses.size() * 4 + (only.isEmpty() ? 2 : 0) + (clients.isEmpty() ? 1 : 0);
    }

    private static boolean names(Set<String> names, Plan plan) {
        return !names.isEmpty()
                && (names.contains(plan.id())
                        || names.contains(
                                plan.info().method() + " " + plan.info().path())
                        || names.contains(Json.text(plan.node().path("operationId"), "")));
    }
}
