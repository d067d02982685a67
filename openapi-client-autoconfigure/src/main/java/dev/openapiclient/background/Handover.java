package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.background.CallStore.Row;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.exchange.Retries;
import java.time.Duration;
import java.time.Instant;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Leaves a call that this instance cannot make to a newer one, as a rolling deployment needs. */
final class Handover {
    private static final Log LOG = LogFactory.getLog(BackgroundCalls.class);
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

    private final Duration timeout;
    private final Collaborators beans;

    Handover(Duration timeout, Collaborators beans) {
        this.timeout = timeout;
        this.beans = beans;
    }

    /** What the instance that accepted the call had, and this one has not; null if there is nothing. */
    @Nullable
    String lacking(StoredCall call) {
        if (!beans.clients().names().contains(call.client())) {
            return "there is no client '" + call.client() + "'";
        }
        try {
            for (StoredCall.Handler handler : call.handlers()) {
                if (beans.handlers().apply(handler.name()).isEmpty()) {
                    return "there is no handler '" + handler.name() + "'";
                }
            }
            if (call.credentials() != null && beans.resolver().get().isEmpty()) {
                return "there is no CredentialsResolver";
            }
            // The operation, or one of its parameters, may be new.
            Freezer.prepare(call.on(beans.clients().get(call.client())), call.credentials() != null);
            return null;
        } catch (InvalidRequestException | DocumentFlaw unknownHere) {
            return unknownHere.getMessage();
        } catch (Throwable anotherMatter) {
            // The attempt meets it too, and counts it.
            return null;
        }
    }

    boolean hasTime(Row row) {
        return waited(row).compareTo(timeout) < 0;
    }

    /**
     * The row for another try, with no attempt counted.
     *
     * @param call null if the row cannot be read, and so stays as it is
     */
    Row leave(Row row, String lacking, @Nullable StoredCall call) {
        if (row.leftSince() == null) {
            LOG.info("The background call " + row.id() + " is left to a newer instance for up to " + timeout + ": "
                    + lacking);
        }
        String queue = requireNonNull(row.queue());
        String reason = "left to a newer instance: " + lacking;
        // The pause grows with the wait. Its jitter keeps this instance's next poll from being the first each time.
        Duration pause = Retries.backoff(SHORTEST_PAUSE.plus(waited(row).dividedBy(4)), LONGEST_PAUSE, 0);
        Instant now = Instant.now();
        return new Row(
                row.id(),
                queue,
                now.plus(pause),
                call == null || reason.equals(call.reason())
                        ? row.data()
                        : RowFormat.write(call.next(queue, call.attempt(), reason)),
                CallStore.Holder.NOBODY,
                requireNonNullElse(row.leftSince(), now));
    }

    private static Duration waited(Row row) {
        Instant now = Instant.now();
        Instant since = row.leftSince();
        return since == null || since.isAfter(now) ? Duration.ZERO : Duration.between(since, now);
    }
}
