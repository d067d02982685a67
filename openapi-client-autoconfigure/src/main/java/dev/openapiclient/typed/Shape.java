package dev.openapiclient.typed;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** How a method hands its result over. */
enum Shape {
    MONO,
    FLUX,
    FUTURE,
    FLOW,
    SUSPENDED,
    SUSPENDED_FLOW,
    STREAM,
    OPTIONAL,
    VALUE;

    static Shape of(Signature signature) {
        Class<?> returned = ResolvableType.forType(signature.returned()).toClass();
        if (returned.getName().equals(KotlinSupport.FLOW)) {
            return signature.suspends() ? SUSPENDED_FLOW : FLOW;
        }
        return signature.suspends() ? SUSPENDED : of(returned);
    }

    static Shape of(Class<?> returned) {
        if (returned == Mono.class) {
            return MONO;
        }
        if (returned == Flux.class || returned == Publisher.class) {
            return FLUX;
        }
        if (returned == CompletableFuture.class || returned == CompletionStage.class || returned == Future.class) {
            return FUTURE;
        }
        return returned == Stream.class ? STREAM : returned == Optional.class ? OPTIONAL : VALUE;
    }

    /** What a wrapper such as {@code Mono<Book>} holds. */
    static Type content(Type wrapper) {
        Type content =
                wrapper instanceof ParameterizedType generic ? generic.getActualTypeArguments()[0] : Object.class;
        return content instanceof WildcardType any ? any.getUpperBounds()[0] : content;
    }

    /** The type of the result, or of each of its items. */
    Type inside(Type returned) {
        return this == VALUE || this == SUSPENDED ? returned : content(returned);
    }

    boolean blocks() {
        return this == OPTIONAL || this == VALUE || this == STREAM;
    }

    boolean isMany() {
        return this == FLUX || this == FLOW || this == SUSPENDED_FLOW || this == STREAM;
    }

    /** What a method that does not block returns. */
    Object handOver(Publisher<Object> result, @Nullable Object[] arguments) {
        return switch (this) {
            case MONO -> one(result);
            case FLUX -> Flux.from(result);
            case FUTURE -> one(result).toFuture();
            case FLOW -> Coroutines.flow(Flux.from(result));
            case SUSPENDED -> Coroutines.suspend(one(result), arguments);
            case SUSPENDED_FLOW -> Coroutines.suspend(Mono.just(Coroutines.flow(Flux.from(result))), arguments);
            case STREAM, OPTIONAL, VALUE -> throw new IllegalStateException(name());
        };
    }

    private static Mono<Object> one(Publisher<Object> result) {
        return result instanceof Mono<Object> mono ? mono : Flux.from(result).singleOrEmpty();
    }
}
