package dev.openapiclient.mapping;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;

/** Finds the declared names that a Java name spells. One result is a match, and several are a doubt. */
@Internal
public final class Spelling {
    private Spelling() {}

    /** For a member. Failing any other match, signs around a name do not count, so {@code links} finds {@code _links}. */
    public static List<String> member(String javaName, Collection<String> declared) {
        List<String> found = constant(javaName, declared);
        return found.isEmpty() ? alike(javaName, declared, Names::uniform) : found;
    }

    /** For an enum constant. Signs around a value count, since {@code -created} and {@code A+} mean something else. */
    public static List<String> constant(String javaName, Collection<String> declared) {
        return declared.contains(javaName) ? List.of(javaName) : alike(javaName, declared, Spelling::joined);
    }

    private static List<String> alike(String name, Collection<String> declared, UnaryOperator<String> form) {
        String wanted = form.apply(name);
        return wanted.isEmpty()
                ? List.of()
                : declared.stream()
                        .filter(each -> form.apply(each).equals(wanted))
                        .distinct()
                        .toList();
    }

    /** The name in lower case, without what stands between its words. */
    private static String joined(String name) {
        int start = 0;
        int end = name.length();
        while (start < end && !Character.isLetterOrDigit(name.charAt(start))) {
            start++;
        }
        while (end > start && !Character.isLetterOrDigit(name.charAt(end - 1))) {
            end--;
        }
        return name.substring(0, start) + Names.uniform(name.substring(start, end)) + name.substring(end);
    }
}
