package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.Call;
import dev.openapiclient.background.CallStore.Row;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.ResponseTooLargeException;
import dev.openapiclient.exchange.Retries;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.response.ContractViolationException;
import dev.openapiclient.response.Statuses;
import dev.openapiclient.settings.Setting;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Makes one attempt of a stored call, and decides what becomes of it. */
final class Worker {
    private static final Log LOG = LogFactory.getLog(BackgroundCalls.class);

    private final Policy policy;
    private final Collaborators beans;

    Worker(Policy policy, Collaborators beans) {
        this.policy = policy;
        this.beans = beans;
    }

    /** The call's next row; null if it is finished. */
    @Nullable
    Row run(Row row) {
        String queue = requireNonNull(row.queue());
        StoredCall call;
        try {
            call = StoredCall.read(row.data().array());
        } catch (IllegalArgumentException unreadable) {
            StoredCall kept = StoredCall.keeping(row.data().array(), queue, String.valueOf(unreadable.getMessage()));
            return conclude(
                    new Attempt(row.id(), kept, null, unreadable), kept, Next.giveUp(requireNonNull(kept.reason())));
        }
        Attempt attempt = attempt(row.id(), call);
        return conclude(attempt, call, decide(attempt, call));
    }

    private Attempt attempt(String id, StoredCall stored) {
        try {
            if (!beans.clients().names().contains(stored.client())) {
                throw new InvalidRequestException("there is no client '" + stored.client() + "' any more.");
            }
            // Waits belong in the queue, where they hold no thread and survive a restart.
            Call call = stored.on(beans.clients().get(stored.client())).set(Setting.MAX_RETRIES, 0);
            String reference = stored.credentials();
            return new Attempt(
                    id,
                    stored,
                    (reference == null ? call : call.set(Credentials.SETTING, credentials(stored.client(), reference)))
                            .blocking()
                            .execute(),
                    null);
        } catch (ContractViolationException answered) {
            // The server has acted, so its answer decides. The violation has been reported.
            return new Attempt(id, stored, answered.violation().response(), null);
        } catch (RuntimeException failure) {
            return new Attempt(id, stored, null, failure);
        }
    }

    private Map<String, Credentials> credentials(String client, String reference) {
        Map<String, Credentials> found = beans.resolver()
                .get()
                .map(resolver -> resolver.resolve(client, reference))
                .orElse(Map.of());
        // Going on would send the call with the client's own credentials, in the user's place.
        if (found.isEmpty()) {
            throw new InvalidRequestException("no CredentialsResolver has credentials for its reference.");
        }
        return found;
    }

    private Next decide(Attempt attempt, StoredCall call) {
        ApiResponse response = attempt.response();
        for (StoredCall.Handler named : call.handlers()) {
            String statuses = named.statuses();
            try {
                if (statuses == null
                        ? response == null
                        : response != null
                                && Statuses.parse(statuses)
                                        .contains(response.status().value())) {
                    Next next = beans.handlers()
                            .apply(named.name())
                            .map(handler -> handler.handle(attempt))
                            .orElseGet(() -> Next.giveUp("there is no handler '" + named.name() + "' any more"));
                    if (next.kind != Next.Kind.PASS) {
                        return next;
                    }
                }
            } catch (RuntimeException failure) {
                LOG.warn(
                        "The handler '" + named.name() + "' of the background call " + attempt.id() + " failed",
                        failure);
                return again(
                        attempt,
                        "the handler '" + named.name() + "' threw "
                                + failure.getClass().getName());
            }
        }
        return byDefault(attempt);
    }

    private Next byDefault(Attempt attempt) {
        ApiResponse response = attempt.response();
        if (response == null) {
            RuntimeException failure = requireNonNull(attempt.failure());
            // Only the library's own messages are known to hold no secrets.
            String reason = failure instanceof OpenApiClientException
                    ? String.valueOf(failure.getMessage())
                    : failure.getClass().getName();
            boolean lasting = failure instanceof InvalidRequestException
                    || failure instanceof DocumentFlaw
                    || failure instanceof ResponseTooLargeException;
            return lasting ? Next.giveUp(reason) : again(attempt, reason);
        }
        int status = response.status().value();
        if (Callbacks.isSuccess(response)) {
            return Next.finish();
        }
        String reason = Callbacks.failure(response).getMessage();
        return status == 408 || status == 429 || status >= 500 ? again(attempt, reason) : Next.giveUp(reason);
    }

    private Next again(Attempt attempt, String reason) {
        if (attempt.number() >= policy.maxAttempts()) {
            return Next.giveUp("after " + attempt.number() + " attempts: " + reason);
        }
        ApiResponse response = attempt.response();
        Duration asked = response == null ? null : Retries.retryAfter(response.headers());
        return new Next(
                Next.Kind.RETRY,
                asked != null ? asked : Retries.backoff(policy.initialDelay(), policy.maxDelay(), attempt.number() - 1),
                null,
                reason);
    }

    private @Nullable Row conclude(Attempt attempt, StoredCall call, Next next) {
        String queue = requireNonNullElse(next.queue, call.queue());
        if (next.kind == Next.Kind.RETRY && !policy.queues().test(queue)) {
            return conclude(
                    attempt, call, Next.giveUp("a handler chose the queue '" + queue + "', which is not declared"));
        }
        beans.listener()
                .accept(
                        attempt,
                        next.kind == Next.Kind.FINISH
                                ? "finished"
                                : next.kind == Next.Kind.RETRY ? "retried" : "failed");
        if (next.kind == Next.Kind.FINISH) {
            return null;
        }
        if (next.kind == Next.Kind.GIVE_UP) {
            LOG.warn("The background call " + attempt.id() + " (" + call + ") is given up: " + next.reason);
        }
        return new Row(
                attempt.id(),
                next.kind == Next.Kind.RETRY ? queue : null,
                Instant.now().plus(next.delay),
                call.next(queue, call.attempt() + 1, next.reason.isEmpty() ? null : next.reason)
                        .write());
    }
}
