package dev.openapiclient.engine;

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
import org.springframework.http.HttpMethod;

/** A client under its face: an engine, and the settings of this copy. */
@Internal
public final class ClientCore {
    final Engine engine;

    private final Settings settings;
    private final boolean ownsEngine;
    private final OperationLevels operations;

    ClientCore(Engine engine) {
        this(engine, engine.settings, true, new OperationLevels(engine.settings));
    }

    private ClientCore(Engine engine, Settings settings, boolean ownsEngine, OperationLevels operations) {
        this.engine = engine;
        this.settings = settings;
        this.ownsEngine = ownsEngine;
        this.operations = operations;
    }

    public String name() {
        return engine.name;
    }

    public Parts parts() {
        return engine.parts;
    }

    public Settings settings() {
        return settings;
    }

    public LiveDocument document() {
        return engine.document;
    }

    /** Waits for a lazy document. */
    public Catalog catalog() {
        return engine.document.now();
    }

    public ValueMapper mapper() {
        return engine.mapper;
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

    /** A cheap copy has no connections of its own to close. */
    public void close() {
        if (ownsEngine) {
            engine.close();
        }
    }

    /** The settings that a call of the operation has in a scope, by a document that need not be in use yet. */
    Settings settings(Settings scope, Plan plan) {
        return settings.merge(scope).merge(operations.of(plan));
    }

    /** A copy on the same engine, with a further level of settings. */
    ClientCore copy(Settings changes) {
        Settings all = settings.merge(changes);
        Catalog catalog = engine.document.ifLoaded();
        if (catalog != null) {
            Map<String, Settings> changed = SettingsCheck.names(catalog, changes);
            if (SettingsCheck.namesServer(changes)) {
                SettingsCheck.server(catalog, all, changed);
            }
        }
        return new ClientCore(
                engine,
                all,
                false,
                changes.find(SettingsCheck.OPERATIONS) == null ? operations : new OperationLevels(all));
    }
}
