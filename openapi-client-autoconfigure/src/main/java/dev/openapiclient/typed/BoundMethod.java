package dev.openapiclient.typed;

import dev.openapiclient.Call;
import dev.openapiclient.Scope;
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
    Object invoke(Scope scope, @Nullable Object[] values) {
        if (!result.shape.blocks()) {
            return result.shape.handOver(publisher(scope, values), values);
        }
        Call call = call(scope, values);
        if (result.shape == Shape.STREAM) {
            Blocking.checkThread(call.invocation());
            return result.stream(call);
        }
        Object value = Blocking.result(call.invocation(), result.one(call));
        return result.shape == Shape.OPTIONAL ? Optional.ofNullable(value) : value;
    }

    Publisher<Object> publisher(Scope scope, @Nullable Object[] values) {
        return result.shape.isMany() ? result.many(call(scope, values)) : result.one(call(scope, values));
    }

    private Call call(Scope scope, @Nullable Object[] values) {
        return arguments.apply(scope.operation(plan.id()), values);
    }
}
