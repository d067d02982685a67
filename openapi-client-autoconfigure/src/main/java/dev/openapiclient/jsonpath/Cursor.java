package dev.openapiclient.jsonpath;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A position in the text of a query, and the reading of its smallest pieces. */
final class Cursor {
    private static final Pattern HEX = Pattern.compile("[0-9a-fA-F]{4}");

    private final String text;
    private int position;

    Cursor(String text) {
        this.text = text;
    }

    int position() {
        return position;
    }

    boolean atEnd() {
        return position == text.length();
    }

    boolean sees(String expected) {
        return text.startsWith(expected, position);
    }

    boolean take(String expected) {
        boolean there = sees(expected);
        position += there ? expected.length() : 0;
        return there;
    }

    @Nullable
    MatchResult take(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        position = matcher.end();
        return matcher;
    }

    void expect(String expected) {
        if (!take(expected)) {
            throw expected("'" + expected + "'");
        }
    }

    Cursor skipSpace() {
        while (!atEnd() && " \t\n\r".indexOf(text.charAt(position)) >= 0) {
            position++;
        }
        return this;
    }

    /** The text in single or double quotes that begins here; null if none does. */
    @Nullable
    String quoted() {
        int start = position;
        if (!take("'") && !take("\"")) {
            return null;
        }
        char quote = text.charAt(start);
        StringBuilder value = new StringBuilder();
        while (!take(String.valueOf(quote))) {
            if (atEnd()) {
                throw fault(start, "the quote is never closed");
            }
            int c = text.codePointAt(position);
            if (c < ' ' || Character.getType(c) == Character.SURROGATE) {
                throw fault(position, String.format("U+%04X cannot stand in a name or text as it is", c));
            }
            position += Character.charCount(c);
            value.append(c == '\\' ? escaped(quote) : Character.toString(c));
        }
        return value.toString();
    }

    IllegalArgumentException expected(String what) {
        return fault(position, "expected " + what + (atEnd() ? ", but the text ends" : ""));
    }

    IllegalArgumentException fault(int where, String problem) {
        return new IllegalArgumentException("at character " + (where + 1) + ", " + problem);
    }

    private String escaped(char quote) {
        int start = position - 1;
        int known = atEnd() ? -1 : ("bfnrt/\\" + quote).indexOf(text.charAt(position));
        if (known >= 0) {
            position++;
            return String.valueOf(("\b\f\n\r\t/\\" + quote).charAt(known));
        }
        if (!take("u")) {
            throw fault(start, "there is no such escape; write a backslash twice");
        }
        char first = unit();
        if (!Character.isSurrogate(first)) {
            return String.valueOf(first);
        }
        char second = take("\\u") ? unit() : ' ';
        if (!Character.isSurrogatePair(first, second)) {
            throw fault(start, "the escape is half a surrogate pair");
        }
        return new String(new char[] {first, second});
    }

    private char unit() {
        MatchResult digits = take(HEX);
        if (digits == null) {
            throw expected("four hexadecimal digits");
        }
        return (char) Integer.parseInt(digits.group(), 16);
    }
}
