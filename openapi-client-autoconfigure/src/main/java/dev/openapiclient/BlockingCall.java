package dev.openapiclient;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.engine.Blocking;
import dev.openapiclient.response.ApiResponse;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import reactor.core.publisher.Mono;

/**
 * A call whose ending methods wait for the result. They throw what the {@link Call}'s would emit, and refuse to run on
 * an event loop.
 */
public final class BlockingCall {
    private final Call call;

    BlockingCall(Call call) {
        this.call = call;
    }

    /** See {@link Call#execute()}. */
    public ApiResponse execute() {
        return requireNonNull(block(call.execute()));
    }

    /** See {@link Call#retrieve(Class)}. Null if the call gives nothing. */
    public <T> @Nullable T retrieve(Class<T> type) {
        return block(call.retrieve(type));
    }

    /** See {@link Call#retrieve(ParameterizedTypeReference)}. Null if the call gives nothing. */
    public <T> @Nullable T retrieve(ParameterizedTypeReference<T> type) {
        return block(call.retrieve(type));
    }

    /** See {@link Call#await(Class)}. Null if the operation gives nothing. */
    public <T> @Nullable T await(Class<T> type) {
        return block(call.await(type));
    }

    /** See {@link Call#await(ParameterizedTypeReference)}. Null if the operation gives nothing. */
    public <T> @Nullable T await(ParameterizedTypeReference<T> type) {
        return block(call.await(type));
    }

    /** See {@link Call#stream(Class)}. Close the stream if it is not read to its end. */
    public <T> Stream<T> stream(Class<T> itemType) {
        Blocking.checkThread(call.invocation());
        return call.stream(itemType).toStream(16);
    }

    /** See {@link Call#paginate(Class)}. It reads one item ahead. */
    public <T> Stream<T> paginate(Class<T> itemType) {
        Blocking.checkThread(call.invocation());
        return call.paginate(itemType).toStream(1);
    }

    /** See {@link Call#download(Path)}. Null if a handler made the call give nothing. */
    public @Nullable Path download(Path file) {
        return block(call.download(file));
    }

    private <T> @Nullable T block(Mono<T> result) {
        return Blocking.result(call.invocation(), result);
    }
}
