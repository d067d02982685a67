package dev.openapiclient.typed;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** How a method hands its result over. */
enum Shape {
    MONO,
    FLUX,
    FUTURE,
    OPTIONAL,
    VALUE;

    static Shape of(Class<?> returned) {
        return returned == Mono.class
                ? MONO
                : returned == Flux.class || returned == Publisher.class
                        ? FLUX
                        : returned == CompletableFuture.class || returned == CompletionStage.class
                                ? FUTURE
                                : returned == Optional.class ? OPTIONAL : VALUE;
    }

    boolean blocks() {
        return this == OPTIONAL || this == VALUE;
    }
}
