package dev.openapiclient.test;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.background.CallStore;
import dev.openapiclient.background.FollowedTransaction;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Background calls without a database. They run only when the test says so. */
final class MemoryStore implements CallStore {
    /** Every call that was queued, in order, with when that was. */
    final List<Submitted> submitted = new CopyOnWriteArrayList<>();
    /** The id of each attempt. */
    final List<String> performed = new CopyOnWriteArrayList<>();

    private final Map<String, Row> rows = Collections.synchronizedMap(new LinkedHashMap<>());
    /** When each call that waits for its transaction was submitted. */
    private final Map<String, Instant> uncommitted = new ConcurrentHashMap<>();

    private final FollowedTransaction.Settler settler = (transaction, held, outcome) -> settle(held.id(), outcome);
    private volatile @Nullable Performer performer;

    record Submitted(Row row, Instant at) {}

    /** One attempt of each call that waits now, however long it would have to. */
    int runAll() {
        List<Row> waiting = list(false, Integer.MAX_VALUE);
        for (Row row : waiting) {
            performed.add(row.id());
            put(row, requireNonNull(performer).perform(row, () -> false));
        }
        return waiting.size();
    }

    void clear() {
        rows.clear();
        uncommitted.clear();
        submitted.clear();
        performed.clear();
    }

    @Override
    public void add(Row row) {
        uncommitted.put(row.id(), Instant.now());
        if (isInTransaction()) {
            FollowedTransaction.current(settler).add(row, transaction -> true);
        } else {
            settle(row.id(), row);
        }
    }

    @Override
    public Mono<Void> addAsync(Row row) {
        Mono<Void> atOnce = Mono.fromRunnable(() -> add(row));
        return Transactions.PRESENT ? new InReactiveTransaction().add(row, atOnce) : atOnce;
    }

    @Override
    public Optional<Row> find(String id) {
        Supplier<Optional<Row>> stored = () -> Optional.ofNullable(rows.get(id));
        return isInTransaction() ? FollowedTransaction.current(settler).find(id, stored) : stored.get();
    }

    @Override
    public Optional<Row> withData(Row row) {
        return Optional.of(row);
    }

    @Override
    public List<Row> list(boolean failed, int limit) {
        Comparator<Row> order = Comparator.comparing(Row::time);
        return List.copyOf(rows.values()).stream()
                .filter(row -> (row.queue() == null) == failed)
                .sorted(failed ? order.reversed() : order)
                .limit(limit)
                .toList();
    }

    @Override
    public boolean replace(Row row, @Nullable Row replacement) {
        return isInTransaction()
                ? FollowedTransaction.current(settler)
                        .replace(row, replacement, transaction -> rows.remove(row.id()) != null)
                : put(row, replacement);
    }

    @Override
    public int move(String from, String to) {
        return (int) list(false, Integer.MAX_VALUE).stream()
                .filter(row -> from.equals(row.queue()) && put(row, row.movedTo(to, row.time())))
                .count();
    }

    @Override
    public Map<String, Long> counts() {
        return List.copyOf(rows.values()).stream()
                .collect(Collectors.groupingBy(row -> requireNonNullElse(row.queue(), ""), Collectors.counting()));
    }

    @Override
    public void attach(Performer newPerformer) {
        performer = newPerformer;
    }

    @Override
    public boolean isInTransaction() {
        return Transactions.isActive();
    }

    private boolean put(Row row, @Nullable Row replacement) {
        return (replacement == null ? rows.remove(row.id()) : rows.replace(row.id(), replacement)) != null;
    }

    private void settle(String id, @Nullable Row outcome) {
        Instant at = uncommitted.remove(id);
        if (outcome != null) {
            rows.put(id, outcome);
            if (at != null) {
                submitted.add(new Submitted(outcome, at));
            }
        }
    }

    /** Apart, because Spring looks at every method of a bean, lambdas too, and spring-tx may be absent. */
    private final class InReactiveTransaction {
        Mono<Void> add(Row row, Mono<Void> withoutOne) {
            return FollowedTransaction.reactive(settler)
                    .doOnNext(followed -> {
                        uncommitted.put(row.id(), Instant.now());
                        followed.add(row, transaction -> true);
                    })
                    .hasElement()
                    .flatMap(followed -> followed ? Mono.empty() : withoutOne);
        }
    }
}
