package dev.openapiclient.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the library needs to know about a URL: its origin, and how to show it. */
@Internal
public final class Urls {
    private static final Pattern USER_INFO = Pattern.compile(
            // The second form is a password that holds a slash, as base64 does.
            "//(?:[^/?#\\s\"]*@|[^/?#:\\[\\s\"]*:(?![\\d*]*(?:[/?#\\s\">]|$)|\\{)[^\\s\"]*@)");
    /** RFC 3986, appendix B. */
    private static final Pattern PARTS =
            Pattern.compile("(?s)([a-zA-Z][a-zA-Z0-9+.-]*:)?(//[^/?#]*)?([^?#]*)(\\?[^#]*)?(#.*)?");

    private static final Pattern QUERY = Pattern.compile("[?#].*", Pattern.DOTALL);

    private Urls() {}

    public static boolean isHttp(String url) {
        return url.regionMatches(true, 0, "http://", 0, 7) || url.regionMatches(true, 0, "https://", 0, 8);
    }

    /** Scheme, host and port in one spelling, so that two origins can be compared. */
    public static String origin(URI uri) {
        String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
        // The authority, since URI reports no host for a name with an underscore.
        String authority = String.valueOf(uri.getRawAuthority()).toLowerCase(Locale.ROOT);
        String host = authority.substring(authority.lastIndexOf('@') + 1);
        String usual = scheme.equals("https") ? ":443" : ":80";
        return scheme + "://" + (host.endsWith(usual) ? host.substring(0, host.length() - usual.length()) : host);
    }

    /** The URL without user information, query and fragment, which may all hold secrets. */
    public static String shown(Object url) {
        return QUERY.matcher(withoutUser(url.toString())).replaceFirst("");
    }

    /** The text without the user information of any URL in it. */
    public static String withoutUser(String text) {
        return text.indexOf('@') < 0 ? text : USER_INFO.matcher(text).replaceAll("//");
    }

    /** A URL from a header, whose characters are bytes. Those outside ASCII are escaped as they are. */
    public static String fromHeader(String value) {
        StringBuilder url = new StringBuilder(value.length());
        for (char c : value.strip().toCharArray()) {
            url.append(
                    c < 0x80 || c > 0xFF
                            ? String.valueOf(c)
                            : "%" + HexFormat.of().withUpperCase().toHexDigits((byte) c));
        }
        return url.toString();
    }

    /**
     * Resolves a reference by RFC 3986, also inside a jar, which {@link URI#resolve} treats as opaque.
     *
     * @throws IllegalArgumentException if the reference is no URI
     */
    public static URI resolve(URI base, String reference) {
        String text = base.toString();
        String escaped = escapeIllegal(isUndecodedUtf8(reference) ? fromHeader(reference) : reference);
        if (isHttp(text) || isHttp(escaped)) {
            return URI.create(merge(parts(text), parts(escaped)));
        }
        URI relative = URI.create(escaped);
        if (relative.isAbsolute()) {
            return relative.normalize();
        }
        if (reference.isEmpty() || reference.startsWith("?")) {
            return reference.isEmpty() ? base : URI.create(QUERY.matcher(text).replaceFirst("") + relative);
        }
        int inside = text.lastIndexOf("!/");
        if (base.isOpaque() && inside >= 0) {
            return URI.create(text.substring(0, inside + 1)
                    + URI.create(text.substring(inside + 1)).resolve(relative));
        }
        boolean noPath = !base.isOpaque() && base.getRawPath().isEmpty();
        return (noPath ? base.resolve("/") : base).resolve(relative);
    }

    /** Percent-encodes what can stand nowhere in a URI, and leaves the rest, escapes included. */
    public static String escapeIllegal(String text) {
        return Percent.URI_REFERENCE.encode(text);
    }

    /** A header's bytes arrive as characters, and no real text looks like UTF-8 that is read in that way. */
    private static boolean isUndecodedUtf8(String text) {
        return text.chars().anyMatch(c -> c >= 0x80)
                && text.chars().allMatch(c -> c <= 0xFF)
                && new String(text.getBytes(ISO_8859_1), UTF_8).indexOf(0xFFFD) < 0;
    }

    /** Scheme, authority, path, query and fragment, each with its delimiter; empty where there is none. */
    private static List<String> parts(String url) {
        Matcher parts = PARTS.matcher(url);
        if (!parts.matches()) {
            throw new IllegalArgumentException("not a URI");
        }
        return IntStream.rangeClosed(1, 5)
                .mapToObj(i -> requireNonNullElse(parts.group(i), ""))
                .toList();
    }

    /** RFC 3986, 5.2. {@link URI#resolve} follows an older one, and takes empty segments out. */
    private static String merge(List<String> base, List<String> reference) {
        boolean ownScheme = !reference.get(0).isEmpty();
        boolean ownHost = ownScheme || !reference.get(1).isEmpty();
        String path = reference.get(2);
        String query = reference.get(3);
        if (!ownHost && path.isEmpty()) {
            path = base.get(2);
            query = query.isEmpty() ? base.get(3) : query;
        } else if (!ownHost && !path.startsWith("/")) {
            String folder = base.get(2).substring(0, base.get(2).lastIndexOf('/') + 1);
            path = (folder.isEmpty() ? "/" : folder) + path;
        }
        String fragment = reference.get(4);
        return (ownScheme ? reference : base).get(0)
                + (ownHost ? reference : base).get(1)
                + withoutDots(path).replace("[", "%5B").replace("]", "%5D")
                + query
                + (fragment.isEmpty() ? "" : "#" + fragment.substring(1).replace("#", "%23"));
    }

    private static String withoutDots(String path) {
        List<String> kept = new ArrayList<>();
        String[] segments = path.split("/", -1);
        for (int i = 0; i < segments.length; i++) {
            boolean up = segments[i].equals("..");
            if (up && kept.size() > 1) {
                kept.remove(kept.size() - 1);
            }
            if (!up && !segments[i].equals(".")) {
                kept.add(segments[i]);
            } else if (i == segments.length - 1) {
                kept.add("");
            }
        }
        return String.join("/", kept);
    }
}
