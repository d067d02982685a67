package dev.openapiclient.support;

import java.net.URI;
import java.util.Locale;
import java.util.regex.Pattern;

/** What the library needs to know about a URL: its origin, and how to show it. */
@Internal
public final class Urls {
    private static final Pattern USER_INFO = Pattern.compile("//[^/?#]*@");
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
        return QUERY.matcher(USER_INFO.matcher(url.toString()).replaceFirst("//"))
                .replaceFirst("");
    }

    /**
     * Resolves a reference by RFC 3986, also inside a jar, which {@link URI#resolve} treats as opaque.
     *
     * @throws IllegalArgumentException if the reference is no URI
     */
    public static URI resolve(URI base, String reference) {
        URI relative = URI.create(escapeIllegal(reference));
        String text = base.toString();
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
}
