package dev.openapiclient.request;

import dev.openapiclient.error.InvalidRequestException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** A request's headers as a short immutable list. Every value is checked on its way in. */
final class Fields {
    static final Fields NONE = new Fields(new String[0]);

    private static final String TOKEN_SYMBOLS = "!#$%&'*+-.^_`|~";

    /** Name, value, name, value. */
    private final String[] pairs;

    private Fields(String[] pairs) {
        this.pairs = pairs;
    }

    /** @throws InvalidRequestException if the header could not arrive as it is */
    Fields add(String name, String value) {
        String problem = problem(name, value);
        if (problem != null) {
            throw new InvalidRequestException("header." + name.replaceAll("[^ -~]", "?"), problem);
        }
        String[] more = Arrays.copyOf(pairs, pairs.length + 2);
        more[pairs.length] = name;
        more[pairs.length + 1] = value;
        return new Fields(more);
    }

    Fields set(String name, String value) {
        return without(name).add(name, value);
    }

    Fields without(String name) {
        return first(name) == null ? this : only(each -> !each.equalsIgnoreCase(name));
    }

    Fields only(Predicate<String> kept) {
        return new Fields(IntStream.range(0, pairs.length)
                .filter(i -> kept.test(pairs[i & ~1]))
                .mapToObj(i -> pairs[i])
                .toArray(String[]::new));
    }

    /** Adds to the one {@code Cookie} header. */
    Fields addCookies(String cookies) {
        String present = first(HttpHeaders.COOKIE);
        if (present == null) {
            return add(HttpHeaders.COOKIE, cookies);
        }
        String name = cookies.substring(0, cookies.indexOf('=') + 1);
        return set(
                HttpHeaders.COOKIE,
                Stream.concat(
                                Arrays.stream(present.split("; ?")).filter(pair -> !pair.startsWith(name)),
                                Stream.of(cookies))
                        .collect(Collectors.joining("; ")));
    }

    @Nullable
    String first(String name) {
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i].equalsIgnoreCase(name)) {
                return pairs[i + 1];
            }
        }
        return null;
    }

    /** The headers as the transport has them, which need no check. */
    static Fields of(HttpHeaders headers) {
        List<String> pairs = new ArrayList<>();
        headers.forEach((name, values) -> values.forEach(value -> pairs.addAll(List.of(name, value))));
        return new Fields(pairs.toArray(String[]::new));
    }

    void copyTo(HttpHeaders headers) {
        forEach(headers::add);
    }

    void forEach(BiConsumer<String, String> action) {
        for (int i = 0; i < pairs.length; i += 2) {
            action.accept(pairs[i], pairs[i + 1]);
        }
    }

    static @Nullable String problem(String name, String value) {
        for (int i = 0; i < Math.max(1, name.length()); i++) {
            char c = name.isEmpty() ? ' ' : name.charAt(i);
            if (c > '~' || !(Character.isLetterOrDigit(c) || TOKEN_SYMBOLS.indexOf(c) >= 0)) {
                return "is no valid header name";
            }
        }
        if (name.equalsIgnoreCase(HttpHeaders.CONTENT_LENGTH) || name.equalsIgnoreCase(HttpHeaders.TRANSFER_ENCODING)) {
            return "is written by the transport; leave it out";
        }
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c > '~' || (c < ' ' && c != '\t')) {
                return "has a line break, a control character or non-ASCII text, which a header cannot carry; encode it as the API expects";
            }
        }
        return value.strip().length() == value.length()
                ? null
                : "has white space at an end, which the server would drop";
    }
}
