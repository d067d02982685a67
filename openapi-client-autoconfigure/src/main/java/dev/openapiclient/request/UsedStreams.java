package dev.openapiclient.request;

import dev.openapiclient.error.InvalidRequestException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Remembers the streams that have been sent, for as long as their owners keep them. One that is used up reads as an
 * empty one, and the server would store an empty file.
 */
final class UsedStreams {
    private static final int UNKNOWN = -1;
    /** With the bytes that each had at first, where that is known. */
    private static final Map<Object, Integer> SENT = Collections.synchronizedMap(new WeakHashMap<>());

    private UsedStreams() {}

    /** A stream that was given as it is. */
    static final class Given extends InputStreamResource {
        private final InputStream stream;

        Given(InputStream stream) {
            super(stream);
            this.stream = stream;
        }

        @Override
        public InputStream getInputStream() {
            return stream;
        }
    }

    /** @throws InvalidRequestException if it is known, without opening it, that the resource is used up */
    static void check(Resource resource) {
        if (resource instanceof Given given && isSpent(given.stream, SENT.get(given.stream))) {
            throw usedUp();
        }
    }

    /** @throws InvalidRequestException if the resource gives a stream that was sent before */
    static InputStream open(Resource resource) throws IOException {
        InputStream stream = resource.getInputStream();
        if (resource.isOpen() && isSpent(stream, SENT.putIfAbsent(stream, remaining(stream)))) {
            throw usedUp();
        }
        return stream;
    }

    /** The chunks of a source, which fail if it had some before and now has none. */
    static Flux<byte[]> watch(Object source, Flux<byte[]> chunks) {
        AtomicBoolean empty = new AtomicBoolean(true);
        return chunks.doOnNext(chunk -> {
                    if (chunk.length > 0 && empty.getAndSet(false)) {
                        SENT.put(source, UNKNOWN);
                    }
                })
                .concatWith(Mono.defer(
                        () -> empty.get() && SENT.containsKey(source) ? Mono.error(usedUp()) : Mono.empty()));
    }

    /** A stream in memory may have been reset. */
    private static boolean isSpent(InputStream stream, @Nullable Integer atFirst) {
        return atFirst != null && (atFirst == UNKNOWN || remaining(stream) < atFirst);
    }

    private static int remaining(InputStream stream) {
        return stream instanceof ByteArrayInputStream bytes ? bytes.available() : UNKNOWN;
    }

    private static InvalidRequestException usedUp() {
        return new InvalidRequestException(
                "body",
                "has a stream that an earlier request used up; give a file or bytes, or a new stream for each attempt");
    }
}
