package dev.openapiclient.exchange;

import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Relay;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What the attempts of one call share. */
@Internal
public final class CallState {
    private static final Duration FOREVER = Duration.ofDays(36_500);

    final Conversation conversation;
    final boolean streaming;
    private final Duration timeout;
    private final long start = System.nanoTime();
    private final Queue<Runnable> open = new ConcurrentLinkedQueue<>();
    private volatile boolean ended;

    /** Whether a 401 has been answered with a new token. */
    volatile boolean renewed;

    /** @param streaming whether a successful body is handed over as it arrives */
    public CallState(Settings settings, boolean streaming, Conversation conversation) {
        this.conversation = conversation;
        this.streaming = streaming;
        this.timeout = settings.get(Setting.TIMEOUT);
    }

    /** Limits work to the time that the call has left. */
    public <T> Mono<T> limit(Mono<T> work) {
        return Relay.mono(downstream -> new Deadline<>(downstream, work, this));
    }

    /** Closes each streaming body that nobody read, as when a callback gave something else. */
    public void end() {
        ended = true;
        for (Runnable close = open.poll(); close != null; close = open.poll()) {
            close.run();
        }
    }

    boolean hasTimeFor(Duration wait) {
        return wait.compareTo(Duration.ofNanos(nanosLeft())) < 0;
    }

    boolean isLate() {
        return nanosLeft() == 0;
    }

    long nanosLeft() {
        return Math.max(
                0, (timeout.compareTo(FOREVER) > 0 ? FOREVER : timeout).toNanos() - (System.nanoTime() - start));
    }

    CallTimeoutException timedOut() {
        return new CallTimeoutException(
                "no complete answer within " + timeout + ". See '" + Setting.TIMEOUT + "'.", true, null);
    }

    Flux<byte[]> open(Flux<byte[]> body) {
        AtomicBoolean taken = new AtomicBoolean();
        open.add(() -> {
            if (!taken.getAndSet(true)) {
                Bodies.abandon(body);
            }
        });
        if (ended) {
            end();
        }
        return Flux.defer(() -> taken.getAndSet(true)
                ? Flux.error(new OpenApiClientException("the body of a stream can be read only once."))
                : body);
    }
}
