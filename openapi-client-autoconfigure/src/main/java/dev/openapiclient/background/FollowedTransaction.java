package dev.openapiclient.background;

import dev.openapiclient.background.CallStore.Row;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.RandomIds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * What a transaction that the store cannot join does to calls. The store sets each of them aside at once, and hears at
 * the transaction's end what is to become of it.
 */
@Internal
public final class FollowedTransaction implements TransactionSynchronization {
    private final String name = RandomIds.next();
    private final Settler settler;
    /** For each call that is set aside: what a rollback leaves of it. */
    private final Map<String, Change> undoings = new LinkedHashMap<>();

    private final List<Change> changes = new ArrayList<>();
    /** How many changes there were at each savepoint. */
    private final IdentityHashMap<Object, Integer> savepoints = new IdentityHashMap<>();

    private boolean committed;
    private boolean ended;

    /** Ends the setting aside of a call. */
    @FunctionalInterface
    public interface Settler {
        /**
         * @param transaction the name under which it was set aside
         * @param held the row as it was set aside
         * @param outcome the row in its place; null if there is to be none
         */
        void settle(String transaction, Row held, @Nullable Row outcome);
    }

    private record Change(Row row, @Nullable Row outcome) {}

    private FollowedTransaction(Settler settler) {
        this.settler = settler;
    }

    /** That of the calling thread, which must have a transaction. Each settler has its own. */
    public static FollowedTransaction current(Settler settler) {
        for (TransactionSynchronization each : TransactionSynchronizationManager.getSynchronizations()) {
            if (each instanceof FollowedTransaction followed && followed.settler.equals(settler)) {
                return followed;
            }
        }
        FollowedTransaction followed = new FollowedTransaction(settler);
        TransactionSynchronizationManager.registerSynchronization(followed);
        return followed;
    }

    /** One for the subscriber's reactive transaction, if it has one. */
    public static Mono<FollowedTransaction> reactive(Settler settler) {
        return org.springframework.transaction.reactive.TransactionSynchronizationManager.forCurrentTransaction()
                .onErrorComplete(NoTransactionException.class)
                .filter(transaction -> transaction.isActualTransactionActive() && transaction.isSynchronizationActive())
                .map(transaction -> {
                    FollowedTransaction followed = new FollowedTransaction(settler);
                    transaction.registerSynchronization(new Reactive(followed));
                    return followed;
                });
    }

    /** @param setAside stores the new call under the transaction's name that it is given */
    public synchronized void add(Row row, Predicate<String> setAside) {
        change(new Change(row, row), null, setAside);
    }

    /** @param setAside takes the call from its place, and says whether it was there */
    public synchronized boolean replace(Row row, @Nullable Row replacement, Predicate<String> setAside) {
        return change(new Change(row, replacement), row, setAside);
    }

    /** The call as the transaction sees it. */
    public synchronized Optional<Row> find(String id, Supplier<Optional<Row>> untouched) {
        Change undoing = undoings.get(id);
        if (undoing == null) {
            return untouched.get();
        }
        return Optional.ofNullable(lastChanges().getOrDefault(id, undoing).outcome());
    }

    @Override
    public int getOrder() {
        // The application's own callbacks then find the calls where they belong.
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public synchronized void savepoint(Object savepoint) {
        savepoints.put(savepoint, changes.size());
    }

    @Override
    public synchronized void savepointRollback(Object savepoint) {
        // One that is not known here was made before the first change.
        changes.subList(Math.min(savepoints.getOrDefault(savepoint, 0), changes.size()), changes.size())
                .clear();
    }

    @Override
    public synchronized void afterCommit() {
        committed = true;
    }

    /** Unlike {@link #afterCommit}, this is heard by one who came after the commit, and after another has thrown. */
    @Override
    public synchronized void afterCompletion(int status) {
        ended = true;
        // A transactional method that runs after a commit is told that it has committed, and then that nobody knows.
        if (status == STATUS_UNKNOWN && !committed) {
            return;
        }
        Map<String, Change> kept = status == STATUS_ROLLED_BACK ? Map.of() : lastChanges();
        undoings.forEach((id, undoing) -> settler.settle(
                name, undoing.row(), kept.getOrDefault(id, undoing).outcome()));
    }

    private boolean change(Change change, @Nullable Row before, Predicate<String> setAside) {
        if (ended) {
            throw new OpenApiClientException("not queued: its transaction has ended.");
        }
        String id = change.row().id();
        if (!undoings.containsKey(id)) {
            if (!setAside.test(name)) {
                return false;
            }
            undoings.put(id, new Change(change.row(), before));
        }
        changes.add(change);
        return true;
    }

    private Map<String, Change> lastChanges() {
        Map<String, Change> last = new HashMap<>();
        changes.forEach(change -> last.put(change.row().id(), change));
        return last;
    }

    private record Reactive(FollowedTransaction followed)
            implements org.springframework.transaction.reactive.TransactionSynchronization {
        @Override
        public Mono<Void> afterCommit() {
            return offLoop(followed::afterCommit);
        }

        @Override
        public Mono<Void> afterCompletion(int status) {
            return offLoop(() -> followed.afterCompletion(status));
        }

        /** A subscriber that cancels must not interrupt it. */
        private static Mono<Void> offLoop(Runnable work) {
            return Mono.<Void>fromRunnable(work)
                    .subscribeOn(Schedulers.boundedElastic())
                    .cache();
        }
    }
}
