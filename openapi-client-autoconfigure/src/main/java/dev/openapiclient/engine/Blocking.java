package dev.openapiclient.engine;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Waits for a call, where the thread may wait. */
@Internal
public final class Blocking {
    private Blocking() {}

    public static <T> @Nullable T result(Invocation call, Mono<T> result) {
        checkThread(call);
        try {
            return result.block();
        } catch (RuntimeException failure) {
            if (Exceptions.unwrap(failure) instanceof InterruptedException interruption) {
                throw new OpenApiClientException(
                                "the thread was interrupted, and the call was cancelled.", interruption)
                        .in(call.client().name(), call.name());
            }
            throw failure;
        }
    }

    public static void checkThread(Invocation call) {
        if (Schedulers.isInNonBlockingThread()) {
            throw new OpenApiClientException("not sent: a blocking call would stall the event loop "
                            + Thread.currentThread().getName() + ". Use the Mono, or move to another thread.")
                    .in(call.client().name(), call.name());
        }
    }
}
