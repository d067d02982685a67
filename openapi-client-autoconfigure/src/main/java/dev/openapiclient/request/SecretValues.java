package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.schema.Secrets;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Masks known secrets wherever they stand in a text: plain, percent-encoded any number of times, or escaped for JSON or a pointer. */
@Internal
public final class SecretValues {
    /** A shorter secret could be part of any word, so it is masked only where it stands alone. */
    private static final int DISTINCT = 6;
    /** A shorter one could be any word or number, so it is masked only as a whole value in a URL. */
    private static final int WORD = 4;

    /** The longest first, since one may hold another. */
    private final List<String> secrets;

    public SecretValues(Collection<String> known) {
        this.secrets = known.stream()
                .flatMap(secret -> Stream.of(secret, Percent.decode(secret)))
                .filter(secret -> !secret.isBlank() && !secret.equals(Secrets.MASK))
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    public String mask(String text) {
        String masked = text;
        for (String secret : secrets) {
            masked = mask(masked, secret);
        }
        return masked;
    }

    /** A copy in which the strings are masked. */
    public JsonNode mask(JsonNode value) {
        if (value.isArray()) {
            return Json.NODES
                    .arrayNode()
                    .addAll(value.valueStream().map(this::mask).toList());
        }
        if (value.isObject()) {
            ObjectNode object = Json.NODES.objectNode();
            value.forEachEntry((name, member) -> object.set(mask(name), mask(member)));
            return object;
        }
        return value.isString() ? Json.NODES.stringNode(mask(value.stringValue())) : value;
    }

    private static String mask(String text, String secret) {
        StringBuilder out = null;
        int copied = 0;
        for (int start = 0; start < text.length(); start = Math.max(start + 1, copied)) {
            int end = end(text, start, secret);
            if (end >= 0 && standsOut(text, start, end, secret.length())) {
                out = out == null ? new StringBuilder(text.length()) : out;
                out.append(text, copied, start).append(Secrets.MASK);
                copied = end;
            }
        }
        return out == null ? text : out.append(text, copied, text.length()).toString();
    }

    private static boolean standsOut(String text, int start, int end, int length) {
        char before = start == 0 ? ' ' : text.charAt(start - 1);
        char after = end == text.length() ? ' ' : text.charAt(end);
        if (length < WORD) {
            return (before == '=' || before == '/') && " /?&#\"'>".indexOf(after) >= 0;
        }
        boolean afterEscape = start >= 3 && text.charAt(start - 3) == '%';
        return length >= DISTINCT
                || ((afterEscape || !Character.isLetterOrDigit(before)) && !Character.isLetterOrDigit(after));
    }

    /** Where the secret ends if it starts there, in any spelling; else -1. */
    private static int end(String text, int start, String secret) {
        if (text.startsWith(secret, start)) {
            return start + secret.length();
        }
        int at = start;
        for (int i = 0; i < secret.length() && at >= 0; i += Character.charCount(secret.codePointAt(i))) {
            at = at < text.length() ? after(text, at, secret.codePointAt(i)) : -1;
        }
        return at;
    }

    private static int after(String text, int at, int wanted) {
        int found = text.codePointAt(at);
        if (found == '%') {
            int end = at;
            for (byte each : Character.toString(wanted).getBytes(UTF_8)) {
                end = end < 0 ? end : afterEscape(text, end, HexFormat.of().toHexDigits(each));
            }
            if (end >= 0) {
                return end;
            }
        }
        if (found == '\\') {
            String unicode = "\\u" + HexFormat.of().toHexDigits((char) wanted);
            if (text.regionMatches(true, at, unicode, 0, unicode.length())) {
                return at + unicode.length();
            }
            if ("/\"\\".indexOf(wanted) >= 0 && text.startsWith(Character.toString(wanted), at + 1)) {
                return at + 2;
            }
        }
        if ((wanted == '/' && text.startsWith("~1", at)) || (wanted == '~' && text.startsWith("~0", at))) {
            return at + 2;
        }
        return found == wanted || (found == '+' && wanted == ' ') ? at + Character.charCount(found) : -1;
    }

    /** A URL inside a URL has its percent signs escaped again. */
    private static int afterEscape(String text, int at, String hex) {
        if (!text.startsWith("%", at)) {
            return -1;
        }
        int digits = at + 1;
        while (!text.regionMatches(true, digits, hex, 0, 2)) {
            if (!text.startsWith("25", digits)) {
                return -1;
            }
            digits += 2;
        }
        return digits + 2;
    }
}
