package dev.openapiclient.exchange;

import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.ResponseTooLargeException;
import dev.openapiclient.request.Payload;
import dev.openapiclient.settings.Setting;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPInputStream;
import org.reactivestreams.Subscription;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpHeaders;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Schedulers;

/** Takes in response bodies. Each buffer is copied and released at once, so that nothing later can leak one. */
final class Bodies {
    private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 16;

    private Bodies() {}

    /** The declared length; -1 if there is none, or it is that of a compressed body. */
    static long length(HttpHeaders headers) {
        try {
            return isGzip(headers) ? -1 : headers.getContentLength();
        } catch (NumberFormatException malformed) {
            return -1;
        }
    }

    static Flux<byte[]> chunks(Flux<DataBuffer> buffers, HttpHeaders headers) {
        Flux<byte[]> chunks = buffers.map(Payload::drain).doOnDiscard(DataBuffer.class, Payload::release);
        // Reactor Netty has decompressed it and removed the header, unless the user's own connector is not set to.
        return isGzip(headers) ? gunzip(chunks) : chunks;
    }

    static Mono<byte[]> collect(Flux<byte[]> chunks, long length, long limit) {
        long most = Math.min(limit, LARGEST_ARRAY);
        if (length > most) {
            abandon(chunks);
            return Mono.error(tooLarge(most));
        }
        return chunks.collect(() -> new Gathered(most), Gathered::add).map(Gathered::join);
    }

    /** Closes the connection of a body that nobody will read. */
    static void abandon(Flux<byte[]> chunks) {
        chunks.onErrorComplete().subscribe(new BaseSubscriber<>() {
            @Override
            protected void hookOnSubscribe(Subscription subscription) {
                cancel();
            }
        });
    }

    /** Fails when the server is silent while a chunk is wanted. The time that a slow reader takes does not count. */
    static Flux<byte[]> idleTimeout(Flux<byte[]> chunks, Duration idle) {
        return Flux.defer(() -> {
            AtomicLong wanted = new AtomicLong();
            AtomicLong since = new AtomicLong(System.nanoTime());
            AtomicBoolean silent = new AtomicBoolean();
            Mono<Long> silence = Flux.interval(idle.dividedBy(4).plusMillis(1))
                    .filter(tick -> wanted.get() > 0 && System.nanoTime() - since.get() > idle.toNanos())
                    .next()
                    .doOnNext(tick -> silent.set(true));
            return chunks.doOnRequest(count -> {
                        if (wanted.get() == 0) {
                            since.set(System.nanoTime());
                        }
                        wanted.accumulateAndGet(count, Operators::addCap);
                    })
                    .doOnNext(chunk -> {
                        wanted.decrementAndGet();
                        since.set(System.nanoTime());
                    })
                    .takeUntilOther(silence)
                    .concatWith(Mono.defer(() -> silent.get()
                            ? Mono.error(new CallTimeoutException(
                                    "the stream was silent for " + idle + ". See '" + Setting.IDLE_TIMEOUT + "'.",
                                    true,
                                    null))
                            : Mono.empty()));
        });
    }

    private static boolean isGzip(HttpHeaders headers) {
        String encoding = headers.getFirst(HttpHeaders.CONTENT_ENCODING);
        return "gzip".equalsIgnoreCase(encoding) || "x-gzip".equalsIgnoreCase(encoding);
    }

    private static Flux<byte[]> gunzip(Flux<byte[]> compressed) {
        return compressed
                .filter(chunk -> chunk.length > 0)
                .switchOnFirst((first, all) -> !first.hasValue()
                        ? all
                        : DataBufferUtils.readInputStream(
                                        () -> new GZIPInputStream(DataBufferUtils.subscriberInputStream(
                                                all.map(DefaultDataBufferFactory.sharedInstance::wrap), 4)),
                                        DefaultDataBufferFactory.sharedInstance,
                                        32 * 1024)
                                .map(Payload::drain)
                                .subscribeOn(Schedulers.boundedElastic()));
    }

    private static ResponseTooLargeException tooLarge(long limit) {
        return new ResponseTooLargeException("the response", limit, Setting.MAX_RESPONSE_SIZE.name());
    }

    /** The chunks so far. */
    private static final class Gathered {
        private final List<byte[]> chunks = new ArrayList<>(2);
        private final long limit;
        private long size;

        Gathered(long limit) {
            this.limit = limit;
        }

        void add(byte[] chunk) {
            size += chunk.length;
            if (size > limit) {
                throw tooLarge(limit);
            }
            chunks.add(chunk);
        }

        byte[] join() {
            if (chunks.size() == 1) {
                return chunks.get(0);
            }
            ByteBuffer all = ByteBuffer.allocate((int) size);
            chunks.forEach(all::put);
            return all.array();
        }
    }
}
