package dev.openapiclient.validation;

import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Tags;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Picks what a value is held to by its JSON type and its tag, so that other branches cost nothing and say nothing. */
final class Dispatch implements Assertion {
    /** A server chooses the tags, so it must not choose how many are kept. */
    private static final int MOST_TAGS = 1000;

    private static final int LONGEST_TAG = 256;

    private final @Nullable Tags tags;
    private final Picker picker;
    private final Map<String, Verdict> byType = new ConcurrentHashMap<>();
    private final Map<String, Verdict> byTag = new ConcurrentHashMap<>();

    interface Picker {
        /** @param type as {@link Coercion#typeOf} gives it */
        Verdict pick(String type, @Nullable String tag);
    }

    Dispatch(@Nullable Tags tags, Picker picker) {
        this.tags = tags;
        this.picker = picker;
    }

    @Override
    public Verdict judge(JsonNode value) {
        return verdict(Coercion.typeOf(value), tags == null ? null : tags.tagIn(value));
    }

    Verdict verdict(Piece value) {
        Piece tag = tags == null || value.kind != Piece.OBJECT ? null : value.member(tags.property());
        return verdict(
                value.type(),
                tag == null ? null : tag.kind == Piece.STRING ? (String) tag.value : Tags.text(tag.tree()));
    }

    private Verdict verdict(String type, @Nullable String tag) {
        Map<String, Verdict> known = tag == null ? byType : byTag;
        String key = tag == null ? type : tag;
        Verdict verdict = known.get(key);
        if (verdict == null) {
            verdict = picker.pick(type, tag);
            if (known.size() < MOST_TAGS && key.length() < LONGEST_TAG) {
                known.put(key, verdict);
            }
        }
        return verdict;
    }
}
