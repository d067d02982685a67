package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Reads how long a server asks its clients to wait. */
final class AskedWaits {
    private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d+)?");
    private static final Pattern RESET = Pattern.compile("(?i)(?:^|[;\\s])(?:t|reset)=(\\d+)");
    private static final Pattern USED_UP = Pattern.compile(";\\s*r=0\\b");
    /** No limit lasts this many seconds, so a larger number is a point in time. */
    private static final double EPOCH = 1e9;
    /** RFC 9110, 5.6.7: the two old forms, after the name of the day. */
    private static final List<DateTimeFormatter> OLD_DATES = List.of(
            DateTimeFormatter.ofPattern("MMM d HH:mm:ss yyyy", Locale.US),
            new DateTimeFormatterBuilder()
                    .appendPattern("dd-MMM-")
                    .appendValueReduced(ChronoField.YEAR, 2, 4, 1980)
                    .appendPattern(" HH:mm:ss 'GMT'")
                    .toFormatter(Locale.US));

    private AskedWaits() {}

    static @Nullable Duration retryAfter(HttpHeaders headers) {
        for (String name : List.of("retry-after-ms", "x-ms-retry-after-ms")) {
            String millis = first(headers, name);
            if (NUMBER.matcher(millis).matches()) {
                return seconds(Double.parseDouble(millis) / 1000);
            }
        }
        String value = first(headers, HttpHeaders.RETRY_AFTER);
        if (value.isEmpty()) {
            return null;
        }
        if (NUMBER.matcher(value).matches()) {
            return seconds(Double.parseDouble(value));
        }
        String dayless = value.replaceFirst("^\\p{Alpha}+,? +", "").replaceAll(" +", " ");
        return Stream.concat(
                        Stream.of(DateTimeFormatter.RFC_1123_DATE_TIME),
                        OLD_DATES.stream().map(form -> form.withZone(ZoneOffset.UTC)))
                .flatMap(form -> until(dayless, form).stream())
                .findFirst()
                .orElse(null);
    }

    /** As {@link #retryAfter}, and failing that, the time until the server's limit is reset. */
    static @Nullable Duration pause(HttpHeaders headers) {
        Duration asked = retryAfter(headers);
        if (asked != null) {
            return asked;
        }
        List<String> policies =
                List.of(String.join(",", headers.getOrEmpty("RateLimit")).split(",", -1));
        // The longest of the policies that are used up; failing that, the first to be reset.
        Optional<Double> stated = resets(
                        policies.stream().filter(each -> USED_UP.matcher(each).find()))
                .max(Comparator.naturalOrder())
                .or(() -> resets(policies.stream()).min(Comparator.naturalOrder()))
                .or(() -> Stream.of(
                                "RateLimit-Reset", "X-RateLimit-Reset-After", "X-RateLimit-Reset", "X-Rate-Limit-Reset")
                        .map(name -> first(headers, name))
                        .filter(NUMBER.asMatchPredicate())
                        .map(Double::valueOf)
                        .findFirst());
        return stated.map(reset -> reset < EPOCH
                        ? reset
                        : (reset < EPOCH * 1000 ? reset : reset / 1000) - System.currentTimeMillis() / 1000.0)
                .map(AskedWaits::seconds)
                .orElse(null);
    }

    private static Stream<Double> resets(Stream<String> policies) {
        return policies.flatMap(each -> RESET.matcher(each).results()).map(match -> Double.valueOf(match.group(1)));
    }

    private static Optional<Duration> until(String date, DateTimeFormatter form) {
        try {
            long at = ZonedDateTime.parse(date, form).toEpochSecond();
            return Optional.of(seconds(at - System.currentTimeMillis() / 1000.0));
        } catch (DateTimeParseException otherForm) {
            return Optional.empty();
        }
    }

    private static Duration seconds(double seconds) {
        return Duration.ofMillis(Math.round(Math.max(0, Math.min(seconds * 1000, 1e12))));
    }

    private static String first(HttpHeaders headers, String name) {
        return requireNonNullElse(headers.getFirst(name), "").strip();
    }
}
