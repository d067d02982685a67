package dev.openapiclient.engine;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;

/** A client under its face: an engine, and the settings of this copy. */
@Internal
public final class ClientCore {
    private static final int MOST_LEVELS = 16;

    final Engine engine;

    /** The levels that cheap copies have added; null for the client that owns the engine. */
    private final @Nullable Settings changes;

    private volatile @Nullable Tuning merged;

    ClientCore(Engine engine, @Nullable Settings changes) {
        this.engine = engine;
        this.changes = changes;
    }

    public String name() {
        return engine.name;
    }

    public Parts parts() {
        return engine.parts;
    }

    public Settings settings() {
        return tuning().settings;
    }

    public LiveDocument document() {
        return engine.document;
    }

    /** Waits for a lazy document. */
    public Catalog catalog() {
        return engine.document.now();
    }

    public ValueMapper mapper() {
        return engine.mapper.with(settings());
    }

    /** An empty model of the schema with this name. */
    public Model model(String name) {
        Schema schema = catalog().schemas().named(name);
        return mapper().model(
                        schema.is("array") ? Json.NODES.arrayNode() : Json.NODES.objectNode(),
                        schema,
                        Direction.REQUEST);
    }

    /** The scope that holds every operation. */
    public ScopeCore whole() {
        return new ScopeCore(this, List.of(), "", Settings.NONE, Settings.NONE);
    }

    public Invocation operation(String name) {
        return Invocation.of(this, Settings.NONE, name);
    }

    public Invocation raw(HttpMethod method, String path) {
        return new Invocation(this, path, method, Settings.NONE, Settings.NONE, Inputs.NONE);
    }

    /**
     * Gives the client other settings, with the same document. Its copies, scopes and kept calls see them under their own.
     *
     * @throws ConfigurationException if they are refused, and then nothing changes
     */
    public void replaceSettings(Settings given) {
        engine.replaceSettings(given);
    }

    /** A cheap copy has no connections of its own to close. */
    public void close() {
        if (changes == null) {
            engine.close();
        }
    }

    /** The settings that a call of the operation has in a scope, by a document that need not be in use yet. */
    Settings settings(Settings scope, Plan plan) {
        Tuning tuning = tuning();
        return tuning.of(plan).over(scope.over(tuning.settings));
    }

    /** A copy on the same engine, with a further level of settings. */
    ClientCore copy(Settings level) {
        ClientCore copy =
                new ClientCore(engine, (changes == null ? Settings.NONE : pruned(changes, level)).merge(level));
        Catalog catalog = engine.document.ifLoaded();
        if (catalog != null) {
            Map<String, Settings> changed = SettingsCheck.names(catalog, level);
            if (SettingsCheck.namesServer(level)) {
                SettingsCheck.server(catalog, copy.settings(), changed);
            }
        }
        return copy;
    }

    private Tuning tuning() {
        Tuning base = engine.tuning;
        if (changes == null) {
            return base;
        }
        Tuning known = merged;
        if (known == null || known.base != base) {
            merged = known = new Tuning(base, changes);
        }
        return known;
    }

    /** A client that is replaced by its own copy again and again, as when a key is rotated, must not keep every old value. */
    private static Settings pruned(Settings changes, Settings next) {
        List<Settings> levels = changes.levels();
        return levels.size() < MOST_LEVELS
                ? changes
                : IntStream.range(0, levels.size())
                        .filter(i -> !next.hides(levels.get(i))
                                && levels.subList(i + 1, Math.min(levels.size(), i + MOST_LEVELS)).stream()
                                        .noneMatch(later -> later.hides(levels.get(i))))
                        .mapToObj(levels::get)
                        .reduce(Settings.NONE, Settings::merge);
    }
}
