package dev.openapiclient.background;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A background call as it stands. It shows no arguments.
 *
 * @param id the id that submitting it gave
 * @param state whether it waits, runs or was given up
 * @param queue its queue
 * @param client the name of its client; empty if its row cannot be read
 * @param operation the id of its operation; empty if its row cannot be read
 * @param attempts how many attempts have ended
 * @param time when it is due, or when it was given up
 * @param reason why its last attempt did not finish it
 */
public record QueuedCall(
        String id,
        State state,
        String queue,
        String client,
        String operation,
        int attempts,
        Instant time,
        @Nullable String reason) {
    /** Where a call stands. One that is finished or cancelled is gone. */
    public enum State {
        WAITING,
        RUNNING,
        FAILED
    }
}
