package dev.openapiclient.test;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.background.CallStore;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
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
    private volatile @Nullable Function<Row, @Nullable Row> worker;

    record Submitted(Row row, Instant at) {}

    /** One attempt of each call that waits now, however long it would have to. */
    int runAll() {
        List<Row> waiting = list(false, Integer.MAX_VALUE);
        for (Row row : waiting) {
            performed.add(row.id());
            replace(row, requireNonNull(worker).apply(row));
        }
        return waiting.size();
    }

    void clear() {
        rows.clear();
        submitted.clear();
        performed.clear();
    }

    @Override
    public void add(Row row) {
        Submitted entry = new Submitted(row, Instant.now());
        Transactions.afterCommit(() -> {
            rows.put(row.id(), row);
            submitted.add(entry);
        });
    }

    @Override
    public Optional<Row> find(String id) {
        return Optional.ofNullable(rows.get(id));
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
        return (replacement == null ? rows.remove(row.id()) : rows.replace(row.id(), replacement)) != null;
    }

    @Override
    public Map<String, Long> counts() {
        return List.copyOf(rows.values()).stream()
                .collect(Collectors.groupingBy(row -> requireNonNullElse(row.queue(), ""), Collectors.counting()));
    }

    @Override
    public void attach(Function<Row, @Nullable Row> newWorker) {
        worker = newWorker;
    }

    @Override
    public boolean isInTransaction() {
        return Transactions.isActive();
    }

    @Override
    public Mono<Void> whenCommitted(Runnable work) {
        return Mono.fromRunnable(work);
    }
}
