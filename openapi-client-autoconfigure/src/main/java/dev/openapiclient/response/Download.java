package dev.openapiclient.response;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Writes a body to a file, and resumes it where it breaks off. The file appears whole or not at all. */
@Internal
public final class Download {
    private static final Pattern RANGE = Pattern.compile("(?i)bytes[ =](\\d{1,18})-(\\d{1,18})/(\\d{1,18}|\\*)");

    private final Source source;
    private final PartialFile file;
    /** What names the version that is being written; null if it cannot be resumed. */
    private volatile @Nullable String version;
    /** The size of the whole, where the server has told it; else -1. */
    private volatile long total = -1;

    private final AtomicLong written = new AtomicLong();
    private volatile long furthest;
    private volatile int retries;
    private volatile boolean again;

    private Download(Source source, PartialFile file) {
        this.source = source;
        this.file = file;
    }

    public static Mono<Path> save(Source source, Path target) {
        return source.open(
                        source.request(),
                        decision -> decision.readsBody()
                                ? offLoop(() -> isWanted(decision.response(), target))
                                        .flatMap(wanted ->
                                                wanted ? write(source, decision.response(), target) : Mono.just(target))
                                : Mono.justOrEmpty((Path) decision.result(Path.class)))
                .singleOrEmpty()
                .onErrorMap(
                        failure -> failure instanceof IOException || failure instanceof UncheckedIOException,
                        failure -> new OpenApiClientException(
                                "the download cannot be written to " + target + ": " + failure, failure));
    }

    /**
     * Whether the body is to be written; false if the file is good as it is.
     *
     * @throws OpenApiClientException if the body would pass for the resource and is not
     */
    private static boolean isWanted(ApiResponse response, Path target) throws IOException {
        int status = statusOf(response);
        ApiRequest request = response.request();
        if (status == 304 && Files.exists(target)) {
            return false;
        }
        boolean whole = !request.method().equals(HttpMethod.HEAD)
                && (status == 206 ? isAll(response) : status < 300 && status != 202 && status != 204 && status != 205);
        // What the caller has asked for, or a handler has chosen, may be written where nothing is lost by it.
        boolean chosen = status == 206
                ? request.headers().containsHeader(HttpHeaders.RANGE)
                : status != 202 && (status < 300 || status >= 400);
        if (whole || (chosen && !PartialFile.hasContent(target))) {
            return true;
        }
        throw new OpenApiClientException("the " + response.status().value() + " answer to " + request.method()
                + " is not the whole resource, so nothing was written to " + target + ". "
                + (chosen
                        ? "Download it to a new file."
                        : status == 202
                                ? "The server has yet to make it; see await()."
                                : "Decide on that status with onStatus()."));
    }

    /** Some servers send a part with a 200, and only {@code Content-Range} tells. */
    private static int statusOf(ApiResponse response) {
        int status = response.status().value();
        Range range = Range.of(response);
        return status == 200 && range != null && (range.first() > 0 || range.last() + 1 < range.total()) ? 206 : status;
    }

    private static boolean isAll(ApiResponse response) {
        Range range = Range.of(response);
        return range != null && range.first() == 0 && range.last() + 1 == range.total();
    }

    private static Mono<Path> write(Source source, ApiResponse response, Path target) {
        return Mono.usingWhen(
                offLoop(() -> new PartialFile(target)).doOnDiscard(PartialFile.class, Download::discard),
                file -> new Download(source, file).all(response).then(offLoop(() -> {
                    file.commit();
                    return target;
                })),
                file -> offLoop(file::discard));
    }

    private Mono<Void> all(ApiResponse response) {
        Mono<Void> rest = Mono.defer(() -> again ? resume() : Mono.<Void>empty())
                .repeat(() -> again)
                .then();
        return fromStart(response).then(rest);
    }

    private Mono<Void> fromStart(ApiResponse response) {
        boolean ranges = response.headers().getOrEmpty(HttpHeaders.ACCEPT_RANGES).stream()
                .anyMatch(units -> units.toLowerCase(Locale.ROOT).contains("bytes"));
        boolean resumable = ranges
                && statusOf(response) == 200
                && source.request().method().equals(HttpMethod.GET)
                && source.isRepeatable();
        version = resumable ? versionOf(response.headers()) : null;
        // A decompressed body has no declared length.
        String length = requireNonNullElse(response.headers().getFirst(HttpHeaders.CONTENT_LENGTH), "");
        total = length.matches("\\d{1,18}") && !response.headers().containsHeader(HttpHeaders.CONTENT_ENCODING)
                ? Long.parseLong(length)
                : -1;
        return copy(response, 0, -1);
    }

    private Mono<Void> resume() {
        again = false;
        // What was written is the plain content, so the range must count in that.
        ApiRequest request = source.request()
                .withoutHeader(HttpHeaders.IF_NONE_MATCH)
                .withoutHeader(HttpHeaders.IF_MODIFIED_SINCE)
                .withHeader(HttpHeaders.ACCEPT_ENCODING, "identity")
                .withHeader(HttpHeaders.RANGE, "bytes=" + written + "-")
                .withHeader(HttpHeaders.IF_RANGE, requireNonNull(version));
        return source.pause(retries - 1, null)
                .thenMany(source.open(request, this::resumed))
                .then();
    }

    private Mono<Void> resumed(Decision decision) {
        ApiResponse response = decision.response();
        int status = statusOf(response);
        if (decision.readsBody() && status == 200) {
            return fromStart(response);
        }
        Range range = Range.of(response);
        String named = response.headers()
                .getFirst(requireNonNull(version).startsWith("\"") ? HttpHeaders.ETAG : HttpHeaders.LAST_MODIFIED);
        if (!decision.readsBody()
                || status != 206
                || range == null
                || range.first() > written.get()
                || range.total() <= range.last()
                || (total >= 0 && range.total() != total)
                || response.headers().containsHeader(HttpHeaders.CONTENT_ENCODING)
                || (named != null && !named.equals(version))) {
            return Mono.error(new TransportException(
                    "the download broke off, and the " + response.status().value()
                            + " answer to the request for the rest does not" + " continue it. Start it again.",
                    true,
                    null));
        }
        total = range.total();
        return copy(response, range.first(), range.last() + 1);
    }

    /** @param end where a range says that this body ends; -1 for a whole one */
    private Mono<Void> copy(ApiResponse response, long from, long end) {
        source.countFrom(from);
        written.set(from);
        return offLoop(() -> {
                    file.truncate(from);
                    return from;
                })
                .thenMany(response.chunks().publishOn(Schedulers.boundedElastic(), 16))
                .doOnNext(this::append)
                .then(Mono.<Void>defer(() -> end < 0 || (written.get() == end && end == total)
                        ? Mono.empty()
                        : written.get() > end
                                ? Mono.error(new OpenApiClientException(
                                        "the server sent more than the range that it named."))
                                : Mono.error(new TransportException(
                                        "the download ended after " + written + " of " + total + " bytes.",
                                        true,
                                        null))))
                .onErrorResume(TransportException.class, failure -> {
                    int attempts = written.get() > furthest ? 1 : retries + 1;
                    furthest = Math.max(furthest, written.get());
                    retries = attempts;
                    again = version != null
                            && attempts <= source.request().settings().get(Setting.MAX_RETRIES);
                    return again ? Mono.empty() : Mono.error(failure);
                });
    }

    private void append(byte[] chunk) {
        try {
            file.append(chunk);
            written.addAndGet(chunk.length);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** RFC 9110, 13.1.5: a strong tag, or without any tag a date that is older than the response. */
    private static @Nullable String versionOf(HttpHeaders headers) {
        String tag = headers.getFirst(HttpHeaders.ETAG);
        if (tag != null) {
            return tag.startsWith("\"") ? tag : null;
        }
        String modified = headers.getFirst(HttpHeaders.LAST_MODIFIED);
        return modified == null || modified.equals(headers.getFirst(HttpHeaders.DATE)) ? null : modified;
    }

    private static void discard(PartialFile file) {
        offLoop(file::discard).onErrorComplete().subscribe();
    }

    private static <T> Mono<T> offLoop(Callable<T> task) {
        return Mono.fromCallable(task).subscribeOn(Schedulers.boundedElastic());
    }

    /** What {@code Content-Range} says. The total is -1 if it is not known. */
    private record Range(long first, long last, long total) {
        static @Nullable Range of(ApiResponse response) {
            Matcher range =
                    RANGE.matcher(requireNonNullElse(response.headers().getFirst(HttpHeaders.CONTENT_RANGE), ""));
            return range.matches()
                    ? new Range(
                            Long.parseLong(range.group(1)),
                            Long.parseLong(range.group(2)),
                            range.group(3).equals("*") ? -1 : Long.parseLong(range.group(3)))
                    : null;
        }
    }
}
