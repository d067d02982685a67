package dev.openapiclient.operation;

import dev.openapiclient.support.Internal;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where a parameter goes. */
@Internal
public enum Location {
    PATH,
    QUERY,
    QUERYSTRING,
    HEADER,
    COOKIE;

    static @Nullable Location named(String name) {
        return Arrays.stream(values())
                .filter(each -> each.name().equalsIgnoreCase(name))
                .findFirst()
                .orElse(null);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
