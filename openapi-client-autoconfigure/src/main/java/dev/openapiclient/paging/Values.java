package dev.openapiclient.paging;

import dev.openapiclient.support.Json;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads the values that pages give for paging, which servers write as numbers, flags or texts as they please. */
final class Values {
    private static final Pattern WHOLE = Pattern.compile("(-?\\d{1,18})(\\.0+)?");
    private static final Pattern URL = Pattern.compile("(?is)https?://.*|[^\\s?]*\\?[^=\\s]+=.*");

    private Values() {}

    /** The whole number; null if it is none. */
    static @Nullable Long count(JsonNode value) {
        Matcher number = WHOLE.matcher(Json.text(value, "").strip());
        return number.matches() ? Long.valueOf(number.group(1)) : null;
    }

    /** The truth of a boolean, or of a number or text that stands for one; null if it is none. */
    static @Nullable Boolean flag(JsonNode value) {
        return switch (Json.text(value, "").strip().toLowerCase(Locale.ROOT)) {
            case "true", "1", "yes", "y" -> true;
            case "false", "0", "no", "n" -> false;
            default -> null;
        };
    }

    /** Whether it is missing, null, false or empty. */
    static boolean isNothing(JsonNode value) {
        return value.isContainer()
                ? value.valueStream().allMatch(Json::isAbsent)
                : Json.text(value, "").isBlank() || (value.isBoolean() && !value.booleanValue());
    }

    /** Whether it is something, and not the 0 or -1 by which many servers mark the end. */
    static boolean leadsOn(JsonNode value) {
        return !isNothing(value) && !Set.of("0", "-1").contains(Json.text(value, ""));
    }

    static boolean isUrl(JsonNode value) {
        return value.isString() && URL.matcher(value.stringValue().strip()).matches();
    }

    /** Whether two values are the same, be one a number and the other its text. */
    static boolean same(JsonNode first, JsonNode second) {
        return first.isContainer()
                ? Json.same(first, second)
                : Json.text(first, "").equals(Json.text(second));
    }
}
