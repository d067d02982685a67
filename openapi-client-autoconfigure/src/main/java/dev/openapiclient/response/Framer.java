package dev.openapiclient.response;

import dev.openapiclient.error.ResponseTooLargeException;
import dev.openapiclient.settings.Setting;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/** Cuts a stream of bytes into items, and holds no more than one of them. */
abstract class Framer {
    static final String CUT = "it breaks off inside an item";

    private final long limit;
    private final ByteArrayOutputStream item = new ByteArrayOutputStream();

    Framer(long limit) {
        this.limit = limit;
    }

    /** Hands on the items that these bytes complete. */
    abstract void feed(byte[] chunk, Consumer<byte[]> items);

    /**
     * Hands on what is left at the end.
     *
     * @throws IllegalArgumentException if the stream must not end here
     */
    abstract void end(Consumer<byte[]> items);

    final void hold(byte[] chunk, int from, int to) {
        checkSize((long) item.size() + to - from);
        item.write(chunk, from, to - from);
    }

    private void checkSize(long size) {
        if (size > limit) {
            throw new ResponseTooLargeException("an item of the stream", limit, Setting.MAX_ITEM_SIZE.name());
        }
    }

    final byte[] take() {
        byte[] bytes = item.toByteArray();
        item.reset();
        return bytes;
    }

    /** Hands on what is held, unless it is only white space. */
    final boolean emit(Consumer<byte[]> items) {
        byte[] bytes = take();
        for (byte b : bytes) {
            if (!isSpace(b)) {
                items.accept(bytes);
                return true;
            }
        }
        return false;
    }

    static boolean isSpace(byte b) {
        return b == ' ' || b == '\n' || b == '\r' || b == '\t';
    }
}
