package dev.openapiclient.jsonpath;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.jsonpath.Query.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads segments and selectors. */
final class QueryParser {
    // After a dot the RFC has only letters, digits and underscores. Overlays also write /jars/{id}, 200 and x-internal.
    private static final Pattern NAME =
            Pattern.compile("(?![* ])[^.\\[\\]()'\"\\x00-\\x1F]*[^.\\[\\]()'\"\\x00-\\x20]");
    private static final Pattern NAME_IN_FILTER = Pattern.compile("(?!\\*)[^.\\[\\]()'\"\\x00-\\x20=!<>&|,]+");
    // These three are not the RFC's: [get], .first() or .last(), and [(@.length-1)].
    private static final Pattern BARE_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_-]*");
    private static final Pattern END = Pattern.compile("(first|last)\\(\\)");
    private static final Pattern FROM_END = Pattern.compile("\\( *@\\.?length *- *([1-9][0-9]{0,8}) *\\)");
    private static final Pattern INTEGER = Pattern.compile("0|-?[1-9][0-9]*");
    private static final long LARGEST = (1L << 53) - 1;

    private final Cursor cursor;
    private final FilterParser filters;

    QueryParser(Cursor cursor) {
        this.cursor = cursor;
        this.filters = new FilterParser(cursor, this);
    }

    Query whole() {
        cursor.expect("$");
        Query query = new Query(true, segments(NAME));
        // A folded YAML scalar ends in a line break.
        if (!cursor.skipSpace().atEnd()) {
            throw cursor.expected("'.' or '['; write a name with such characters as ['name']");
        }
        return query;
    }

    /** The query inside a filter that begins here; null if none does. */
    @Nullable
    Query inFilter() {
        boolean absolute = cursor.take("$");
        return absolute || cursor.take("@") ? new Query(absolute, segments(NAME_IN_FILTER)) : null;
    }

    private List<Segment> segments(Pattern name) {
        List<Segment> segments = new ArrayList<>();
        while ((cursor.skipSpace().sees(".") && !cursor.sees(FilterParser.LENGTH)) || cursor.sees("[")) {
            boolean descendants = cursor.take("..");
            if (!descendants) {
                cursor.take(".");
            }
            segments.add(new Segment(descendants, cursor.take("[") ? bracketed() : List.of(dotted(name))));
        }
        return List.copyOf(segments);
    }

    private Selector dotted(Pattern pattern) {
        if (cursor.take("*")) {
            return Selector.WILDCARD;
        }
        MatchResult end = cursor.take(END);
        if (end != null) {
            return new Selector.Index(end.group(1).equals("first") ? 0 : -1);
        }
        MatchResult name = cursor.take(pattern);
        if (name == null) {
            throw cursor.expected("a name or '*'");
        }
        return new Selector.Name(name.group());
    }

    private List<Selector> bracketed() {
        List<Selector> selectors = new ArrayList<>();
        do {
            cursor.skipSpace();
            selectors.add(selector());
        } while (cursor.skipSpace().take(","));
        cursor.expect("]");
        return List.copyOf(selectors);
    }

    private Selector selector() {
        if (cursor.take("*")) {
            return Selector.WILDCARD;
        }
        if (cursor.take("?")) {
            return new Selector.Filter(filters.test());
        }
        String quoted = cursor.quoted();
        if (quoted != null) {
            return new Selector.Name(quoted);
        }
        MatchResult bare = cursor.take(BARE_NAME);
        if (bare != null) {
            return new Selector.Name(bare.group());
        }
        MatchResult fromEnd = cursor.take(FROM_END);
        return fromEnd != null ? new Selector.Index(-Long.parseLong(fromEnd.group(1))) : indexOrSlice();
    }

    private Selector indexOrSlice() {
        Long start = integer();
        if (cursor.skipSpace().take(":")) {
            Long end = integer();
            Long step = cursor.skipSpace().take(":") ? integer() : null;
            return new Selector.Slice(start, end, requireNonNullElse(step, 1L));
        }
        if (start == null) {
            throw cursor.expected("a name in quotes, an index, a slice, '*' or a filter");
        }
        return new Selector.Index(start);
    }

    private @Nullable Long integer() {
        MatchResult digits = cursor.skipSpace().take(INTEGER);
        if (digits == null) {
            return null;
        }
        if (digits.group().length() > 17 || Math.abs(Long.parseLong(digits.group())) > LARGEST) {
            throw cursor.fault(digits.start(), "the index is too large");
        }
        return Long.valueOf(digits.group());
    }
}
