package dev.openapiclient.engine;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.document.DocumentLoader;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The document that a client uses now. It is loaded at once or at first use, and may be replaced by a newer one. */
@Internal
public final class LiveDocument {
    private static final Log LOG = LogFactory.getLog(LiveDocument.class);

    private final String client;
    private final Settings settings;
    private final DocumentLoader loader;
    private final Map<Object, Consumer<Catalog>> checks = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable Mono<Catalog>> loading = new AtomicReference<>();
    private final Disposable.Swap refreshing = Disposables.swap();
    private volatile @Nullable Catalog catalog;
    private volatile State state = new State(Source.NOT_LOADED, null, null);
    private @Nullable String etag;

    /** Where the document in use came from. */
    public enum Source {
        NOT_LOADED,
        SPEC,
        FALLBACK
    }

    /**
     * How things stand.
     *
     * @param source where the document in use came from
     * @param loadedAt when it was put to use
     * @param problem why the last attempt to load the current version failed; null if it did not
     */
    public record State(
            Source source,
            @Nullable Instant loadedAt,
            @Nullable String problem) {}

    LiveDocument(String client, Settings settings, DocumentLoader loader) {
        this.client = client;
        this.settings = settings;
        this.loader = loader;
    }

    public State state() {
        return state;
    }

    /**
     * Adds a check that this document, and each later one, must pass. It throws if one does not.
     *
     * @param key what is checked; only the first check of each is kept for later documents
     */
    public void require(Object key, Consumer<Catalog> check) {
        Optional.ofNullable(catalog).ifPresent(check);
        checks.putIfAbsent(key, check);
    }

    /** Looks for a new version, and keeps the present one if that is broken. Blocks. */
    public synchronized void refresh() {
        if (catalog == null) {
            return;
        }
        try {
            load(Setting.SPEC, Source.SPEC);
        } catch (RuntimeException failure) {
            noteProblem(failure, "keeps the document that it has");
        }
    }

    /** Null until a lazy document is first used. */
    public @Nullable Catalog ifLoaded() {
        return catalog;
    }

    /** Gives what the function makes of the catalog, at each subscription, once the document is loaded. */
    public <T> Mono<T> whenLoaded(Function<Catalog, Mono<T>> work) {
        return Mono.defer(() -> {
            Catalog present = catalog;
            return present != null ? work.apply(present) : later().flatMap(work);
        });
    }

    void start(boolean load) {
        if (load && !settings.get(Setting.DOCUMENT_LAZY)) {
            loadFirst();
        }
        Duration interval = settings.find(Setting.DOCUMENT_REFRESH);
        if (interval != null) {
            refreshing.update(Mono.delay(interval)
                    .publishOn(Schedulers.boundedElastic())
                    .doOnNext(tick -> refresh())
                    .repeat()
                    .subscribe());
        }
    }

    void close() {
        refreshing.dispose();
    }

    /** The catalog, for a caller that may wait for it. */
    Catalog now() {
        Catalog present = catalog;
        if (present != null) {
            return present;
        }
        if (Schedulers.isInNonBlockingThread()) {
            throw new OpenApiClientException(
                            "the lazy document is not loaded yet, and an event loop must not wait for it. Make a call first, or ask on another thread.")
                    .in(client, null);
        }
        return loadFirst();
    }

    /** The catalog, loaded off the event loop. Callers that come meanwhile share the attempt, and later ones try again. */
    private Mono<Catalog> later() {
        return requireNonNull(loading.updateAndGet(attempt -> attempt != null
                ? attempt
                : Mono.fromCallable(this::loadFirst)
                        .subscribeOn(Schedulers.boundedElastic())
                        .doOnTerminate(() -> loading.set(null))
                        .cache()));
    }

    private synchronized Catalog loadFirst() {
        try {
            if (catalog == null) {
                load(Setting.SPEC, Source.SPEC);
            }
        } catch (OpenApiClientException failure) {
            if (settings.find(Setting.DOCUMENT_FALLBACK) == null) {
                state = new State(
                        Source.NOT_LOADED, null, failure.in(client, null).getMessage());
                throw failure;
            }
            loadFallback(failure);
        }
        return requireNonNull(catalog);
    }

    private void loadFallback(OpenApiClientException reason) {
        try {
            load(Setting.DOCUMENT_FALLBACK, Source.FALLBACK);
            noteProblem(reason, "uses its fallback document");
        } catch (OpenApiClientException failure) {
            failure.addSuppressed(reason);
            throw failure.in(client, null);
        }
    }

    private void load(Setting<String> location, Source source) {
        DocumentLoader.Loaded loaded = loader.load(location, etag);
        Catalog present = catalog;
        if (loaded != null && (present == null || present.document() != loaded.document())) {
            Catalog candidate = new Catalog(client, loaded.document());
            checks.values().forEach(check -> check.accept(candidate));
            loaded.document().warnings().forEach(warning -> LOG.warn("Client '" + client + "': " + warning + "."));
            catalog = candidate;
            state = new State(source, Instant.now(), null);
        } else {
            state = new State(source, state.loadedAt(), null);
        }
        etag = loaded == null ? etag : source == Source.SPEC ? loaded.etag() : null;
    }

    private void noteProblem(RuntimeException failure, String consequence) {
        String problem = String.valueOf(failure.getMessage());
        if (!problem.equals(state.problem())) {
            LOG.warn("Client '" + client + "' " + consequence + ": " + problem);
        }
        state = new State(state.source(), state.loadedAt(), problem);
    }
}
