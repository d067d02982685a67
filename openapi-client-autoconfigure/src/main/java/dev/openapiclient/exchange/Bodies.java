package dev.openapiclient.exchange;

import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.request.Payload;
import dev.openapiclient.settings.Setting;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.reactivestreams.Subscription;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;

/** Takes in response bodies. Each buffer is copied and released at once, so that nothing later can leak one. */
final class Bodies {

    private Bodies() {}

    /** The declared length; -1 if there is none, or it is that of a compressed body. */
    static long length(HttpHeaders headers, boolean coded) {
        try {
            return (coded && Inflation.undoes(headers.getFirst(HttpHeaders.CONTENT_ENCODING)))
                    ? -1
                    : headers.getContentLength();
        } catch (NumberFormatException malformed) {
            return -1;
        }
    }

    static Flux<byte[]> chunks(Flux<DataBuffer> buffers, HttpHeaders headers) {
        String coding = headers.getFirst(HttpHeaders.CONTENT_ENCODING);
        // The header is gone unless the application has a transport of its own that does not decompress.
        return coding != null && Inflation.undoes(coding) ? Inflation.undo(copied(buffers), coding) : copied(buffers);
    }

    static Flux<byte[]> copied(Flux<DataBuffer> buffers) {
        return buffers.map(Payload::drain).doOnDiscard(DataBuffer.class, Payload::release);
    }

    static Mono<byte[]> collect(Flux<byte[]> chunks, long length, long limit) {
        return Gathering.of(chunks, Function.identity(), length, limit, Function.identity());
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
    static Flux<byte[]> idleTimeout(Flux<byte[]> chunks, Duration idle, Setting<Duration> setting) {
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
                                    "the stream was silent for " + idle + ". See '" + setting + "'.", true, null))
                            : Mono.empty()));
        });
    }
}
