package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Percent;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.MediaType;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The bytes of a request body, as pieces. Files and streams are read only while they are sent. */
@Internal
public final class Payload {
    private static final int CHUNK = 32 * 1024;

    private final MediaType type;
    /** Each is a byte array, a {@link Resource} or a {@link Publisher}. */
    private final List<Object> pieces;

    Payload(MediaType type, List<Object> pieces) {
        this.type = type;
        this.pieces = pieces;
    }

    /** Content as one of the three kinds of piece. */
    static Object piece(Object content) {
        return Uploads.piece(content);
    }

    static @Nullable String fileName(Object content) {
        return Uploads.fileName(content);
    }

    /** @throws IllegalArgumentException if the charset cannot hold the text */
    static byte[] encode(String text, MediaType type) {
        Charset charset = MediaTypes.charset(type);
        if (!charset.equals(UTF_8) && !charset.newEncoder().canEncode(text)) {
            throw new IllegalArgumentException("has text that " + charset + " cannot hold");
        }
        return charset.equals(UTF_8) ? Percent.utf8(text) : text.getBytes(charset);
    }

    public MediaType type() {
        return type;
    }

    public List<Object> pieces() {
        return pieces;
    }

    /** All of it, or null if a part is a file or a stream. */
    public byte @Nullable [] bytes() {
        if (pieces.size() == 1) {
            return pieces.get(0) instanceof byte[] bytes ? bytes : null;
        }
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (Object piece : pieces) {
            if (!(piece instanceof byte[] bytes)) {
                return null;
            }
            all.writeBytes(bytes);
        }
        return all.toByteArray();
    }

    /** All of it, files included. Blocks. */
    public byte[] readAll() {
        byte[] inMemory = bytes();
        if (inMemory != null) {
            return inMemory;
        }
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        chunks().toIterable().forEach(all::writeBytes);
        return all.toByteArray();
    }

    public boolean isReplayable() {
        return pieces.stream()
                .allMatch(
                        piece -> piece instanceof byte[] || (piece instanceof Resource resource && !resource.isOpen()));
    }

    /**
     * Checks that each file can be read and that no stream is used up, and gives the length; -1 if it is unknown. Blocks.
     *
     * @throws InvalidRequestException if one cannot
     */
    public long measure() {
        long total = 0;
        for (Object piece : pieces) {
            long length = length(piece);
            total = total < 0 || length < 0 ? -1 : total + length;
        }
        return total;
    }

    /** The bytes, read off the event loop as they are asked for. */
    public Flux<byte[]> chunks() {
        return Flux.fromIterable(pieces)
                .concatMap(
                        piece -> piece instanceof byte[] bytes
                                ? Flux.just(bytes)
                                : piece instanceof Resource resource ? read(resource) : emitted((Publisher<?>) piece),
                        0)
                .onErrorMap(
                        failure -> !(failure instanceof OpenApiClientException),
                        failure -> new OpenApiClientException(
                                "the request's body could not be read, so the request was broken off: " + failure,
                                failure));
    }

    /** The text, with a note in the place of anything that is not text. */
    public String describe() {
        return pieces.stream()
                .map(piece -> piece instanceof byte[] bytes
                        ? requireNonNullElse(asText(bytes, MediaTypes.charset(type)), "<" + bytes.length + " bytes>")
                        : "<content of " + requireNonNullElse(fileName(piece), "a stream") + ">")
                .collect(Collectors.joining());
    }

    static @Nullable String asText(byte[] bytes, Charset charset) {
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            return text.indexOf(0) < 0 ? text : null;
        } catch (CharacterCodingException binary) {
            return null;
        }
    }

    private static long length(Object piece) {
        if (!(piece instanceof Resource resource)) {
            return piece instanceof byte[] bytes
                    ? bytes.length
                    : piece instanceof Uploads.ReceivedPart part ? part.measure() : -1;
        }
        try {
            if (resource.isOpen()) {
                UsedStreams.check(resource);
                return Uploads.statedLength(resource);
            }
            if (resource.isReadable()) {
                return resource.contentLength();
            }
        } catch (IOException failure) {
            throw new InvalidRequestException("body", resource.getDescription() + " cannot be read: " + failure);
        }
        throw new InvalidRequestException("body", resource.getDescription() + " does not exist or cannot be read");
    }

    private static Flux<byte[]> read(Resource resource) {
        return Flux.defer(() -> {
                    Flux<byte[]> chunks = DataBufferUtils.readInputStream(
                                    () -> UsedStreams.open(resource), DefaultDataBufferFactory.sharedInstance, CHUNK)
                            .map(Payload::drain);
                    return resource.isOpen() ? exactly(chunks, length(resource)) : chunks;
                })
                .subscribeOn(Schedulers.boundedElastic());
    }

    private Flux<byte[]> emitted(Publisher<?> publisher) {
        Flux<byte[]> chunks = Flux.from(publisher).map(this::toBytes).doOnDiscard(DataBuffer.class, Payload::release);
        return publisher instanceof Uploads.ReceivedPart part
                ? exactly(UsedStreams.watch(part.part(), chunks), part.statedLength())
                : UsedStreams.watch(publisher, chunks);
    }

    /**
     * Fails unless there are as many bytes as was stated, if anything was. The last chunk waits for the end, since with
     * it the server would take a cut body for the whole.
     */
    private static Flux<byte[]> exactly(Flux<byte[]> chunks, long stated) {
        if (stated < 0) {
            return chunks;
        }
        AtomicLong count = new AtomicLong();
        AtomicReference<byte @Nullable []> last = new AtomicReference<>();
        return chunks.filter(chunk -> chunk.length > 0)
                .<byte[]>handle((chunk, sink) -> {
                    long seen = count.addAndGet(chunk.length);
                    if (seen > stated) {
                        sink.error(new IOException("it is longer than the " + stated + " bytes that it states"));
                    } else if (seen == stated) {
                        last.set(chunk);
                    } else {
                        sink.next(chunk);
                    }
                })
                .concatWith(Mono.defer(() -> count.get() == stated
                        ? Mono.justOrEmpty(last.get())
                        : Mono.error(
                                new IOException("it has " + count + " of the " + stated + " bytes that it states"))));
    }

    /** Copies a buffer out and releases it. */
    public static byte[] drain(DataBuffer buffer) {
        byte[] bytes = new byte[buffer.readableByteCount()];
        buffer.read(bytes);
        release(buffer);
        return bytes;
    }

    /** A method reference to Spring's own would name a superclass that Spring 7.0 does not have. */
    public static void release(DataBuffer buffer) {
        DataBufferUtils.release(buffer);
    }

    private byte[] toBytes(Object item) {
        if (item instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            return bytes;
        }
        if (item instanceof byte[] bytes) {
            return bytes;
        }
        if (item instanceof DataBuffer buffer) {
            // The position stays, so that a buffer in memory is whole when it is sent again.
            byte[] bytes = new byte[buffer.readableByteCount()];
            buffer.toByteBuffer(buffer.readPosition(), ByteBuffer.wrap(bytes), 0, bytes.length);
            release(buffer);
            return bytes;
        }
        if (item instanceof CharSequence text) {
            return encode(text.toString(), type);
        }
        throw new IllegalArgumentException(
                "a stream for " + type + " must emit byte[], ByteBuffer, DataBuffer or text, not "
                        + item.getClass().getSimpleName());
    }
}
