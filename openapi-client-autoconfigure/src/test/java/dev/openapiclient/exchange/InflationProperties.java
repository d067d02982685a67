package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import reactor.core.publisher.Flux;

class InflationProperties {
    enum Form {
        GZIP,
        GZIP_WITH_EVERY_HEADER,
        ZLIB,
        RAW
    }

    @Property(tries = 200, seed = "1")
    void anyPiecesGiveTheWholeAndAnyCutIsAnError(
            @ForAll Form form,
            @ForAll long seed,
            @ForAll @IntRange(max = 80_000) int size,
            @ForAll @IntRange(min = 1, max = 3000) int piece)
            throws IOException {
        Random random = new Random(seed);
        byte[] plain = new byte[size];
        for (int i = 0; i < size; i += 1 + random.nextInt(200)) {
            plain[i] = (byte) random.nextInt();
        }
        byte[] packed = pack(form, plain);
        assertThat(undo(form, packed, piece)).isEqualTo(plain);
        byte[] cut = Arrays.copyOf(packed, 1 + random.nextInt(packed.length - 1));
        assertThatThrownBy(() -> undo(form, cut, piece)).hasMessageContaining("ends early");
        if (form == Form.GZIP) {
            packed[packed.length - 1 - random.nextInt(8)] ^= 1;
            assertThatThrownBy(() -> undo(form, packed, piece)).hasMessageContaining("checksum");
        }
    }

    private static byte[] pack(Form form, byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = form == Form.ZLIB || form == Form.RAW
                ? new DeflaterOutputStream(packed, new Deflater(6, form == Form.RAW))
                : new GZIPOutputStream(packed)) {
            out.write(plain);
        }
        byte[] bytes = packed.toByteArray();
        if (form != Form.GZIP_WITH_EVERY_HEADER) {
            return bytes;
        }
        bytes[3] = 30;
        byte[] more = {2, 0, 0, 7, 'n', 0, 'c', 0, 9, 9};
        return ByteBuffer.allocate(bytes.length + more.length)
                .put(bytes, 0, 10)
                .put(more)
                .put(bytes, 10, bytes.length - 10)
                .array();
    }

    private static byte[] undo(Form form, byte[] packed, int piece) {
        Flux<byte[]> pieces = Flux.range(0, packed.length / piece + 1)
                .map(i -> Arrays.copyOfRange(packed, i * piece, Math.min(packed.length, (i + 1) * piece)));
        return Bodies.collect(Inflation.undo(pieces, form.name().startsWith("GZIP") ? "gzip" : "deflate"), -1, 1 << 20)
                .block();
    }
}
