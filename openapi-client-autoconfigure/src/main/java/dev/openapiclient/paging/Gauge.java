package dev.openapiclient.paging;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/**
 * What a page says of how much there is, where the settings point or else by convention.
 *
 * @param more whether more follows; null if it does not say
 * @param total the number of all items
 * @param totalPages the number of all pages
 */
record Gauge(
        @Nullable Reading<Boolean> more,
        @Nullable Reading<Long> total,
        @Nullable Reading<Long> totalPages) {
    /** Before the pointer of {@code has-more}, says that the flag is true on the last page. */
    static final String NOT = "!";

    private static final Pattern RANGE = Pattern.compile("(?i)(?!bytes)(?:[a-z_-]+[ =])?\\d+-\\d+/(\\d{1,18})");

    /**
     * @param value what the page says
     * @param pointer where it does
     */
    record Reading<T>(T value, String pointer) {}

    /** @throws ConfigurationException if a setting points at a value of another kind */
    static Gauge of(Page page, Rules rules) {
        Clues clues = page.clues();
        Reading<Long> total = count(page, rules.pointer(Setting.PAGING_TOTAL), clues.total());
        if (total == null && rules.stated(Setting.PAGING_TOTAL) == null) {
            Reading<Long> count = count(page, null, clues.count());
            total = count != null && count.value() > page.found().size() ? count : null;
            total = total != null || rules.isDenied(Setting.PAGING_TOTAL) ? total : ofRange(page);
        }
        return new Gauge(
                more(page, rules), total, count(page, rules.pointer(Setting.PAGING_TOTAL_PAGES), clues.totalPages()));
    }

    /** The pointers of the settings that it reads. */
    static List<Pointer> stated(Rules rules) {
        return Stream.of(flag(rules), rules.pointer(Setting.PAGING_TOTAL), rules.pointer(Setting.PAGING_TOTAL_PAGES))
                .filter(Objects::nonNull)
                .toList();
    }

    /** What {@code has-more} would be set to for this flag. */
    static String setting(Member flag) {
        return (Word.LAST.is(flag.word()) ? NOT : "") + flag.pointer();
    }

    boolean saysMore() {
        return more != null && more.value();
    }

    boolean saysEnd() {
        return more != null && !more.value();
    }

    boolean isSilent() {
        return more == null && total == null && totalPages == null;
    }

    /** The total in {@code Content-Range: items 0-24/319}, unless the caller has asked for that range. */
    private static @Nullable Reading<Long> ofRange(Page page) {
        Matcher range =
                RANGE.matcher(Objects.toString(page.response().headers().getFirst(HttpHeaders.CONTENT_RANGE), ""));
        return range.matches() && !page.response().request().headers().containsHeader(HttpHeaders.RANGE)
                ? new Reading<>(Long.valueOf(range.group(1)), Pointer.HEADER + HttpHeaders.CONTENT_RANGE)
                : null;
    }

    private static @Nullable Pointer flag(Rules rules) {
        String text = rules.stated(Setting.PAGING_HAS_MORE);
        return text == null
                ? null
                : new Pointer(Setting.PAGING_HAS_MORE, text.startsWith(NOT) ? text.substring(1) : text);
    }

    private static @Nullable Reading<Boolean> more(Page page, Rules rules) {
        Pointer stated = flag(rules);
        if (stated == null) {
            Member member = page.clues().flag();
            Boolean flag = member == null ? null : Values.flag(member.value());
            // That a page is not "truncated" may be about its texts.
            return member == null || flag == null || (!flag && member.word().equals("truncated"))
                    ? null
                    : new Reading<>(flag != Word.LAST.is(member.word()), member.pointer());
        }
        JsonNode value = stated.value(page);
        Boolean flag = value.isNull() ? Boolean.FALSE : Values.flag(value);
        if (flag == null && !value.isMissingNode()) {
            throw stated.refusal("is neither true nor false in " + page + ".", "Point at a boolean.");
        }
        boolean negated = rules.settings.get(Setting.PAGING_HAS_MORE).startsWith(NOT);
        return flag == null ? null : new Reading<>(flag != negated, stated.toString());
    }

    private static @Nullable Reading<Long> count(Page page, @Nullable Pointer stated, @Nullable Member usual) {
        JsonNode value = stated != null ? stated.value(page) : usual != null ? usual.value() : Json.MISSING;
        Long count = Values.count(value);
        if (count == null && stated != null && !Json.isAbsent(value)) {
            throw stated.refusal("is no whole number in " + page + ".", "Point at a number.");
        }
        // Servers give -1, or 0 beside items, for a total that they have not counted.
        return count == null || count < 0 || (count == 0 && !page.isEmpty())
                ? null
                : new Reading<>(count, String.valueOf(stated != null ? stated : usual));
    }
}
