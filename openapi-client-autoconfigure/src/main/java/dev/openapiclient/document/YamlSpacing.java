package dev.openapiclient.document;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Takes out white space that means nothing by YAML 1.2 and that the parser refuses: the spaces in a block scalar that
 * has only empty lines (8.1.1.1), and tabs after the indentation of a continued line (6.3). Lines keep their numbers.
 */
final class YamlSpacing {
    /** A line that opens a block scalar: its indentation with any dashes, its key, and an indentation indicator. */
    private static final Pattern HEADER = Pattern.compile(
            "((?:[-?:]?[ \\t])*+)(?!#)(.*?:[ \\t]+)??(?:[!&]\\S*+[ \\t]+)*[|>][-+]?([1-9]?)[-+]?(?:[ \\t]+#.*|[ \\t]*)");

    /** A line that cannot be an entry of a mapping or a list, in which a tab would be indentation. */
    private static final Pattern CONTINUED = Pattern.compile(" ++\\t[ \\t]*+(?![-?:](\\s|$))(?!.*:(\\s|$)).*");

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

    private void replace(int start, int end, String replacement) {
        mended.append(text, copied, start).append(replacement);
        copied = end;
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
