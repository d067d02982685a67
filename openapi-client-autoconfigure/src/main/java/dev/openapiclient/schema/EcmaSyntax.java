package dev.openapiclient.schema;

import com.networknt.schema.regex.RegularExpressions;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites an ECMA-262 regular expression for Java. What ECMA-262 does not have, such as {@code \A} or
 * {@code (?i)}, keeps its meaning in Java, since documents are full of it.
 */
final class EcmaSyntax {
    private static final String SPACES = "\\t\\n\\x0B\\f\\r\\p{Zs}\\x{2028}\\x{2029}\\x{FEFF}";
    private static final String WORD_EDGE = "(?:(?<=\\w)(?!\\w)|(?<!\\w)(?=\\w))";
    private static final Pattern QUANTIFIER = Pattern.compile("\\{\\d+(,\\d*)?}");
    private static final Pattern GROUP_NAME = Pattern.compile("(\\(\\?P?<|\\\\k<)([\\p{L}_$][\\w$]*)>");
    private static final Pattern BRACED = Pattern.compile("\\\\([pPux])\\{([^}]*)}");
    private static final Pattern CLASS_ESCAPE = Pattern.compile("\\\\[dDwWsSpP]");
    private static final Pattern BINARY_PROPERTY = Pattern.compile(
            "Alphabetic|Uppercase|Lowercase|White_Space|Ideographic|Hex_Digit|Assigned|Emoji\\w*|Extended_Pictographic");

    private final String source;
    private final boolean nesting;
    private final boolean dotAll;
    private final boolean multiline;
    private final StringBuilder java = new StringBuilder();
    private int at;
    private int classDepth;
    private boolean afterClassEscape;

    private EcmaSyntax(String source, boolean nesting) {
        this.source = source;
        this.nesting = nesting;
        this.dotAll = source.matches("(?s).*\\(\\?[a-z]*s[a-z]*[):].*");
        this.multiline = source.matches("(?s).*\\(\\?[a-z]*m[a-z]*[):].*");
    }

    /** @param nesting whether brackets inside a class mean what they do in Java, and are no plain characters */
    static String toJava(String source, boolean nesting) {
        EcmaSyntax syntax = new EcmaSyntax(source, nesting);
        while (syntax.at < source.length()) {
            syntax.next();
        }
        return syntax.java.toString();
    }

    private void next() {
        char c = source.charAt(at);
        boolean classEscape = ahead(CLASS_ESCAPE, at).lookingAt();
        Matcher group = ahead(GROUP_NAME, at);
        if (classDepth == 0 && group.lookingAt()) {
            // Java's names have only letters and digits.
            put(
                    group.group().length(),
                    group.group(1).replace("P", "") + "g"
                            + Integer.toHexString(group.group(2).hashCode()) + ">");
        } else if (c == '\\' && at + 1 < source.length()) {
            escape(source.charAt(at + 1));
        } else if (classDepth > 0) {
            inClass(c);
        } else {
            outsideClass(c);
        }
        afterClassEscape = classEscape;
    }

    private void outsideClass(char c) {
        if (c == '[') {
            openClass();
        } else if (c == '$' && !multiline) {
            put(1, "\\z");
        } else if (c == '.' && !dotAll) {
            put(1, "[^\\n\\r\\x{2028}\\x{2029}]");
        } else {
            put(1, (c == '{' && !ahead(QUANTIFIER, at).lookingAt()) ? "\\{" : String.valueOf(c));
        }
    }

    private void openClass() {
        String opening = source.startsWith("[^", at) ? "[^" : "[";
        if (!source.startsWith("]", at + opening.length())) {
            classDepth++;
            put(opening.length(), opening);
        } else if (nesting) {
            classDepth++;
            put(opening.length() + 1, opening + "\\]");
        } else {
            put(opening.length() + 1, opening.equals("[") ? "(?!)" : "[\\x00-\\x{10FFFF}]");
        }
    }

    private void inClass(char c) {
        if (c == '[' && nesting) {
            openClass();
            return;
        }
        classDepth -= c == ']' ? 1 : 0;
        boolean plain = c == '['
                || (c == '&' && !(nesting && source.contains("&&[")))
                || (c == '-' && (afterClassEscape || ahead(CLASS_ESCAPE, at + 1).lookingAt()));
        put(1, (plain ? "\\" : "") + c);
    }

    private void escape(char c) {
        Matcher braced = ahead(BRACED, at);
        char following = at + 2 < source.length() ? source.charAt(at + 2) : ' ';
        if (braced.lookingAt()) {
            put(
                    braced.group().length(),
                    c == 'u' || c == 'x' ? "\\x{" + braced.group(2) + "}" : property(c, braced.group(2)));
        } else if (c == 'c' && Character.isLetter(following)) {
            put(3, "\\c" + Character.toUpperCase(following));
        } else if (c == 'Q') {
            int end = source.indexOf("\\E", at);
            String quoted = source.substring(at, end < 0 ? source.length() : end + 2);
            put(quoted.length(), quoted);
        } else {
            put(
                    2,
                    switch (c) {
                        case 's' -> "[" + SPACES + "]";
                        case 'S' -> "[^" + SPACES + "]";
                        case 'v' -> "\\x0B";
                        case 'b' -> classDepth > 0 ? "\\x08" : WORD_EDGE;
                        case 'B' -> "(?!" + WORD_EDGE + ")";
                        case '0' -> Character.isDigit(following) ? "\\0" : "\\x00";
                        default -> "\\" + c;
                    });
        }
    }

    private static String property(char sign, String written) {
        String name =
                written.replaceFirst("^(General_Category|gc)=", "").replaceFirst("^(Script_Extensions|scx)=", "sc=");
        return BINARY_PROPERTY.matcher(name).matches()
                ? "\\" + sign + "{Is" + name + "}"
                : "\\" + sign
                        + RegularExpressions.replaceLongformCharacterProperties("\\p{" + name + "}")
                                .substring(2);
    }

    private Matcher ahead(Pattern pattern, int from) {
        return pattern.matcher(source).region(from, source.length());
    }

    private void put(int consumed, String text) {
        at += consumed;
        java.append(text);
    }
}
