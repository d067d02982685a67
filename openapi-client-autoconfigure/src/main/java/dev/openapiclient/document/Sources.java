package dev.openapiclient.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.TransportException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.UrlResource;
import org.springframework.http.HttpHeaders;
import org.springframework.util.ResourceUtils;
import org.springframework.util.StringUtils;

/** Reads the files of one load, within its limits and its time. */
final class Sources {
    private static final int MAX_REDIRECTS = 5;

    private final Settings settings;
    private final ResourceLoader resources;
    private final Fetcher fetcher;
    private final Limits limits;
    private final long start = System.nanoTime();

    /** A file, with the address it came from in the end. */
    static final class File {
        final URI uri;
        final byte[] bytes;
        final @Nullable String etag;

        File(URI uri, byte[] bytes, @Nullable String etag) {
            this.uri = uri;
            this.bytes = bytes;
            this.etag = etag;
        }
    }

    Sources(Settings settings, ResourceLoader resources, Fetcher fetcher, Limits limits) {
        this.settings = settings;
        this.resources = resources;
        this.fetcher = fetcher;
        this.limits = limits;
    }

    /** Reads a location that the user named; null if it still has the given ETag. */
    @Nullable
    File read(String location, @Nullable String etag) {
        try {
            if (Urls.isHttp(location)) {
                return fetch(URI.create(Urls.escapeIllegal(location)), etag, origin -> true);
            }
            Resource resource = resources.getResource(location);
            if (!resource.exists() && !ResourceUtils.isUrl(location)) {
                resource = new FileSystemResource(location);
            }
            return read(resource);
        } catch (IOException | IllegalArgumentException failure) {
            throw unreadable(failure);
        }
    }

    /** Reads a file that a reference names. Redirects stay on the origins that pass the test. */
    File readReferenced(URI uri, Predicate<URI> allowed) {
        limits.countFile();
        try {
            return Urls.isHttp(uri.toString())
                    ? requireNonNull(fetch(uri, null, allowed))
                    : read(
                            "classpath".equals(uri.getScheme())
                                    ? resources.getResource(uri.toString())
                                    : new UrlResource(uri));
        } catch (IOException | IllegalArgumentException failure) {
            throw unreadable(failure);
        }
    }

    private File read(Resource resource) throws IOException {
        if (!resource.exists()) {
            throw new Unreadable(
                    "does not exist",
                    "Give the location of an existing file, with the prefix classpath:, file: or https:.");
        }
        if (resource.isFile() && resource.getFile().isFile()) {
            limits.countBytes(resource.contentLength());
            return new File(resource.getURI(), resource.getContentAsByteArray(), null);
        }
        if (resource.isFile() && resource.getFile().isDirectory()) {
            throw new Unreadable("is a folder", "Name the file in it.");
        }
        try (InputStream in = resource.getInputStream();
                Spool spool = new Spool(limits)) {
            in.transferTo(spool);
            return counted(resource.getURI(), spool, null);
        }
    }

    private @Nullable File fetch(URI first, @Nullable String etag, Predicate<URI> allowed) throws IOException {
        URI uri = first;
        for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
            HttpHeaders headers = headersFor(uri);
            if (etag != null) {
                headers.set(HttpHeaders.IF_NONE_MATCH, etag);
            }
            try (Spool spool = new Spool(limits)) {
                Fetcher.Reply reply = get(uri, headers, spool);
                String location = reply.headers().getFirst(HttpHeaders.LOCATION);
                if (reply.status() == 200) {
                    return counted(uri, spool, reply.headers().getETag());
                }
                if (reply.status() == 304 && etag != null) {
                    return null;
                }
                if (reply.status() / 100 != 3 || location == null) {
                    throw refused(reply.status());
                }
                URI next = Urls.resolve(uri, location);
                boolean downgrade =
                        "https".equalsIgnoreCase(uri.getScheme()) && !"https".equalsIgnoreCase(next.getScheme());
                if (downgrade || !Urls.isHttp(next.toString()) || !allowed.test(next)) {
                    throw new Unreadable(
                            "redirects to " + Urls.shown(next) + ", which is not followed",
                            "Name that address itself if you trust it.");
                }
                uri = next;
            }
        }
        throw new Unreadable("redirects more than " + MAX_REDIRECTS + " times", "Name the final address.");
    }

    private Fetcher.Reply get(URI uri, HttpHeaders headers, Spool spool) {
        Duration left = settings.get(Setting.DOCUMENT_TIMEOUT).minusNanos(System.nanoTime() - start);
        try {
            return fetcher.get(uri, headers, left.isNegative() ? Duration.ofMillis(1) : left, spool);
        } catch (TransportException failure) {
            throw new Unreadable(
                    "cannot be fetched: " + StringUtils.trimTrailingCharacter(failure.getMessage(), '.'),
                    "Check the address and '" + Setting.DOCUMENT_TIMEOUT + "', or set '" + Setting.DOCUMENT_FALLBACK
                            + "'.");
        }
    }

    private HttpHeaders headersFor(URI uri) {
        HttpHeaders headers = new HttpHeaders();
        headers.set(HttpHeaders.ACCEPT, "application/json, application/yaml, */*;q=0.8");
        String spec = settings.find(Setting.SPEC);
        if (spec == null || !Urls.isHttp(spec)) {
            return headers;
        }
        URI home = URI.create(Urls.escapeIllegal(spec));
        if (!Urls.origin(home).equals(Urls.origin(uri))) {
            return headers;
        }
        settings.get(Setting.DOCUMENT_HEADERS).forEach((name, value) -> headers.set(name, String.valueOf(value)));
        String token = settings.find(Setting.DOCUMENT_TOKEN);
        String username = settings.find(Setting.DOCUMENT_USERNAME);
        if (token != null) {
            headers.setBearerAuth(token);
        } else if (username != null) {
            headers.setBasicAuth(username, settings.get(Setting.DOCUMENT_PASSWORD), UTF_8);
        } else if (home.getUserInfo() != null) {
            headers.setBasicAuth(
                    Base64.getEncoder().encodeToString(home.getUserInfo().getBytes(UTF_8)));
        }
        return headers;
    }

    private File counted(URI uri, Spool spool, @Nullable String etag) throws IOException {
        byte[] bytes = spool.bytes();
        limits.countBytes(bytes.length);
        return new File(uri, bytes, etag);
    }

    private static Unreadable refused(int status) {
        return new Unreadable(
                "answered with status " + status,
                status == 401 || status == 403
                        ? "Give 'document.token', 'document.username' and 'document.password', or 'document.headers'."
                        : "Check the address, or set '" + Setting.DOCUMENT_FALLBACK + "'.");
    }

    private static Unreadable unreadable(Exception failure) {
        // The message of a bad URI repeats the URI, query and all.
        String reason = failure instanceof IOException ? failure.toString() : "it is no valid address";
        return new Unreadable("cannot be read: " + reason, "Check the location and the file's permissions.");
    }
}
