package dev.openapiclient.support;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.util.StringUtils;

/** Compares names across spellings, and words the "did you mean" part of a message. */
@Internal
public final class Names {
    private static final int LISTED = 8;
    private static final Pattern WORD_BREAK =
            Pattern.compile("[^\\p{L}\\p{N}]+|(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})");

    private Names() {}

    /** The form in which {@code first_name}, {@code firstName} and {@code First-Name} are equal. */
    public static String uniform(String name) {
        StringBuilder out = new StringBuilder(name.length());
        for (int i = 0; i < name.length(); i = name.offsetByCodePoints(i, 1)) {
            int next = name.codePointAt(i);
            if (Character.isLetterOrDigit(next)) {
                out.appendCodePoint(Character.toLowerCase(next));
            }
        }
        return out.toString();
    }

    /** The name itself if it is known, else every known name that is another spelling of it. */
    public static List<String> spellings(String name, Collection<String> known) {
        if (known.contains(name)) {
            return List.of(name);
        }
        String wanted = uniform(name);
        return known.stream()
                .filter(each -> uniform(each).equals(wanted))
                .distinct()
                .toList();
    }

    /** A sentence that lists the known names, nearest first; of a long list, only the nearest. */
    public static String suggest(String name, Collection<String> known) {
        if (known.isEmpty()) {
            return "None is declared.";
        }
        String start = name.substring(0, Math.min(name.length(), 200));
        String wanted = uniform(start);
        Set<String> words = words(start);
        List<String> nearest = known.stream()
                .distinct()
                .map(each -> Map.entry(each, farness(wanted, words, each)))
                .sorted(Map.Entry.comparingByValue())
                .limit(LISTED)
                .map(Map.Entry::getKey)
                .toList();
        return (known.size() <= LISTED ? "Declared: " : "Nearest: ") + String.join(", ", nearest) + ".";
    }

    /** Whether the name is the known one but for a letter or two. */
    public static boolean isSlipOf(String name, String known) {
        return isSlip(uniform(name), distance(uniform(name), uniform(known)));
    }

    /** {@code line_items} as {@code LineItems}. */
    public static String pascal(String name) {
        return Arrays.stream(name.split("[^\\p{L}\\p{N}]+"))
                .map(StringUtils::capitalize)
                .collect(Collectors.joining());
    }

    /** The singular of a regular English plural; any other word is returned as it is. */
    public static String singular(String word) {
        if (word.endsWith("ies") && word.length() > 4) {
            return word.substring(0, word.length() - 3) + "y";
        }
        if (word.matches(".*(ss|x|ch|sh|[Ss]tatus)es")) {
            return word.substring(0, word.length() - 2);
        }
        return word.matches(".*[^su]s") && !word.endsWith("sis") ? word.substring(0, word.length() - 1) : word;
    }

    /** A slip of a letter or two is nearest. Then come names with the same words, in any order and number. */
    private static int farness(String wanted, Set<String> words, String known) {
        int distance = distance(wanted, uniform(known));
        if (isSlip(wanted, distance)) {
            return distance;
        }
        Set<String> others = words(known);
        int shared = (int) others.stream().filter(words::contains).count();
        int percentUnshared = 100 - 200 * shared / Math.max(1, words.size() + others.size());
        // One common word in long names, such as "get", says less than their letters do.
        return (percentUnshared > 40 ? 101 : percentUnshared + 1) * 1000 + distance;
    }

    private static boolean isSlip(String wanted, int distance) {
        return distance <= Math.min(2, wanted.length() / 3);
    }

    private static Set<String> words(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .filter(word -> !word.isEmpty())
                .map(word -> singular(word.toLowerCase(Locale.ROOT)))
                .collect(Collectors.toSet());
    }

    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
