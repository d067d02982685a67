package dev.openapiclient.response;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One item to a line; or, where that is allowed and the body begins as one, the items of a JSON array. */
final class LineFramer extends Framer {
    /** Which lines are items. */
    enum Lines {
        ALL,
        FILLED,
        /** Those that are filled, and the last must be whole JSON even without its line end. */
        JSON
    }

    private final Lines lines;
    private final long limit;
    private boolean undecided;
    private @Nullable JsonFramer array;

    LineFramer(Lines lines, boolean mayBeArray, long limit) {
        super(limit);
        this.lines = lines;
        this.limit = limit;
        this.undecided = mayBeArray;
    }

    boolean isArray() {
        return array != null;
    }

    @Override
    void feed(byte[] chunk, Consumer<byte[]> items) {
        if (undecided) {
            decide(chunk, items);
        } else if (array != null) {
            array.feed(chunk, items);
        } else {
            int start = 0;
            for (int i = 0; i < chunk.length; i++) {
                if (chunk[i] == '\n') {
                    hold(chunk, start, i);
                    endLine(items);
                    start = i + 1;
                }
            }
            hold(chunk, start, chunk.length);
        }
    }

    @Override
    void end(Consumer<byte[]> items) {
        if (array != null) {
            array.end(items);
            return;
        }
        byte[] rest = take();
        if (undecided) {
            undecided = false;
            feed(rest, items);
            rest = take();
        }
        if (lines == Lines.JSON) {
            JsonFramer whole = new JsonFramer(false, limit);
            whole.feed(rest, item -> {});
            whole.end(item -> {});
        }
        if (rest.length > 0) {
            hold(rest, 0, rest.length);
            endLine(items);
        }
    }

    private void decide(byte[] chunk, Consumer<byte[]> items) {
        for (byte b : chunk) {
            // A negative byte here may belong to a byte-order mark.
            if (!isSpace(b) && b != (byte) 0xEF && b != (byte) 0xBB && b != (byte) 0xBF) {
                undecided = false;
                array = b == '[' ? new JsonFramer(true, limit) : null;
                feed(take(), items);
                feed(chunk, items);
                return;
            }
        }
        hold(chunk, 0, chunk.length);
    }

    private void endLine(Consumer<byte[]> items) {
        Consumer<byte[]> trimmed = line -> items.accept(
                line.length > 0 && line[line.length - 1] == '\r' ? Arrays.copyOf(line, line.length - 1) : line);
        if (lines == Lines.ALL) {
            trimmed.accept(take());
        } else {
            emit(trimmed);
        }
    }
}
