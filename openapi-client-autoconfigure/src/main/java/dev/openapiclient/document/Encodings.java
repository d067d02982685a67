package dev.openapiclient.document;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds out how a text file was saved. */
final class Encodings {
    private Encodings() {}

    /** The text in UTF-8 without a byte-order mark. Bytes that are no Unicode are taken for Windows-1252. */
    static byte[] toUtf8(byte[] bytes) {
        Charset wide = wideCharset(bytes);
        if (wide != null) {
            String text = new String(bytes, wide);
            return (text.startsWith("\uFEFF") ? text.substring(1) : text).getBytes(UTF_8);
        }
        int start = 0;
        while (startsWith(bytes, start, 0xEF, 0xBB, 0xBF)) {
            start += 3;
        }
        byte[] unmarked = start == 0 ? bytes : Arrays.copyOfRange(bytes, start, bytes.length);
        return isUtf8(unmarked) ? unmarked : mended(unmarked);
    }

    /** Byte by byte, since one character pasted from a Windows editor must not garble the UTF-8 around it. */
    private static byte[] mended(byte[] bytes) {
        Charset windows = Charset.forName("windows-1252");
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, text, true).isError()) {
            text.put(new String(new byte[] {in.get()}, windows));
        }
        return text.flip().toString().getBytes(UTF_8);
    }

    // YAML 1.2, 5.2: without a mark, the zero bytes around the first character, which is ASCII, tell the encoding.
    private static @Nullable Charset wideCharset(byte[] bytes) {
        if (bytes.length < 4) {
            return null;
        }
        if (startsWith(bytes, 0, 0, 0)) {
            return Charset.forName("UTF-32BE");
        }
        if (startsWith(bytes, 2, 0, 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (bytes[0] == 0 || startsWith(bytes, 0, 0xFE, 0xFF)) {
            return UTF_16BE;
        }
        return bytes[1] == 0 || startsWith(bytes, 0, 0xFF, 0xFE) ? UTF_16LE : null;
    }

    private static boolean startsWith(byte[] bytes, int offset, int... mark) {
        return bytes.length >= offset + mark.length
                && IntStream.range(0, mark.length).allMatch(i -> (bytes[offset + i] & 0xFF) == mark[i]);
    }

    private static boolean isUtf8(byte[] bytes) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer scratch = CharBuffer.allocate(8192);
        CoderResult result;
        do {
            result = decoder.decode(in, scratch.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }
}
