package dev.openapiclient.response;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.StringJoiner;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;

/**
 * A set of statuses. Immutable.
 *
 * <pre>{@code
 * Statuses.of(404, 410)
 * Statuses.parse("4xx").except(401, 403)
 * Statuses.parse("not-found, 500-504")
 * }</pre>
 */
public final class Statuses {
    private final BitSet codes;

    private Statuses(BitSet codes) {
        this.codes = codes;
    }

    public static Statuses all() {
        return range(100, 999);
    }

    public static Statuses of(int... statuses) {
        BitSet codes = new BitSet();
        Arrays.stream(statuses).forEach(status -> codes.or(range(status, status).codes));
        return new Statuses(codes);
    }

    public static Statuses of(HttpStatusCode... statuses) {
        return of(Arrays.stream(statuses).mapToInt(HttpStatusCode::value).toArray());
    }

    /** From the first to the last, both included. */
    public static Statuses range(int first, int last) {
        if (first < 100 || last > 999 || first > last) {
            throw new OpenApiClientException("'" + (first == last ? first : first + "-" + last)
                    + "' is no status or range of statuses from 100 to 999.");
        }
        BitSet codes = new BitSet();
        codes.set(first, last + 1);
        return new Statuses(codes);
    }

    /**
     * Reads a list, divided by commas, of codes ({@code 404}), names ({@code not-found}), ranges ({@code 500-504}),
     * classes ({@code 4xx}) and {@code all}. What follows {@code except} is left out, as in {@code all except 2xx}.
     *
     * @throws OpenApiClientException if an item is none of these
     */
    public static Statuses parse(String text) {
        String[] sides = text.toLowerCase(Locale.ROOT).split("[ _-]*except[ _-]*", 2);
        if (sides.length == 2) {
            return (sides[0].isBlank() ? all() : parse(sides[0])).except(parse(sides[1]));
        }
        BitSet codes = new BitSet();
        Arrays.stream(sides[0].split(",")).forEach(item -> codes.or(item(item.strip()).codes));
        return new Statuses(codes);
    }

    public Statuses except(int... statuses) {
        return except(of(statuses));
    }

    public Statuses except(Statuses others) {
        BitSet rest = (BitSet) codes.clone();
        rest.andNot(others.codes);
        return new Statuses(rest);
    }

    public boolean contains(int status) {
        return status >= 0 && codes.get(status);
    }

    @Override
    public String toString() {
        StringJoiner ranges = new StringJoiner(", ");
        for (int first = codes.nextSetBit(0); first >= 0; first = codes.nextSetBit(codes.nextClearBit(first))) {
            int last = codes.nextClearBit(first) - 1;
            ranges.add(first == last ? String.valueOf(first) : first + "-" + last);
        }
        return ranges.toString();
    }

    /** How many statuses there are. Of two callbacks, the one with fewer is the narrower. */
    @Internal
    public int size() {
        return codes.cardinality();
    }

    private static Statuses item(String item) {
        if (item.equals("all")) {
            return all();
        }
        if (item.matches("[1-5]xx")) {
            return range((item.charAt(0) - '0') * 100, (item.charAt(0) - '0') * 100 + 99);
        }
        if (item.matches("\\d{3}(\\s*(-|\\.\\.)\\s*\\d{3})?")) {
            return range(Integer.parseInt(item.substring(0, 3)), Integer.parseInt(item.substring(item.length() - 3)));
        }
        for (HttpStatus.Series series : HttpStatus.Series.values()) {
            if (Names.uniform(series.name()).equals(Names.uniform(item))) {
                return item(series.value() + "xx");
            }
        }
        return Arrays.stream(HttpStatus.values())
                .filter(status -> Names.uniform(status.name()).equals(Names.uniform(item)))
                .findFirst()
                .map(Statuses::of)
                .orElseThrow(
                        () -> new OpenApiClientException(
                                "'" + item
                                        + "' is no status. Write a code, a name, a range or a class, as in 404, not-found, 500-504 or 4xx."));
    }
}
