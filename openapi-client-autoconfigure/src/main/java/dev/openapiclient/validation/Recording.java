package dev.openapiclient.validation;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.JsonNode;

/**
 * Notes one JSON value down while it is written or read, so that the quick check needs neither a tree nor a second
 * pass over the text. Not for use by several threads.
 */
@Internal
public final class Recording {
    private final Piece top = new Piece(Piece.ARRAY, "", "");
    /** The containers that are open around the current one. */
    private Piece[] outer = new Piece[8];

    private int depth;
    private Piece current = top;
    private @Nullable Piece last;
    private String name = "";
    private boolean spoiled;

    /** The same parser, with every token that it passes noted down. */
    public JsonParser watch(JsonParser parser) {
        return new RecordingParser(parser, this);
    }

    /** Notes JSON text down that nothing else reads. */
    public void read(byte[] json) {
        try (JsonParser parser = watch(Json.MAPPER.createParser(json))) {
            while (parser.nextToken() != null) {
                parser.skipChildren();
            }
        } catch (JacksonException malformed) {
            spoil();
        }
    }

    public void name(String member) {
        name = member;
    }

    public void text(String text) {
        add(Piece.STRING, text);
    }

    public void scalar(JsonNode value) {
        try {
            last = current.append(last, Piece.of(name, value));
        } catch (Unsure unsure) {
            spoil();
        }
    }

    public void start(boolean object) {
        if (depth == outer.length) {
            outer = Arrays.copyOf(outer, depth * 2);
        }
        outer[depth++] = current;
        current = current.append(last, new Piece(object ? Piece.OBJECT : Piece.ARRAY, name, ""));
        last = null;
    }

    public void end() {
        last = current;
        current = outer[--depth];
    }

    /** Whether exactly one whole value has passed, and it is surely valid. */
    public boolean satisfies(Outline outline) {
        return !spoiled && depth == 0 && last != null && top.first == last && outline.surelyAccepts(last);
    }

    /** Something has passed that cannot be noted down. */
    void spoil() {
        spoiled = true;
    }

    void add(int kind, Object value) {
        last = current.append(last, new Piece(kind, name, value));
    }
}
