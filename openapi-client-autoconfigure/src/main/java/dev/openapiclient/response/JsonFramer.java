package dev.openapiclient.response;

import java.util.function.Consumer;

/**
 * The items of one JSON array, or else JSON values that follow each other, as in a JSON sequence. It only finds where
 * each ends. Parsing them is the decoder's job.
 */
final class JsonFramer extends Framer {
    private static final byte RECORD_SEPARATOR = 0x1E;

    private enum State {
        START,
        ARRAY,
        VALUES,
        ENDED
    }

    private State state;
    private int depth;
    private boolean inString;
    private boolean escaped;
    private boolean expectsItem;
    private boolean separated;

    /** @param unwrap whether an array at the top stands for its items */
    JsonFramer(boolean unwrap, long limit) {
        super(limit);
        this.state = unwrap ? State.START : State.VALUES;
    }

    @Override
    void feed(byte[] chunk, Consumer<byte[]> items) {
        int start = 0;
        for (int i = 0; i < chunk.length; i++) {
            byte b = chunk[i];
            if (b == RECORD_SEPARATOR && state == State.VALUES) {
                // RFC 7464, 2.3: it always begins an item, and whatever is still open before it was cut.
                hold(chunk, start, i);
                start = i + 1;
                endValue(items);
                separated = true;
            } else if (inString) {
                inString = escaped || b != '"';
                escaped = !escaped && b == '\\';
            } else if (state == State.START && (b == '[' || isSpace(b) || b < 0)) {
                // A negative byte here belongs to a byte-order mark.
                state = b == '[' ? State.ARRAY : state;
                start = i + 1;
            } else if (state == State.ENDED) {
                if (!isSpace(b)) {
                    throw new IllegalArgumentException("there is more after the end of its JSON array");
                }
                start = i + 1;
            } else if (depth == 0 && divides(b)) {
                hold(chunk, start, i);
                start = i + 1;
                divide(b, items);
            } else {
                state = state == State.START ? State.VALUES : state;
                inString = b == '"';
                depth += b == '{' || b == '[' ? 1 : b == '}' || b == ']' ? -1 : 0;
                if (depth < 0) {
                    throw new IllegalArgumentException("its JSON closes a bracket that is not open");
                }
                if (depth == 0 && (b == '}' || b == ']') && state == State.VALUES) {
                    hold(chunk, start, i + 1);
                    start = i + 1;
                    emit(items);
                }
            }
        }
        hold(chunk, start, chunk.length);
    }

    @Override
    void end(Consumer<byte[]> items) {
        if (state == State.ARRAY) {
            throw new IllegalArgumentException("it ends inside its JSON array");
        }
        endValue(items);
    }

    private void endValue(Consumer<byte[]> items) {
        if (depth > 0 || inString) {
            throw new IllegalArgumentException(CUT);
        }
        emit(item -> {
            // RFC 7464, 2.4: only the white space after a number shows that it is whole.
            byte last = item[item.length - 1];
            if (separated && last >= '0' && last <= '9') {
                throw new IllegalArgumentException(CUT);
            }
            items.accept(item);
        });
    }

    private boolean divides(byte b) {
        return state == State.ARRAY ? b == ',' || b == ']' : b == '\n' || b == RECORD_SEPARATOR;
    }

    private void divide(byte b, Consumer<byte[]> items) {
        boolean found = emit(items);
        if (state == State.ARRAY) {
            if (!found && (b == ',' || expectsItem)) {
                throw new IllegalArgumentException("its JSON array has a comma too many");
            }
            expectsItem = true;
            state = b == ']' ? State.ENDED : state;
        }
    }
}
