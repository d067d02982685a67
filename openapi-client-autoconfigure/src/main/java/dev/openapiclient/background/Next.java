package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What a {@link BackgroundHandler} wants done with a call. */
public final class Next {
    enum Kind {
        PASS,
        FINISH,
        RETRY,
        GIVE_UP
    }

    final Kind kind;
    final Duration delay;
    final @Nullable String queue;
    final String reason;

    Next(Kind kind, Duration delay, @Nullable String queue, String reason) {
        this.kind = kind;
        this.delay = requireNonNull(delay, "delay");
        this.queue = queue;
        this.reason = requireNonNull(reason, "reason");
    }

    /** The next handler decides, or else the default. */
    public static Next pass() {
        return new Next(Kind.PASS, Duration.ZERO, null, "");
    }

    /** The call is done, and is removed. */
    public static Next finish() {
        return new Next(Kind.FINISH, Duration.ZERO, null, "");
    }

    /** The call runs again. The limit on attempts does not apply, so look at {@link Attempt#number()}. */
    public static Next retryAfter(Duration delay) {
        return new Next(Kind.RETRY, delay, null, "");
    }

    /** As {@link #retryAfter}, on another queue. */
    public static Next retryOn(String queue, Duration delay) {
        return new Next(Kind.RETRY, delay, queue, "");
    }

    /** The call is kept as failed. The reason is stored and shown, so put no secret in it. */
    public static Next giveUp(String reason) {
        return new Next(Kind.GIVE_UP, Duration.ZERO, null, reason);
    }
}
