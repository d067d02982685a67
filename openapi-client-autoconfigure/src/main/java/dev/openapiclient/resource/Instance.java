package dev.openapiclient.resource;

import dev.openapiclient.schema.Model;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** One value of a {@link ResourceType}, on which its operations can be called. Immutable. */
public final class Instance {
    private final ResourceType type;
    private final Model model;

    Instance(ResourceType type, Model model) {
        this.type = type;
        this.model = model;
    }

    /** The data. */
    public Model model() {
        return model;
    }

    /** A copy with the member set. Nothing is sent. */
    public Instance with(String name, @Nullable Object value) {
        return new Instance(type, model.with(name, value));
    }

    /** A call that takes its parameters and its body from this instance, where it is not given others. */
    public ResourceCall operation(String name) {
        return new ResourceCall(type, model, type.scope.operation(name));
    }

    /** Short for {@code operation(name).one()}. */
    public Mono<Instance> call(String operation) {
        return operation(operation).one();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Instance instance
                && type.name.equals(instance.type.name)
                && model.equals(instance.model);
    }

    @Override
    public int hashCode() {
        return model.hashCode();
    }

    @Override
    public String toString() {
        return model.toString();
    }
}
