package dev.openapiclient.response;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Opens a body that arrives bit by bit, and opens it again after it broke off. */
@Internal
public interface Source {
    /** The caller's request. */
    ApiRequest request();

    /** Sends a request, with its own deadline and retries. A body that is not read is closed. */
    <T> Flux<T> open(ApiRequest request, Function<Decision, Publisher<T>> read);

    /**
     * Waits before it is opened again.
     *
     * @param retry how often that has been in vain
     * @param asked the wait that the server asks for, if it does
     */
    Mono<Void> pause(int retry, @Nullable Duration asked);

    /** Says how many bytes came before the next body, for those who hear of its progress. */
    void countFrom(long bytes);

    /** Whether the request may be sent again. */
    default boolean isRepeatable() {
        return request().isSafeToRepeat() && request().isReplayable();
    }
}
