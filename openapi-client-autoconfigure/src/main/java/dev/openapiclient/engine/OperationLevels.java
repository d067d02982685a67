package dev.openapiclient.engine;

import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.settings.Settings;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The settings that a client has for single operations, matched once to each version of its document. */
final class OperationLevels {
    private final Settings client;
    private volatile @Nullable Resolved resolved;

    private record Resolved(Catalog catalog, Map<String, Settings> byId) {}

    OperationLevels(Settings client) {
        this.client = client;
    }

    Settings of(Plan plan) {
        Resolved known = resolved;
        if (known == null || known.catalog() != plan.catalog()) {
            resolved = known = new Resolved(plan.catalog(), SettingsCheck.names(plan.catalog(), client));
        }
        return known.byId().getOrDefault(plan.id(), Settings.NONE);
    }
}
