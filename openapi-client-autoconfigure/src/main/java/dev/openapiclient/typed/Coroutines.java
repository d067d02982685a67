package dev.openapiclient.typed;

import static java.util.Objects.requireNonNull;

import kotlin.coroutines.Continuation;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import kotlinx.coroutines.channels.BufferOverflow;
import kotlinx.coroutines.flow.FlowKt;
import kotlinx.coroutines.reactive.ReactiveFlowKt;
import kotlinx.coroutines.reactor.MonoKt;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Hands results to Kotlin's coroutines. Cancelling the coroutine cancels the call. */
final class Coroutines {
    private Coroutines() {}

    /** With no buffer, which would fetch pages that nobody wants. */
    static Object flow(Flux<Object> items) {
        return FlowKt.buffer(ReactiveFlowKt.asFlow(items), 0, BufferOverflow.SUSPEND);
    }

    /** Always resumes, and never returns the result: the two ways differ in how a value class is to be boxed. */
    @SuppressWarnings("unchecked")
    static Object suspend(Mono<Object> result, @Nullable Object[] arguments) {
        Continuation<Object> caller = (Continuation<Object>) requireNonNull(arguments[arguments.length - 1]);
        Object atOnce;
        try {
            atOnce = MonoKt.awaitSingleOrNull(result, caller);
        } catch (Exception failure) {
            // A proxy would wrap a checked exception that the method does not declare.
            atOnce = kotlin.ResultKt.createFailure(failure);
        }
        if (atOnce != IntrinsicsKt.getCOROUTINE_SUSPENDED()) {
            IntrinsicsKt.intercepted(caller).resumeWith(atOnce);
        }
        return IntrinsicsKt.getCOROUTINE_SUSPENDED();
    }
}
