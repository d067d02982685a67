package dev.openapiclient.response;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/**
 * What the callbacks made of a response that is no error.
 *
 * @param response the response
 * @param readsBody whether the call gives the body
 * @param value else what it gives; null for nothing
 */
@Internal
public record Decision(
        ApiResponse response, boolean readsBody, @Nullable Object value) {
    /** The call's one result. */
    public @Nullable Object result(Type type) {
        return readsBody ? response.as(type) : type == Void.class ? null : checked(value, type);
    }

    /** The items that a handler gave in the place of the body's. */
    public Flux<Object> items(Type type) {
        Flux<Object> items = value instanceof Iterable<?> many && !(value instanceof JsonNode)
                ? Flux.fromIterable(many)
                : Mono.justOrEmpty(value).flux();
        return items.mapNotNull(item -> checked(item, type));
    }

    private @Nullable Object checked(@Nullable Object item, Type type) {
        Class<?> wanted = ResolvableType.forType(type).toClass();
        if (item != null && !ClassUtils.isAssignableValue(wanted, item)) {
            throw new OpenApiClientException(
                            "a callback for status " + response.status().value() + " gave a "
                                    + item.getClass().getSimpleName() + ", and the call asks for "
                                    + wanted.getSimpleName() + ". Limit the callback to the operations that it fits.")
                    .in(
                            response.request().client(),
                            response.request().operation().id());
        }
        return item;
    }
}
