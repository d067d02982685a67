package dev.openapiclient.response;

import dev.openapiclient.support.Json;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** How far an event stream has come, over all its connections. */
final class EventPosition {
    private final boolean reconnects;
    private volatile @Nullable String id;
    private volatile @Nullable Duration retry;
    private volatile boolean begun;
    private volatile boolean done;

    /** @param id the id after which the caller asked the stream to begin */
    EventPosition(boolean reconnects, @Nullable String id) {
        this.reconnects = reconnects;
        this.id = id;
    }

    /** HTML, "Interpreting an event stream": an id lasts until the next one, and counts even without data. */
    void pass(JsonNode event) {
        String given = Json.text(event.path("id"));
        if (given != null) {
            id = given.isEmpty() ? null : given;
        }
        if (event.has("retry")) {
            retry = Duration.ofMillis(event.get("retry").longValue());
        }
        if (event.has("data")) {
            begun = true;
            done = EventFramer.isDone(event);
        }
    }

    /** Without an id, a server could only give events twice or leave some out. */
    boolean canResume() {
        return reconnects && !done && (id != null || !begun);
    }

    @Nullable
    String id() {
        return id;
    }

    @Nullable
    Duration retry() {
        return retry;
    }
}
