package dev.openapiclient.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;

/** Percent-encoding. The constants differ in which characters they leave bare besides the unreserved ones. */
@Internal
public enum Percent {
    /** RFC 6570 simple expansion. */
    STRICT("", false),
    /** As {@link #STRICT}, with a space as {@code +}. */
    FORM("", false),
    /** Reserved expansion in a query, less what would end the value or be read as a space. */
    RESERVED_QUERY(":/?@!$'()*,;=", true),
    /** Reserved expansion in a path, less what would end the segment. */
    RESERVED_SEGMENT(":@!$&'()*+,;=", true),
    /** Reserved expansion in a cookie, less what would end it. */
    RESERVED_COOKIE(":/?#[]@!$&'()*+=", true),
    /** A value that spans path segments, such as Google's {@code {+name}}. */
    SEGMENTS("/:@!$&'()*+,;=", false),
    /** Text of a path template. */
    PATH("/:@!$&'()*+,;=", true),
    /** A whole query that is already written. */
    QUERY("/?:@!$&'()*+,;=", true),
    /** A whole URI that is already written. */
    URI_REFERENCE(":/?#[]@!$&'()*+,;=", true);

    private static final String HEX = "0123456789ABCDEF";

    // One bit for each ASCII character that stays bare.
    private final long low;
    private final long high;
    private final boolean keepsEscapes;

    Percent(String reserved, boolean keepsEscapes) {
        String bare = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~" + reserved;
        long[] bits = new long[2];
        for (int i = 0; i < bare.length(); i++) {
            bits[bare.charAt(i) / 64] |= 1L << (bare.charAt(i) % 64);
        }
        this.low = bits[0];
        this.high = bits[1];
        this.keepsEscapes = keepsEscapes;
    }

    /** @throws IllegalArgumentException if the text has half a surrogate pair, which UTF-8 cannot hold */
    public String encode(String text) {
        int start = 0;
        while (start < text.length() && isBare(text.charAt(start))) {
            start++;
        }
        if (start == text.length()) {
            return text;
        }
        StringBuilder out = new StringBuilder(text.length() + 16).append(text, 0, start);
        byte[] bytes = utf8(text);
        for (int i = start; i < bytes.length; i++) {
            int c = bytes[i] & 0xFF;
            if (isBare(c) || (c == '%' && keepsEscapes && isHex(bytes, i + 1) && isHex(bytes, i + 2))) {
                out.append((char) c);
            } else if (c == ' ' && this == FORM) {
                out.append('+');
            } else {
                out.append('%').append(HEX.charAt(c >> 4)).append(HEX.charAt(c & 15));
            }
        }
        return out.toString();
    }

    /** Undoes escapes; text that is not properly escaped is returned as it is. */
    public static String decode(String text) {
        try {
            return text.indexOf('%') < 0 ? text : URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException notEscaped) {
            return text;
        }
    }

    /** @throws IllegalArgumentException if the text has half a surrogate pair */
    public static byte[] utf8(String text) {
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            if (Character.isSurrogate(text.charAt(i)) && Character.isBmpCodePoint(text.codePointAt(i))) {
                throw new IllegalArgumentException("has half a surrogate pair, which UTF-8 cannot hold");
            }
        }
        return text.getBytes(UTF_8);
    }

    private boolean isBare(int c) {
        return c < 128 && ((c < 64 ? low >> c : high >> (c - 64)) & 1) != 0;
    }

    private static boolean isHex(byte[] bytes, int index) {
        return index < bytes.length && bytes[index] > 0 && Character.digit(bytes[index], 16) >= 0;
    }
}
