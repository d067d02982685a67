package dev.openapiclient.exchange;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Relay;
import io.netty.util.HashedWheelTimer;
import io.netty.util.Timeout;
import io.netty.util.TimerTask;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Cancels work, and fails, when its call has no time left. */
@Internal
public final class Deadline<T> extends Relay<T, T> implements TimerTask {

    /**
     * Nearly all deadlines are cancelled. Reactor's own timer wakes a thread for each, which costs more than the rest of
     * a call. A wheel only appends to a queue, and rings up to a tick late.
     */
    private static final HashedWheelTimer WHEEL =
            new HashedWheelTimer(new DefaultThreadFactory("openapi-client-deadlines", true), 10, TimeUnit.MILLISECONDS);

    private final Mono<T> work;
    private final CallState call;
    private volatile @Nullable Timeout alarm;

    Deadline(CoreSubscriber<? super T> downstream, Mono<T> work, CallState call) {
        super(downstream);
        this.work = work;
        this.call = call;
    }

    /** Runs a task that may block after a while. The first use starts the wheel's thread, which blocks for a moment. */
    public static void later(Duration delay, Runnable task) {
        WHEEL.newTimeout(due -> Schedulers.boundedElastic().schedule(task), delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    @Override
    protected Mono<T> source() {
        alarm = WHEEL.newTimeout(this, call.nanosLeft(), TimeUnit.NANOSECONDS);
        if (isOver()) {
            ended();
        }
        return work;
    }

    /** Rings on another thread than the wheel's, which must not wait for what follows. */
    @Override
    public void run(Timeout expired) {
        Schedulers.parallel().schedule(() -> abort(call.timedOut()));
    }

    @Override
    protected void completed(@Nullable T value) {
        give(value);
    }

    @Override
    protected void ended() {
        Timeout set = alarm;
        if (set != null) {
            set.cancel();
        }
    }
}
