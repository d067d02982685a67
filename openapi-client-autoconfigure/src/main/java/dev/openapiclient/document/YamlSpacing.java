package dev.openapiclient.document;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Respells white space that YAML 1.2 allows and the parser refuses: the spaces in a block scalar that has only empty
 * lines (8.1.1.1), tabs after the indentation of a continued line (6.3), and the escapes for Unicode's line and
 * paragraph separators (5.7). Lines keep their numbers.
 */
final class YamlSpacing {
    /** A line that opens a block scalar: its indentation with any dashes, its key, and an indentation indicator. */
    private static final Pattern HEADER = Pattern.compile(
            "((?:[-?:]?[ \\t])*+)(?!#)(.*?:[ \\t]+)??(?:[!&]\\S*+[ \\t]+)*[|>][-+]?([1-9]?)[-+]?(?:[ \\t]+#.*|[ \\t]*)");

    /** A line that cannot be an entry of a mapping or a list, in which a tab would be indentation. */
    private static final Pattern CONTINUED = Pattern.compile(" ++\\t[ \\t]*+(?![-?:](\\s|$))(?!.*:(\\s|$)).*");

    /** A line up to the double quote that opens its value. */
    private static final Pattern QUOTED =
            Pattern.compile("(?:[-?:]?[ \\t])*+(?:[^\"#]*?:[ \\t]+|\"[^\"]*\":[ \\t]+)?\"");

    private final String text;
    private final StringBuilder mended = new StringBuilder();
    private int copied;

    private YamlSpacing(String text) {
        this.text = text;
    }

    static String mend(String text) {
        YamlSpacing spacing = new YamlSpacing(text);
        Matcher header = HEADER.matcher(text);
        Matcher continued = CONTINUED.matcher(text);
        Matcher quoted = QUOTED.matcher(text);
        for (int line = 0; line < text.length(); ) {
            int end = spacing.endOf(line);
            if (header.region(line, end).matches()) {
                line = spacing.blockScalar(header, spacing.after(end));
                continue;
            }
            if (continued.region(line, end).matches()) {
                for (int i = line; i < end && text.charAt(i) <= ' '; i++) {
                    spacing.replace(i, i + 1, " ");
                }
            }
            if (quoted.region(line, end).lookingAt()) {
                spacing.escapes(quoted.end());
            }
            line = spacing.after(end);
        }
        return spacing.mended.append(text, spacing.copied, text.length()).toString();
    }

    /** Passes the lines of a block scalar, and returns the start of the line after them. */
    private int blockScalar(Matcher header, int first) {
        int parent = header.group(2) != null
                ? header.group(1).length()
                : header.group(1).stripTrailing().length() - 1;
        boolean empty = header.group(3).isEmpty();
        int line = first;
        for (; line < text.length(); line = after(endOf(line))) {
            int spaces = spacesAt(line);
            boolean blank = line + spaces == endOf(line);
            if (!blank && spaces <= (parent < 0 ? header.group(1).length() - 1 : parent)) {
                break;
            }
            empty &= blank;
        }
        for (int blank = first; empty && blank < line; blank = after(endOf(blank))) {
            replace(blank, endOf(blank), "");
        }
        return line;
    }

    private void escapes(int start) {
        for (int i = start; i < text.length() && text.charAt(i) != '"'; i += text.charAt(i) == '\\' ? 2 : 1) {
            if (text.startsWith("\\L", i) || text.startsWith("\\P", i)) {
                replace(i + 1, i + 2, text.charAt(i + 1) == 'L' ? "u2028" : "u2029");
            }
        }
    }

    private void replace(int start, int end, String replacement) {
        if (start >= copied) {
            mended.append(text, copied, start).append(replacement);
            copied = end;
        }
    }

    private int spacesAt(int line) {
        int end = line;
        while (end < text.length() && text.charAt(end) == ' ') {
            end++;
        }
        return end - line;
    }

    private int endOf(int line) {
        int end = line;
        while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
            end++;
        }
        return end;
    }

    private int after(int end) {
        return end + (text.startsWith("\r\n", end) ? 2 : 1);
    }
}
