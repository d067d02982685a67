package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.Call;
import dev.openapiclient.background.CallStore.Row;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.RateLimitedException;
import dev.openapiclient.error.ResponseTooLargeException;
import dev.openapiclient.exchange.Retries;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Grant;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.response.ContractViolationException;
import dev.openapiclient.response.Statuses;
import dev.openapiclient.settings.Setting;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Makes one attempt of a stored call, and decides what becomes of it. */
final class Worker {
    private static final Log LOG = LogFactory.getLog(BackgroundCalls.class);
    private static final int LONGEST_REASON = 2000;
    private static final Duration PAUSE = Duration.ofSeconds(1);
    /** Every database can store a time that is this far off. */
    private static final Duration LONGEST_DELAY = Duration.ofDays(36_500);

    private final Policy policy;
    private final Collaborators beans;
    private final Handover handover;

    Worker(Policy policy, Collaborators beans) {
        this.policy = policy;
        this.beans = beans;
        this.handover = new Handover(policy.handoverTimeout(), beans);
    }

    /** The call's next row; null if it is finished. */
    @Nullable
    Row run(Row row, BooleanSupplier cutShort) {
        String queue = requireNonNull(row.queue());
        StoredCall call;
        try {
            StoredCall read = RowFormat.read(row.data());
            // The row says where a call is, since one that is moved is not written again.
            call = read.next(queue, read.attempt(), read.reason());
        } catch (IllegalArgumentException unreadable) {
            if (unreadable instanceof RowFormat.LaterFormat && handover.hasTime(row)) {
                return handover.leave(row, String.valueOf(unreadable.getMessage()), null);
            }
            StoredCall kept = StoredCall.keeping(row.data(), queue, unreadable);
            return conclude(
                    new Attempt(row.id(), kept, null, unreadable),
                    kept,
                    Next.giveUp(requireNonNull(kept.reason())),
                    null);
        }
        String lacking = handover.lacking(call);
        if (lacking != null && handover.hasTime(row)) {
            return handover.leave(row, lacking, call);
        }
        Attempt attempt = attempt(row.id(), call);
        if (attempt.failure() instanceof RateLimitedException held) {
            // The client's own limit kept it back, so a backlog must not use up its attempts.
            return row.movedTo(queue, after(held.retryAfter().plus(PAUSE)));
        }
        Next next = attempt.response() == null && cutShort.getAsBoolean() ? null : decide(attempt, call, cutShort);
        if (next == null) {
            Duration asked = asked(attempt);
            return row.movedTo(queue, asked == null ? row.time() : after(asked));
        }
        return conclude(attempt, call, next, lacking == null ? null : row.leftSince());
    }

    private Attempt attempt(String id, StoredCall stored) {
        try {
            if (!beans.clients().names().contains(stored.client())) {
                throw new InvalidRequestException("there is no client '" + stored.client() + "' any more.");
            }
            // Waits belong in the queue, where they hold no thread and survive a restart.
            Call call = stored.on(beans.clients().get(stored.client())).set(Setting.MAX_RETRIES, 0);
            String reference = stored.credentials();
            Call sent = reference == null ? call : asUser(call, stored.client(), reference);
            return new Attempt(id, stored, sent.blocking().execute(), null);
        } catch (ContractViolationException answered) {
            // The server has acted, so its answer decides. The violation has been reported.
            return new Attempt(id, stored, answered.violation().response(), null);
        } catch (RuntimeException failure) {
            return new Attempt(id, stored, null, failure);
        } catch (Throwable failure) {
            LOG.warn("An attempt of the background call " + id + " failed", failure);
            return new Attempt(
                    id,
                    stored,
                    null,
                    new OpenApiClientException(
                            "the attempt threw " + failure.getClass().getName(), failure));
        }
    }

    /** Without the user's credentials, the call would go out with the client's own in their place. */
    private Call asUser(Call call, String client, String reference) {
        Map<String, Credentials> found = beans.resolver()
                .get()
                .map(resolver -> resolver.resolve(client, reference))
                .orElse(Map.of());
        if (found.isEmpty()) {
            throw new InvalidRequestException("no CredentialsResolver has credentials for its reference.");
        }
        Call theirs = call.set(Credentials.SETTING, found);
        List<Grant> grants = theirs.invocation().prepare().grants();
        List<Credentials.Source> sources =
                found.values().stream().map(Credentials::source).toList();
        if (!grants.isEmpty() && grants.stream().map(Grant::source).noneMatch(sources::contains)) {
            throw new InvalidRequestException("the CredentialsResolver gave credentials for " + found.keySet()
                    + ", which meet none of the operation's security requirements.");
        }
        return theirs;
    }

    /** Null if a shutdown interrupted a handler, so that the attempt does not count. */
    private @Nullable Next decide(Attempt attempt, StoredCall call, BooleanSupplier cutShort) {
        for (StoredCall.Handler named : call.handlers()) {
            try {
                Next next = isFor(named.statuses(), attempt.response()) ? ask(named.name(), attempt) : Next.pass();
                if (next.kind != Next.Kind.PASS) {
                    return next;
                }
            } catch (Throwable failure) {
                if (cutShort.getAsBoolean()) {
                    return null;
                }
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

    private static boolean isFor(@Nullable String statuses, @Nullable ApiResponse response) {
        return statuses == null
                ? response == null
                : response != null
                        && Statuses.parse(statuses).contains(response.status().value());
    }

    private Next ask(String name, Attempt attempt) {
        return beans.handlers()
                .apply(name)
                .map(handler -> requireNonNull(handler.handle(attempt), "The handler returned null"))
                .orElseGet(() -> Next.giveUp("there is no handler '" + name + "' any more"));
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
        Duration asked = asked(attempt);
        return new Next(
                Next.Kind.RETRY,
                asked != null ? asked : Retries.backoff(policy.initialDelay(), policy.maxDelay(), attempt.number() - 1),
                null,
                reason);
    }

    private static @Nullable Duration asked(Attempt attempt) {
        ApiResponse response = attempt.response();
        return response == null ? null : Retries.retryAfter(response.headers());
    }

    private @Nullable Row conclude(Attempt attempt, StoredCall call, Next next, @Nullable Instant leftSince) {
        String queue = requireNonNullElse(next.queue, call.queue());
        if (next.kind == Next.Kind.RETRY && !policy.queues().test(queue)) {
            return conclude(
                    attempt,
                    call,
                    Next.giveUp("a handler chose the queue '" + queue + "', which is not declared"),
                    null);
        }
        report(attempt, next.kind);
        if (next.kind == Next.Kind.FINISH) {
            return null;
        }
        String reason = storable(next.reason, attempt.response());
        if (next.kind == Next.Kind.GIVE_UP) {
            LOG.warn("The background call " + attempt.id() + " (" + call + ") is given up: " + reason);
        }
        return new Row(
                attempt.id(),
                next.kind == Next.Kind.RETRY ? queue : null,
                after(next.delay),
                RowFormat.write(call.next(queue, call.attempt() + 1, reason.isEmpty() ? null : reason)),
                CallStore.Holder.NOBODY,
                leftSince);
    }

    private void report(Attempt attempt, Next.Kind kind) {
        try {
            beans.listener()
                    .accept(
                            attempt,
                            kind == Next.Kind.FINISH ? "finished" : kind == Next.Kind.RETRY ? "retried" : "failed");
        } catch (RuntimeException failure) {
            LOG.warn("An attempt of the background call " + attempt.id() + " could not be counted", failure);
        }
    }

    /** A handler may quote an answer that repeats a secret. The messages of failures are masked already. */
    private static String storable(String reason, @Nullable ApiResponse response) {
        String masked = response == null ? reason : response.request().masking().text(reason);
        return masked.codePointCount(0, masked.length()) <= LONGEST_REASON
                ? masked
                : masked.substring(0, masked.offsetByCodePoints(0, LONGEST_REASON)) + "…";
    }

    private static Instant after(Duration delay) {
        return Instant.now()
                .plus(delay.isNegative() ? Duration.ZERO : delay.compareTo(LONGEST_DELAY) > 0 ? LONGEST_DELAY : delay);
    }
}
