package dev.openapiclient.typed;

import dev.openapiclient.Call;
import dev.openapiclient.engine.Blocking;
import dev.openapiclient.operation.Plan;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;

/** One method with its operation: how its arguments become a call, and the call's end its result. */
final class BoundMethod {
    final String name;
    final Plan plan;
    final Slots arguments;

    private final BoundResult result;

    BoundMethod(Signature signature, Plan plan, Slots arguments, BoundResult result) {
        this.name = signature.name();
        this.plan = plan;
        this.arguments = arguments;
        this.result = result;
    }

    @Nullable
    Object invoke(Call start, @Nullable Object[] values) {
        if (!result.shape.blocks()) {
            return result.shape.handOver(publisher(start, values), values);
        }
        Call call = arguments.apply(start, values);
        if (result.shape == Shape.STREAM) {
            Blocking.checkThread(call.invocation());
            return result.stream(call);
        }
        Object value = Blocking.result(call.invocation(), result.one(call));
        return result.shape == Shape.OPTIONAL ? Optional.ofNullable(value) : value;
    }

    Publisher<Object> publisher(Call start, @Nullable Object[] values) {
        Call call = arguments.apply(start, values);
        return result.shape.isMany() ? result.many(call) : result.one(call);
    }
}
