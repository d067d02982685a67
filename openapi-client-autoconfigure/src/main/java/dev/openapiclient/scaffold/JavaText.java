package dev.openapiclient.scaffold;

import java.util.regex.Pattern;
import org.springframework.web.util.HtmlUtils;

/** Puts a document's text into Java source, where it must stay text. */
final class JavaText {
    private static final int LONGEST = 100;
    private static final Pattern PARAGRAPH_END = Pattern.compile("(?i)\\R\\s*\\R|</p>|\\R\\s*[-*#|] ");
    private static final Pattern SENTENCE_END =
            Pattern.compile("(?<=[^.]{3}[.!?])(?<![Ee]\\.g\\.|i\\.e\\.)\\s+(?=\\p{Lu})");
    /** A paragraph that stands before the description proper: a bold note, a quotation, a heading or a rule. */
    private static final Pattern NOTICE = Pattern.compile("\\*\\*|[>#]|---|$");

    private static final Pattern LINK = Pattern.compile("!?\\[([^\\[\\]]*)]\\([^()]*\\)");
    private static final Pattern MARKUP =
            Pattern.compile("(?i)</?(a|b|i|p|br|em|strong|code|pre|ul|ol|li|div|span|h[1-6])(\\s[^<>]*)?/?>|`|\\*\\*");

    private JavaText() {}

    /** The first sentence of a description, on one line and without its markup; empty if there is none. */
    static String sentence(String description) {
        String start = description.substring(0, Math.min(description.length(), 2000));
        String first = PARAGRAPH_END
                .splitAsStream(start)
                .map(String::strip)
                .filter(each -> !NOTICE.matcher(each).lookingAt())
                .findFirst()
                .orElse("");
        String text = LINK.matcher(first).replaceAll("$1");
        text = HtmlUtils.htmlUnescape(MARKUP.matcher(text).replaceAll(""))
                .replaceAll("[\\p{C}\\p{Z}]+", " ")
                .strip();
        text = SENTENCE_END.split(text, 2)[0];
        if (text.codePointCount(0, text.length()) > LONGEST) {
            int space = text.lastIndexOf(' ', LONGEST);
            return text.substring(0, space > 0 ? space : text.offsetByCodePoints(0, LONGEST)) + "...";
        }
        return text.matches(".*[\\p{L}\\p{N})]") ? text + "." : text.replaceFirst(":$", ".");
    }

    /** The compiler reads a Unicode escape even in a comment, so a backslash could end one as well as its usual end. */
    static String javadoc(String line) {
        return "/** "
                + line.replaceAll("[\\p{C}\\p{Z}]+", " ")
                        .replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;")
                        .replace("\\", "&#92;")
                        .replace("*/", "*&#47;")
                        .replaceAll("(?<!\\w)@", "&#64;")
                + " */";
    }

    static String literal(String text) {
        StringBuilder out = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                out.append('\\').append(c);
            } else if (c < ' ') {
                out.append(String.format("\\%03o", (int) c));
            } else if (c > '~' && !Character.isLetterOrDigit(c)) {
                out.append(String.format("\\u%04x", (int) c));
            } else {
                out.append(c);
            }
        }
        return out.append('"').toString();
    }
}
