package dev.openapiclient.background;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.Call;
import dev.openapiclient.background.CallStore.Holder;
import dev.openapiclient.background.CallStore.Row;
import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.RandomIds;
import dev.openapiclient.support.Urls;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * The bean that stores calls and delivers them later, through crashes and from any instance of the application.
 *
 * <pre>{@code
 * background.submit(mail.operation("send").body(message), Delivery.after(Duration.ofMinutes(5)));
 * }</pre>
 *
 * <p>Delivery is at least once. Every attempt of a call carries the same idempotency key, by which the server can tell
 * a repeat. Every method but {@link #submitAsync} blocks.
 */
public final class BackgroundCalls {
    private static final String IN_DOUBT =
            "it is not known whether the transaction that submitted or changed it has committed. If that is no longer running, retry or cancel the call.";

    private final CallStore store;
    private final Policy policy;
    private final Collaborators beans;

    @Internal
    public BackgroundCalls(CallStore store, Policy policy, Collaborators beans) {
        this.store = store;
        this.policy = policy;
        this.beans = beans;
        store.attach(new Worker(policy, beans)::run);
    }

    /** As {@link #submit(Call, Delivery)}, to run now on the default queue. */
    public String submit(Call call) {
        return submit(call, Delivery.now());
    }

    /**
     * Validates the call and stores it. Inside a transaction, it is queued only if that commits.
     *
     * @return the call's id, which is also its idempotency key unless it has one
     * @throws InvalidRequestException if it would be refused, or carries what cannot be stored
     */
    public String submit(Call call, Delivery delivery) {
        if (Schedulers.isInNonBlockingThread()) {
            throw new OpenApiClientException("not queued: submit would stall an event loop. Use submitAsync.")
                    .in(call.invocation().client().name(), null);
        }
        Row row = row(call, delivery);
        store.add(row);
        return row.id();
    }

    /** As {@link #submit(Call, Delivery)}, without blocking an event loop. Each subscription queues the call. */
    public Mono<String> submitAsync(Call call, Delivery delivery) {
        // A JDBC transaction belongs to its thread, which is one that may block.
        return Mono.defer(() -> store.isInTransaction()
                ? Mono.just(submit(call, delivery))
                : Mono.fromCallable(() -> row(call, delivery))
                        .subscribeOn(Schedulers.boundedElastic())
                        .flatMap(row -> store.addAsync(row).thenReturn(row.id())));
    }

    /** The call, unless it is finished or cancelled. */
    public Optional<QueuedCall> find(String id) {
        return store.find(id).map(BackgroundCalls::describe);
    }

    /** The calls that wait or run, the earliest first. */
    public List<QueuedCall> pending(int limit) {
        return store.list(false, limit).stream().map(BackgroundCalls::describe).toList();
    }

    /** The calls that were given up, the latest first. They stay until they are retried or cancelled. */
    public List<QueuedCall> failed(int limit) {
        return store.list(true, limit).stream().map(BackgroundCalls::describe).toList();
    }

    /**
     * Runs a call now. One that was given up starts its attempts anew, with the same key. Inside a transaction, only if
     * that commits. False if it is running or gone.
     */
    public boolean retry(String id) {
        return store.find(id)
                .flatMap(row -> row.queue() == null ? store.withData(row) : Optional.of(row))
                .filter(row -> store.replace(row, dueNow(row)))
                .isPresent();
    }

    /** Removes a call. Inside a transaction, only if that commits. False if it is running or gone. */
    public boolean cancel(String id) {
        return store.find(id).filter(row -> store.replace(row, null)).isPresent();
    }

    /**
     * Moves the waiting calls of a queue, such as one that is no longer declared, to another. They keep their times.
     *
     * @return how many were moved
     * @throws InvalidRequestException if the queue that is to take them is not declared
     */
    public int move(String fromQueue, String toQueue) {
        requireQueue(toQueue, "not moved");
        return fromQueue.equals(toQueue) ? 0 : store.move(fromQueue, toQueue);
    }

    /** The call that a row holds, on today's client. */
    @Internal
    public Call thaw(Row row) {
        StoredCall call = RowFormat.read(row.data());
        return call.on(beans.clients().get(call.client()));
    }

    private Row row(Call call, Delivery delivery) {
        ClientCore client = call.invocation().client();
        try {
            check(delivery);
            String name = beans.clients().names().stream()
                    .filter(each -> beans.clients().get(each).core().document() == client.document())
                    .findFirst()
                    .orElseThrow(
                            () -> new InvalidRequestException(
                                    "not queued: its client is not a bean, so no worker could find it. Declare it under openapi.clients, or as a bean."));
            String id = RandomIds.next();
            StoredCall stored = new Freezer(call, beans.clients().get(name), id, delivery, policy).freeze(name);
            return new Row(id, delivery.queue, delivery.due.apply(Instant.now()), RowFormat.write(stored));
        } catch (OpenApiClientException refusal) {
            throw refusal.in(client.name(), Urls.shown(call.invocation().target()));
        }
    }

    private void requireQueue(String queue, String refusal) {
        if (!policy.queues().test(queue)) {
            throw new InvalidRequestException(refusal + ": there is no queue '" + queue
                    + "'. Declare it with openapi.background.queues." + queue + ".concurrency.");
        }
    }

    private void check(Delivery delivery) {
        requireQueue(delivery.queue, "not queued");
        for (StoredCall.Handler handler : delivery.handlers) {
            if (beans.handlers().apply(handler.name()).isEmpty()) {
                throw new InvalidRequestException(
                        "not queued: there is no BackgroundHandler bean named '" + handler.name() + "'. Add one.");
            }
        }
        if (delivery.credentials != null && beans.resolver().get().isEmpty()) {
            throw new InvalidRequestException(
                    "not queued: nothing would resolve its reference. Add a CredentialsResolver bean.");
        }
    }

    private static Row dueNow(Row row) {
        if (row.queue() != null) {
            return row.movedTo(row.queue(), Instant.now());
        }
        StoredCall call = read(row, RowFormat::read);
        return new Row(row.id(), call.queue(), Instant.now(), call.anew());
    }

    private static QueuedCall describe(Row row) {
        StoredCall call = read(row, RowFormat::readSummary);
        QueuedCall.State state = row.queue() == null
                ? QueuedCall.State.FAILED
                : row.holder() == Holder.WORKER ? QueuedCall.State.RUNNING : QueuedCall.State.WAITING;
        return new QueuedCall(
                row.id(),
                state,
                requireNonNullElse(row.queue(), call.queue()),
                call.client(),
                Urls.shown(call.operation()),
                call.attempt() - 1,
                row.time(),
                row.holder() == Holder.TRANSACTION ? IN_DOUBT : call.reason());
    }

    private static StoredCall read(Row row, Function<byte[], StoredCall> reader) {
        try {
            return reader.apply(row.data());
        } catch (IllegalArgumentException unreadable) {
            return StoredCall.keeping(row.data(), Delivery.DEFAULT_QUEUE, unreadable);
        }
    }
}
