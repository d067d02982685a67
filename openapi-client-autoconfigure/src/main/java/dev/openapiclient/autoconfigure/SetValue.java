package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A value as text, with where it was set. It is not masked.
 *
 * @param source the property and its source; null for a value that is no property
 */
record SetValue(String value, String level, @Nullable String source) {
    /** The values that count, by their keys. */
    static Map<List<String>, SetValue> of(ClientLevels levels) {
        Map<List<String>, SetValue> values = new LinkedHashMap<>();
        levels.values().forEach((keys, value) -> {
            Property property = requireNonNull(value.tree().property());
            String level =
                    switch (value.level()) {
                        case DEFAULTS -> "defaults";
                        case CLIENT -> "client";
                        case DEFAULTS_IN_ENVIRONMENT -> "defaults, environment " + levels.environment();
                        case ENVIRONMENT -> "environment " + levels.environment();
                        case THIS_RUN -> "client, over environment " + levels.environment();
                    };
            try {
                values.put(keys, new SetValue(value.tree().raw().toString(), level, property.origin()));
            } catch (ConfigurationException unresolved) {
                // Only a client for previews gets this far with a placeholder that has no value.
                values.put(keys, new SetValue("", level, property.origin()));
            }
        });
        return values;
    }

    @Override
    public String toString() {
        return level;
    }
}
