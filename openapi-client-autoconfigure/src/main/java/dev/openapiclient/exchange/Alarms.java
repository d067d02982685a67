package dev.openapiclient.exchange;

import dev.openapiclient.support.Internal;
import io.netty.util.HashedWheelTimer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * The timer for deadlines, nearly all of which are cancelled. Reactor's own wakes a thread for each, which costs more
 * than the rest of a call. A wheel only appends to a queue, and rings up to a tick late.
 */
@Internal
public final class Alarms {
    private static final HashedWheelTimer WHEEL =
            new HashedWheelTimer(new DefaultThreadFactory("openapi-client-deadlines", true), 10, TimeUnit.MILLISECONDS);

    private Alarms() {}

    /** Starts the wheel's thread, which blocks for a moment. */
    public static void start() {
        WHEEL.start();
    }

    /** Rings on another thread than the wheel's, which must not wait for what follows. */
    static Mono<Boolean> after(long nanos) {
        return Mono.create(sink -> sink.onCancel(
                WHEEL.newTimeout(
                                alarm -> Schedulers.parallel().schedule(() -> sink.success(true)),
                                nanos,
                                TimeUnit.NANOSECONDS)::cancel));
    }
}
