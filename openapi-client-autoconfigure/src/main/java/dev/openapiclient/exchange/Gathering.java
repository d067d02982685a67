package dev.openapiclient.exchange;

import dev.openapiclient.error.ResponseTooLargeException;
import dev.openapiclient.request.Payload;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Relay;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;

/**
 * Takes a whole body into memory, up to a limit.
 *
 * @param <C> a chunk
 * @param <R> what is made of the body
 */
final class Gathering<C, R> extends Relay<C, R> {

    private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 16;

    private final Flux<C> source;
    private final Function<C, byte[]> bytes;
    private final long limit;
    private final Function<byte[], R> result;
    private final List<byte[]> chunks = new ArrayList<>(2);
    private long size;

    private Gathering(
            CoreSubscriber<? super R> downstream,
            Flux<C> source,
            Function<C, byte[]> bytes,
            long limit,
            Function<byte[], R> result) {
        super(downstream, Operators.enableOnDiscard(downstream.currentContext(), Gathering::release));
        this.source = source;
        this.bytes = bytes;
        this.limit = limit;
        this.result = result;
    }

    /**
     * @param bytes copies a chunk out, and releases it
     * @param length the declared length, or -1
     */
    static <C, R> Mono<R> of(
            Flux<C> source, Function<C, byte[]> bytes, long length, long limit, Function<byte[], R> result) {
        long most = Math.min(limit, LARGEST_ARRAY);
        if (length > most) {
            Bodies.abandon(source.map(bytes).doOnDiscard(Object.class, Gathering::release));
            return Mono.error(tooLarge(most));
        }
        return Relay.mono(downstream -> new Gathering<>(downstream, source, bytes, most, result));
    }

    @Override
    protected Flux<C> source() {
        return source;
    }

    @Override
    protected void take(C chunk) {
        byte[] copy = bytes.apply(chunk);
        size += copy.length;
        if (size > limit) {
            throw tooLarge(limit);
        }
        chunks.add(copy);
    }

    @Override
    protected void completed(@Nullable C unused) {
        if (!isOver()) {
            give(result.apply(chunks.size() == 1 ? chunks.get(0) : joined()));
        }
    }

    private byte[] joined() {
        ByteBuffer all = ByteBuffer.allocate((int) size);
        chunks.forEach(all::put);
        return all.array();
    }

    private static void release(Object discarded) {
        if (discarded instanceof DataBuffer buffer) {
            Payload.release(buffer);
        }
    }

    private static ResponseTooLargeException tooLarge(long limit) {
        return new ResponseTooLargeException("the response", limit, Setting.MAX_RESPONSE_SIZE.name());
    }
}
