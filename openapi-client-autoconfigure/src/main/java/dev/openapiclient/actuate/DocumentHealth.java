package dev.openapiclient.actuate;

import dev.openapiclient.OpenApiClients;
import dev.openapiclient.engine.LiveDocument;
import dev.openapiclient.support.Internal;
import java.util.Map;
import java.util.Objects;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;

/** Says whether each client has the current version of its document. */
@Internal
public final class DocumentHealth implements HealthIndicator {
    /** Calls still work, so by default this status leaves the application's own as it is. */
    private static final Status DEGRADED =
            new Status("DEGRADED", "A client does not have the current version of its document.");

    private final OpenApiClients clients;

    public DocumentHealth(OpenApiClients clients) {
        this.clients = clients;
    }

    @Override
    public Health health() {
        Health.Builder health = Health.up();
        for (String name : clients.names()) {
            LiveDocument.State state = clients.get(name).core().document().state();
            health.withDetail(name, describe(state));
            if (state.problem() != null) {
                health.status(DEGRADED);
            }
        }
        return health.build();
    }

    static Map<String, Object> describe(LiveDocument.State state) {
        return new Members()
                .put("source", state.source().name())
                .put("loadedAt", Objects.toString(state.loadedAt(), null))
                .put("problem", state.problem())
                .map();
    }
}
