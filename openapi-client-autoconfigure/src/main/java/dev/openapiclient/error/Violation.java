package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One way in which a value breaks the document or a rule. It never holds the value.
 *
 * @param location {@code body}, {@code status}, or a parameter or header such as {@code query.limit}
 * @param pointer the JSON pointer inside that value; empty for the value itself
 * @param message what is wrong
 */
public record Violation(String location, String pointer, String message) implements Serializable {
    @Override
    public String toString() {
        return location + (pointer.isEmpty() ? "" : " at " + pointer) + ": " + message;
    }

    /** The violations as the end of a message: one in line, several as a list. */
    @Internal
    public static String describe(List<Violation> violations) {
        if (violations.size() == 1) {
            return violations.get(0).toString();
        }
        int shown = 50;
        return violations.size() + " violations:"
                + violations.stream().limit(shown).map(each -> "\n  - " + each).collect(Collectors.joining())
                + (violations.size() > shown ? "\n  and " + (violations.size() - shown) + " more" : "");
    }
}
