package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Undoes gzip or deflate without blocking, a piece at a time, so that a small body cannot fill the memory. Data that ends
 * early is a failure: Netty's decompressor passes on what it has, as if it were the whole.
 */
final class Inflation {
    private static final int PIECE = 32 * 1024;
    private static final int FIXED_HEADER = 10;
    private static final int LONGEST_HEADER = 128 * 1024;
    private static final int TRAILER = 8;
    private static final int GZIP_FIRST_BYTE = 0x1f;
    private static final int HAS_CRC = 2;
    private static final int HAS_EXTRA = 4;
    private static final int HAS_NAME = 8;
    private static final int HAS_COMMENT = 16;

    private final boolean gzip;
    private final CRC32 checksum = new CRC32();
    private ByteBuffer input = ByteBuffer.allocate(0);
    private byte[] room = new byte[2048];
    private @Nullable Inflater inflater;
    private Stage stage = Stage.HEADER;
    private boolean first = true;

    private enum Stage {
        HEADER,
        DATA,
        TRAILER,
        OVER
    }

    private Inflation(boolean gzip) {
        this.gzip = gzip;
    }

    static boolean undoes(@Nullable String coding) {
        return coding != null && coding.strip().matches("(?i)(x-)?(gzip|deflate)");
    }

    static Flux<byte[]> undo(Flux<byte[]> chunks, String coding) {
        return Flux.using(
                () -> new Inflation(coding.toLowerCase(Locale.ROOT).contains("gzip")),
                inflation -> chunks.concatMap(inflation::take, 0).concatWith(Mono.fromCallable(inflation::end)),
                Inflation::close);
    }

    private synchronized Flux<byte[]> take(byte[] chunk) {
        input = input.hasRemaining() && stage != Stage.OVER
                ? ByteBuffer.allocate(input.remaining() + chunk.length)
                        .put(input)
                        .put(chunk)
                        .flip()
                : ByteBuffer.wrap(chunk);
        input.order(ByteOrder.LITTLE_ENDIAN);
        return Flux.generate(sink -> {
            try {
                Optional.ofNullable(next()).ifPresentOrElse(sink::next, sink::complete);
            } catch (DataFormatException | ZipException corrupt) {
                sink.error(new ZipException("the compressed body is corrupt: " + corrupt.getMessage()));
            }
        });
    }

    /** Null when more input is needed. */
    private synchronized byte @Nullable [] next() throws DataFormatException, ZipException {
        while (stage != Stage.OVER) {
            if (stage == Stage.DATA) {
                Inflater open = requireNonNull(inflater);
                open.setInput(input);
                int count = open.inflate(room);
                stage = open.finished() ? (gzip ? Stage.TRAILER : Stage.OVER) : Stage.DATA;
                if (count > 0) {
                    checksum.update(room, 0, count);
                    byte[] piece = Arrays.copyOf(room, count);
                    room = count == room.length && count < PIECE ? new byte[PIECE] : room;
                    return piece;
                }
                if (stage == Stage.DATA) {
                    return null;
                }
            } else if (!(stage == Stage.HEADER ? readHeader() : readTrailer())) {
                return null;
            }
        }
        return null;
    }

    private boolean readHeader() throws ZipException {
        int start = input.position();
        if (!first && input.hasRemaining() && input.get(start) != GZIP_FIRST_BYTE) {
            // Padding, which gzip itself ignores too.
            stage = Stage.OVER;
            return false;
        }
        if (input.remaining() < 2) {
            return false;
        }
        int magic = (input.get(start) & 0xFF) << 8 | (input.get(start + 1) & 0xFF);
        if (gzip && (magic != 0x1f8b || (headerEnd(start) < 0 && input.remaining() > LONGEST_HEADER))) {
            throw new ZipException("it is not gzip");
        }
        int end = gzip ? headerEnd(start) : start;
        if (end < 0) {
            return false;
        }
        input.position(end);
        if (inflater == null) {
            // RFC 9110, 8.4.1.2: some servers send deflate without its zlib wrapper.
            inflater = new Inflater(gzip || (magic & 0x0F00) != 0x0800 || magic % 31 != 0);
        }
        inflater.reset();
        checksum.reset();
        first = false;
        stage = Stage.DATA;
        return true;
    }

    /** RFC 1952, 2.3; -1 if the header is not all here. */
    private int headerEnd(int start) {
        int at = start + FIXED_HEADER;
        int flags = at > input.limit() ? 0 : input.get(start + 3);
        if ((flags & HAS_EXTRA) != 0) {
            at += 2 + (at + 2 > input.limit() ? 0 : Short.toUnsignedInt(input.getShort(at)));
        }
        for (int texts = Integer.bitCount(flags & (HAS_NAME | HAS_COMMENT)); texts > 0; texts--) {
            while (at < input.limit() && input.get(at) != 0) {
                at++;
            }
            at++;
        }
        at += (flags & HAS_CRC) != 0 ? 2 : 0;
        return at > input.limit() ? -1 : at;
    }

    private boolean readTrailer() throws ZipException {
        if (input.remaining() < TRAILER) {
            return false;
        }
        if (input.getInt() != (int) checksum.getValue()
                || input.getInt() != (int) requireNonNull(inflater).getBytesWritten()) {
            throw new ZipException("its checksum is wrong");
        }
        stage = Stage.HEADER;
        return true;
    }

    private synchronized byte @Nullable [] end() throws ZipException {
        if (stage != Stage.OVER && (stage != Stage.HEADER || input.hasRemaining())) {
            throw new ZipException("the compressed body ends early");
        }
        return null;
    }

    private synchronized void close() {
        stage = Stage.OVER;
        Optional.ofNullable(inflater).ifPresent(Inflater::end);
    }
}
