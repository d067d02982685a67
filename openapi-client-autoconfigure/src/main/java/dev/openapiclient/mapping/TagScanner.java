package dev.openapiclient.mapping;

import static java.nio.charset.StandardCharsets.US_ASCII;

import org.jspecify.annotations.Nullable;

/**
 * Looks ahead in JSON text for the tag of an object, so that the object can be read as its subtype in one pass. It gives
 * up on anything unusual, and leaves the finding of faults to the parser.
 */
final class TagScanner {

    private TagScanner() {}

    /**
     * The text of the object's own member of that name; null unless it is there, and both are ASCII without escapes.
     *
     * @param start the place after the object's opening brace
     */
    static @Nullable String find(byte[] json, int start, String name) {
        int depth = 0;
        boolean isName = true;
        boolean isTag = false;
        for (int at = start; at < json.length && depth >= 0; at++) {
            byte next = json[at];
            if (next == '"') {
                int from = at + 1;
                boolean plain = true;
                for (at = from; at < json.length && json[at] != '"'; at += json[at] == '\\' ? 2 : 1) {
                    plain &= json[at] > 0 && json[at] != '\\';
                }
                if (at >= json.length || (depth == 0 && !plain && (isName || isTag))) {
                    return null;
                }
                if (isTag) {
                    return new String(json, from, at - from, US_ASCII);
                }
                isTag = depth == 0 && isName && spells(json, from, at, name);
                isName = false;
            } else if (next == '/' || next == '#' || next == '\'' || (isTag && next != ':' && next > ' ')) {
                // The application's mapper may allow comments and single quotes.
                return null;
            } else {
                depth += next == '{' || next == '[' ? 1 : next == '}' || next == ']' ? -1 : 0;
                isName |= depth == 0 && next == ',';
                if (isName && next > ' ' && next != ',') {
                    return null;
                }
            }
        }
        return null;
    }

    private static boolean spells(byte[] json, int from, int to, String name) {
        boolean same = to - from == name.length();
        for (int i = 0; same && i < name.length(); i++) {
            same = json[from + i] == name.charAt(i);
        }
        return same;
    }
}
