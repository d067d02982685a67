package dev.openapiclient.schema;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * How a value is held to its schema.
 *
 * @param direction which way it travels
 * @param formats whether formats such as date-time are asserted
 * @param patch whether it is a JSON merge patch (RFC 7396), whose objects hold only what changes
 */
@Internal
public record Checking(Direction direction, boolean formats, boolean patch) {
    static final int KINDS = 8;

    /** A whole value, with its formats. */
    public static Checking of(Direction direction) {
        return new Checking(direction, true, false);
    }

    /** @param type the body's media type; null for a parameter */
    public static Checking request(Settings settings, @Nullable MediaType type) {
        boolean patch = type != null && type.getSubtype().equals("merge-patch+json");
        return new Checking(Direction.REQUEST, settings.get(Setting.FORMAT_VALIDATION), patch);
    }

    public static Checking response(Settings settings) {
        return new Checking(Direction.RESPONSE, settings.get(Setting.FORMAT_VALIDATION), false);
    }

    /** The same for a value that is given whole, as an array inside a patch is. */
    public Checking whole() {
        return new Checking(direction, formats, false);
    }

    int index() {
        return direction.ordinal() * 4 + (formats ? 2 : 0) + (patch ? 1 : 0);
    }
}
