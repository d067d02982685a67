package dev.openapiclient.scaffold;

import java.text.Normalizer;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.util.StringUtils;

/** Makes Java's names of a document's. */
final class JavaNames {
    private static final int LONGEST_TYPE = 64;
    private static final Pattern WORD_BREAK =
            Pattern.compile("[^\\p{L}\\p{Nd}]+|(?<=[\\p{Ll}\\p{Nd}])(?=\\p{Lu}\\p{Ll})|(?<=\\p{Ll})(?=\\p{Lu})"
                    + "|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})");
    private static final Set<String> KEYWORDS = Set.of(("abstract assert boolean break byte case catch char class const"
                    + " continue default do double else enum extends false final finally float for goto if implements"
                    + " import instanceof int interface long native new null package private protected public return"
                    + " short static strictfp super switch synchronized this throw throws transient true try void"
                    + " volatile while _")
            .split(" "));
    private static final Set<String> OF_OBJECT =
            Set.of("clone", "equals", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait");
    private static final Map<Character, String> SIGNS = Map.of(
            '+', "plus", '-', "minus", '*', "star", '<', "less", '>', "greater", '=', "equal", '!', "not", '/', "slash",
            '.', "dot", ',', "comma");

    private JavaNames() {}

    static boolean isIdentifier(String name) {
        return name.matches("\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*") && !KEYWORDS.contains(name);
    }

    /** In ASCII and of modest length, since it becomes part of a file's name. Empty if the text gives none. */
    static String type(String text) {
        String plain = Normalizer.normalize(text, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .replaceAll("\\P{ASCII}", " ");
        List<String> words = words(plain);
        String name = pascal(words);
        for (int first = 1; name.length() > LONGEST_TYPE && first < words.size(); first++) {
            name = pascal(words.subList(first, words.size()));
        }
        name = name.substring(0, Math.min(name.length(), LONGEST_TYPE));
        return name.matches("\\d.*") ? "Type" + name : name;
    }

    /** For a member, an argument or a method. An underscore does not count when names are matched. */
    static String member(String text) {
        List<String> words = words(spoken(text));
        String name = words.isEmpty() ? "value" : words.get(0) + pascal(words.subList(1, words.size()));
        return KEYWORDS.contains(name) || OF_OBJECT.contains(name)
                ? name + "_"
                : Character.isDigit(name.codePointAt(0)) ? "_" + name : name;
    }

    static String constant(String text) {
        String name = String.join("_", words(spoken(text))).toUpperCase(Locale.ROOT);
        return name.isEmpty()
                ? text.isEmpty() ? "EMPTY" : "VALUE"
                : Character.isDigit(name.codePointAt(0)) ? "VALUE_" + name : name;
    }

    /** A name for each text, no two alike. A text that is a Java name already keeps it, so that no other can pass for it. */
    static Map<String, String> distinct(Collection<String> texts, UnaryOperator<String> style, String separator) {
        Set<String> taken = new HashSet<>(texts);
        Map<String, String> names = new LinkedHashMap<>();
        for (String text : texts) {
            String wanted = style.apply(text);
            names.put(text, wanted.equals(text) ? text : free(wanted, separator, taken::add));
        }
        return names;
    }

    /** The name, or else it with the first number that is free. */
    static String free(String wanted, String separator, Predicate<String> claim) {
        String name = wanted;
        for (int n = 2; !claim.test(name); n++) {
            name = wanted + separator + n;
        }
        return name;
    }

    /** Signs are spelled where they carry the meaning, as in {@code +1}, {@code -created}, {@code A+} and {@code <=}. */
    private static String spoken(String text) {
        boolean onlySigns = words(text).isEmpty();
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean meant = onlySigns || ((c == '+' || c == '-') && (i == 0 || i == text.length() - 1));
            out.append(meant && SIGNS.containsKey(c) ? " " + SIGNS.get(c) + " " : c);
        }
        return out.toString();
    }

    private static List<String> words(String text) {
        return WORD_BREAK
                .splitAsStream(text)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    private static String pascal(List<String> words) {
        return words.stream().map(StringUtils::capitalize).collect(Collectors.joining());
    }
}
