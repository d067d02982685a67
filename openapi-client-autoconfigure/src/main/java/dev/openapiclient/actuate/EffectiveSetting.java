package dev.openapiclient.actuate;

import dev.openapiclient.support.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A value that a client runs with, and where it came from.
 *
 * @param name the key below the client, such as {@code headers.X-Team} or {@code operations.search.timeout}
 * @param value as text, masked if it is a secret
 * @param level such as {@code defaults}, {@code client}, {@code environment staging} or {@code customizer}
 * @param source the property source, with the line if it is a file; null for a value that is no property
 */
@Internal
public record EffectiveSetting(
        String name, String value, String level, @Nullable String source) {}
