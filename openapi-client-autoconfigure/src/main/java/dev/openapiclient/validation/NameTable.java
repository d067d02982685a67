package dev.openapiclient.validation;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A fixed map from names. A {@code HashMap} shares its code with all kinds of keys, so the JIT inlines little of it. */
final class NameTable<V> {
    private final @Nullable String[] names;
    private final @Nullable Object[] values;
    private final V otherwise;

    NameTable(Map<String, V> entries, V otherwise) {
        this.names = new String[Integer.highestOneBit(entries.size() + 1) * 4];
        this.values = new Object[names.length];
        this.otherwise = otherwise;
        entries.forEach((name, value) -> {
            int slot = slotOf(name);
            // The names of a class are interned too, so that comparing them ends at the references.
            names[slot] = name.intern();
            values[slot] = value;
        });
    }

    @SuppressWarnings("unchecked")
    V get(String name) {
        Object value = values[slotOf(name)];
        return value == null ? otherwise : (V) value;
    }

    private int slotOf(String name) {
        int hash = name.hashCode();
        int slot = (hash ^ (hash >>> 16)) & (names.length - 1);
        for (String held; (held = names[slot]) != null && !held.equals(name); ) {
            slot = (slot + 1) & (names.length - 1);
        }
        return slot;
    }
}
