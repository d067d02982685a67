package dev.openapiclient.resource;

import dev.openapiclient.Call;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A call whose results are instances. Immutable: each step gives a copy. */
public final class ResourceCall {
    private final ResourceType type;
    private final @Nullable Model instance;
    private final Call call;

    ResourceCall(ResourceType type, @Nullable Model instance, Call call) {
        this.type = type;
        this.instance = instance;
        this.call = call;
    }

    /** Sets a parameter, which is then not taken from the instance. */
    public ResourceCall param(String name, @Nullable Object value) {
        return with(plain -> plain.param(name, value));
    }

    /** Changes the underlying call, as to give it a body or a timeout. */
    public ResourceCall with(UnaryOperator<Call> change) {
        return new ResourceCall(type, instance, change.apply(call));
    }

    /**
     * The instance that the response is or holds. Empty if it has no body, or is of another model, as an
     * acknowledgement is; use {@link #toCall()} to read that.
     */
    public Mono<Instance> one() {
        return Mono.defer(() -> toCall().retrieve(Model.class)).mapNotNull(this::instanceIn);
    }

    /** The instances in a list, over all its pages. */
    public Flux<Instance> many() {
        return Flux.defer(() -> toCall().paginate(Model.class)).map(type::instance);
    }

    /**
     * The plain call, with what the instance gives.
     *
     * @throws InvalidRequestException if it is unclear which member a parameter means
     */
    public Call toCall() {
        return instance == null ? call : new InstanceInputs(type, instance, call).apply();
    }

    private @Nullable Instance instanceIn(Model body) {
        Schema schema = body.schema();
        if (body.json().isArray()) {
            throw failure("the response is a list; use many().");
        }
        if (type.describes(schema)
                || (body.json().isObject() && schema.memberNames().isEmpty())) {
            return type.instance(body);
        }
        List<String> holders = body.names().stream()
                .filter(name -> type.describes(body.get(name).schema()))
                .toList();
        if (holders.size() > 1) {
            throw failure(
                    "the response holds a " + type.name + " in each of " + holders + ". Use toCall() and pick one.");
        }
        return holders.isEmpty() || body.get(holders.get(0)).isNull() ? null : type.instance(body.get(holders.get(0)));
    }

    private OpenApiClientException failure(String message) {
        return new OpenApiClientException(message)
                .in(call.invocation().client().name(), call.invocation().plan().id());
    }
}
