package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.LearnedSecrets;
import dev.openapiclient.support.Urls;
import io.netty.handler.codec.http.cookie.ClientCookieDecoder;
import io.netty.handler.codec.http.cookie.Cookie;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** The cookies that servers set during one call. Each goes back to its own origin only, whatever its Domain says. */
final class CookieJar {
    /** RFC 6265, 6.1 asks for room for 50 cookies of 4096 bytes. */
    private static final int MOST = 100;

    private static final int LONGEST = 8192;
    /** A shorter cookie is a preference rather than a session. */
    private static final int SESSION = 12;

    private final LearnedSecrets secrets;
    /** Widest path first, so that of two with one name the narrower is sent. */
    private volatile List<Kept> cookies = List.of();

    private record Kept(String origin, String path, String name, String value, long since, long seconds) {
        boolean replaces(Kept other) {
            return origin.equals(other.origin) && path.equals(other.path) && name.equals(other.name);
        }

        /** RFC 6265, 5.1.4. */
        boolean isFor(URI uri) {
            String target = uri.getRawPath() + "/";
            return TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - since) < seconds
                    && origin.equals(Urls.origin(uri))
                    && target.startsWith(path.endsWith("/") ? path : path + "/");
        }

        @Override
        public String toString() {
            return name;
        }
    }

    CookieJar(LearnedSecrets secrets) {
        this.secrets = secrets;
    }

    ApiRequest addTo(ApiRequest request) {
        ApiRequest with = request;
        for (Kept cookie : cookies) {
            with = cookie.isFor(request.uri()) ? with.withCookie(cookie.name(), cookie.value()) : with;
        }
        return with;
    }

    void take(ApiRequest request, HttpHeaders answer) {
        for (String header : answer.getOrEmpty(HttpHeaders.SET_COOKIE)) {
            Cookie cookie = header.length() > LONGEST ? null : decode(header);
            if (cookie != null) {
                if (cookie.value().length() >= SESSION) {
                    secrets.add(cookie.value());
                }
                // Without a path it is for the whole origin, since the polls of an operation may lie anywhere.
                String path = requireNonNullElse(cookie.path(), "");
                keep(new Kept(
                        Urls.origin(request.uri()),
                        path.startsWith("/") ? path : "/",
                        cookie.name(),
                        cookie.wrap() ? '"' + cookie.value() + '"' : cookie.value(),
                        System.nanoTime(),
                        cookie.maxAge() == Cookie.UNDEFINED_MAX_AGE ? Long.MAX_VALUE : cookie.maxAge()));
            }
        }
    }

    private synchronized void keep(Kept cookie) {
        cookies = Stream.concat(
                        cookies.stream().filter(each -> !cookie.replaces(each)).limit(MOST - 1L),
                        Stream.of(cookie).filter(each -> each.seconds() > 0))
                .sorted(Comparator.comparingInt(each -> each.path().length()))
                .toList();
    }

    /** RFC 6265, 5.2: a cookie that cannot be read is ignored. */
    private static @Nullable Cookie decode(String header) {
        try {
            return ClientCookieDecoder.LAX.decode(header);
        } catch (IllegalArgumentException malformed) {
            return null;
        }
    }
}
