package dev.openapiclient.settings;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.support.Internal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values of one level (client, scope, operation or call), or of several that were merged. Immutable. */
@Internal
public final class Settings {
    public static final Settings NONE = new Settings(new Object[0], null, null);

    private final @Nullable Object[] values;
    // A merged instance remembers its two sides, for the rules that ask which level said something.
    private final @Nullable Settings wider;
    private final @Nullable Settings narrower;

    /** The last result of {@link #over}. Its fields are final, so a race only merges twice. */
    private @Nullable Settings laidOver;

    private Settings(@Nullable Object[] values, @Nullable Settings wider, @Nullable Settings narrower) {
        this.values = values;
        this.wider = wider;
        this.narrower = narrower;
    }

    /** The value of a setting that has a default. */
    public <T> T get(Setting<T> setting) {
        T value = find(setting);
        return value != null ? value : requireNonNull(setting.fallback(), setting.name());
    }

    /** The value that was set, if any. */
    @SuppressWarnings("unchecked")
    public <T> @Nullable T find(Setting<T> setting) {
        return setting.index < values.length ? (T) values[setting.index] : null;
    }

    /** Sets a value at the narrowest level. Maps and lists add to what is there. */
    public <T> Settings with(Setting<T> setting, T value) {
        if (wider != null && narrower != null) {
            return wider.merge(narrower.with(setting, value));
        }
        @Nullable Object[] changed = Arrays.copyOf(values, Math.max(values.length, setting.index + 1));
        if (setting == Setting.SERVER || setting == Setting.BASE_URL) {
            clear(changed, setting == Setting.SERVER ? Setting.BASE_URL : Setting.SERVER);
        }
        put(changed, setting, setting.admit(requireNonNull(value, setting.name())));
        return new Settings(changed, null, null);
    }

    /** Sets one entry of a map. */
    public <V> Settings with(Setting<Map<String, V>> setting, String key, V value) {
        return with(setting, Map.of(key, value));
    }

    /** These settings under a narrower level. */
    public Settings merge(Settings narrow) {
        if (narrow == NONE || this == NONE) {
            return this == NONE ? narrow : this;
        }
        @Nullable Object[] merged = Arrays.copyOf(values, Math.max(values.length, narrow.values.length));
        // A level that says where to go displaces what wider levels said about it.
        if (narrow.find(Setting.BASE_URL) != null || narrow.find(Setting.SERVER) != null) {
            clear(merged, Setting.BASE_URL, Setting.SERVER, Setting.ORIGIN, Setting.BASE_PATH);
        }
        for (int i = 0; i < narrow.values.length; i++) {
            Object value = narrow.values[i];
            if (value != null) {
                put(merged, Setting.at(i), value);
            }
        }
        return new Settings(merged, this, narrow);
    }

    /** As {@code base.merge(this)}, for a level that is laid over the same one call after call. */
    public Settings over(Settings base) {
        if (this == NONE || base == NONE) {
            return base.merge(this);
        }
        Settings known = laidOver;
        if (known == null || known.wider != base) {
            laidOver = known = base.merge(this);
        }
        return known;
    }

    /** The levels that were merged, widest first. */
    public List<Settings> levels() {
        if (wider == null || narrower == null) {
            return List.of(this);
        }
        Deque<Settings> levels = new ArrayDeque<>();
        Deque<Settings> open = new ArrayDeque<>(List.of(this));
        for (Settings next = open.poll(); next != null; next = open.poll()) {
            if (next.wider == null || next.narrower == null) {
                levels.addFirst(next);
            } else {
                open.push(next.wider);
                open.push(next.narrower);
            }
        }
        return List.copyOf(levels);
    }

    /** Whether nothing of a wider level shows through these settings. */
    public boolean hides(Settings level) {
        return level.keys().stream()
                .allMatch(setting -> find(setting) instanceof Map<?, ?> entries
                        ? level.find(setting) instanceof Map<?, ?> older
                                && entries.keySet().containsAll(older.keySet())
                        : find(setting) != null && !(find(setting) instanceof List<?>));
    }

    /** The narrowest level whose map has the key, as an index into {@link #levels()}; -1 if there is none. */
    public <V> int levelOf(Setting<Map<String, V>> setting, String key) {
        List<Settings> levels = levels();
        int level = levels.size() - 1;
        while (level >= 0 && !levels.get(level).get(setting).containsKey(key)) {
            level--;
        }
        return level;
    }

    /** The settings that have a value here. */
    public List<Setting<?>> keys() {
        return IntStream.range(0, values.length)
                .filter(i -> values[i] != null)
                .<Setting<?>>mapToObj(Setting::at)
                .toList();
    }

    /** Only the settings that pass the test, as one level. */
    public Settings only(Predicate<Setting<?>> test) {
        @Nullable Object[] kept = values.clone();
        keys().stream().filter(test.negate()).forEach(setting -> clear(kept, setting));
        return new Settings(kept, null, null);
    }

    @SuppressWarnings("unchecked")
    private static <T> void put(@Nullable Object[] values, Setting<T> setting, Object value) {
        T present = (T) values[setting.index];
        values[setting.index] = present == null ? value : setting.merge.apply(present, (T) value);
    }

    private static void clear(@Nullable Object[] values, Setting<?>... settings) {
        for (Setting<?> setting : settings) {
            if (setting.index < values.length) {
                values[setting.index] = null;
            }
        }
    }
}
