package dev.openapiclient.validation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Puts the tokens of one value together as they pass. */
final class Recording {
    private final Piece top = new Piece(Piece.ARRAY, "", "");
    /** The containers that are open around the current one. */
    private Piece[] outer = new Piece[8];

    private int depth;
    private Piece current = top;
    private @Nullable Piece last;
    private String name = "";

    void name(String member) {
        name = member;
    }

    void add(int kind, Object value) {
        last = current.append(last, new Piece(kind, name, value));
    }

    void open(int kind) {
        if (depth == outer.length) {
            outer = Arrays.copyOf(outer, depth * 2);
        }
        outer[depth++] = current;
        current = current.append(last, new Piece(kind, name, ""));
        last = null;
    }

    /** Returns the container that was open. */
    Piece close() {
        Piece closed = current;
        last = closed;
        current = outer[--depth];
        return closed;
    }

    /** The value; null unless there is exactly one and it has ended. */
    @Nullable
    Piece value() {
        return depth == 0 && top.first == last ? last : null;
    }
}
