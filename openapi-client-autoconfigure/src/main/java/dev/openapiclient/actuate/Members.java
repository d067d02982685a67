package dev.openapiclient.actuate;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object in the making, of plain values that any mapper can write. */
final class Members {
    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

    /** Leaves out a null. */
    Members put(String name, @Nullable Object value) {
        if (value != null) {
            members.put(name, value);
        }
        return this;
    }

    void putOrNull(String name, @Nullable Object value) {
        members.put(name, value);
    }

    Map<String, Object> map() {
        return members;
    }
}
