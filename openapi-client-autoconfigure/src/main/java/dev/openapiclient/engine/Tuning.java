package dev.openapiclient.engine;

import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.settings.Settings;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A client's settings, with those for single operations matched once to each version of its document. */
final class Tuning {
    final Settings settings;
    /** What a copy's settings were laid over; null for a client's own. */
    final @Nullable Tuning base;

    private final boolean inheritsOperations;
    private volatile @Nullable Resolved resolved;

    private record Resolved(Catalog catalog, Map<String, Settings> byId) {}

    Tuning(Settings settings) {
        this.settings = settings;
        this.base = null;
        this.inheritsOperations = false;
    }

    Tuning(Tuning base, Settings changes) {
        this.settings = base.settings.merge(changes);
        this.base = base;
        this.inheritsOperations = changes.find(SettingsCheck.OPERATIONS) == null;
    }

    Settings of(Plan plan) {
        if (base != null && inheritsOperations) {
            return base.of(plan);
        }
        Resolved known = resolved;
        if (known == null || known.catalog() != plan.catalog()) {
            resolved = known = new Resolved(plan.catalog(), SettingsCheck.names(plan.catalog(), settings));
        }
        return known.byId().getOrDefault(plan.id(), Settings.NONE);
    }
}
