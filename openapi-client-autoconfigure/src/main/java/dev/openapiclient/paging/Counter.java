package dev.openapiclient.paging;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Setting;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps count for a walk by offset or by page number. */
final class Counter {
    private final Rules rules;
    private final Input input;
    private final boolean byPages;
    /** The offset or number of the list's first page. */
    private final long base;
    /** Whether it is known how many items came before the walk's first. */
    private final boolean exact;

    private long current;
    /** How many items of the list are behind us, at least. */
    private long position;

    Counter(Rules rules, Way way, Page first) {
        this.rules = rules;
        this.input = requireNonNull(way.input());
        this.byPages = way.kind() == Description.Kind.PAGE_NUMBER;
        Long sent = Values.count(input.valueIn(first.response().request()));
        Long known = base(first, sent == null);
        // Where the caller starts and the base is unknown, the higher one is taken, which never ends a walk early.
        long usual = byPages || (sent != null && input.word().matches("start.*|first.*")) ? 1 : 0;
        this.base = Math.min(known != null ? known : usual, sent != null ? Math.max(sent, 0) : Long.MAX_VALUE);
        this.current = sent != null ? sent : base;
        this.exact = current == base || (!byPages && (known != null || usual == 0));
        this.position = (current - base) * (byPages ? first.found().size() : 1);
    }

    boolean isExact() {
        return exact;
    }

    /** Whether the first page shows that another follows. */
    boolean showsMore(Page first, Gauge gauge) {
        if (!gauge.isSilent()) {
            return gauge.saysMore()
                    || !isAtEnd(first, gauge, position + first.found().size());
        }
        Long size = usualSize(first);
        return first.body().isObject()
                && size != null
                && size > 0
                && first.found().size() == size;
    }

    /** The offset or number of the next page; null after the last. */
    @Nullable
    Long after(Page page, Gauge gauge) {
        int size = page.list().size();
        position += size;
        if (size == 0 ? !goesOnAfterEmpty(page, gauge) : !gauge.saysMore() && isLast(page, gauge, size)) {
            return null;
        }
        current += byPages ? 1 : size;
        return current;
    }

    private boolean isLast(Page page, Gauge gauge, int size) {
        if (gauge.total() != null || gauge.totalPages() != null) {
            return isAtEnd(page, gauge, position);
        }
        // A server may give fewer than it was asked for, so only a stated limit or the page's own is trusted.
        Input limit = rules.input(Setting.PAGING_LIMIT_PARAM);
        Member own = rules.statesWay() ? null : page.clues().size();
        Long full = limit != null ? valueOf(limit, page) : own == null ? null : Values.count(own.value());
        return full != null && size < full;
    }

    private boolean isAtEnd(Page page, Gauge gauge, long behind) {
        Gauge.Reading<Long> total = gauge.total();
        Gauge.Reading<Long> pages = gauge.totalPages();
        boolean pagesDone = pages != null && pagesBehind(page) >= pages.value();
        if (total == null) {
            return pagesDone || pages == null;
        }
        // A total that no setting names may be that of this page alone, so it does not overrule the pages.
        return pagesDone
                || (behind >= total.value() && (pages == null || !byPages || rules.isOwn(Setting.PAGING_TOTAL)));
    }

    private boolean goesOnAfterEmpty(Page page, Gauge gauge) {
        Gauge.Reading<Long> pages = gauge.totalPages();
        Gauge.Reading<Long> total = gauge.total();
        if (byPages && (gauge.saysMore() || (pages != null && pagesBehind(page) < pages.value()))) {
            return true;
        }
        if (gauge.saysMore()) {
            throw new ConfigurationException(
                    Setting.PAGING_OFFSET_PARAM.name(),
                    page + " has no items and says that there are more, so the offset cannot advance.",
                    "Page by a cursor or a URL, if the operation has one.");
        }
        boolean itemsLeft = total != null && position < total.value();
        boolean pagesLeft =
                byPages && total == null && pages != null && page.number() > 1 && pagesBehind(page) == pages.value();
        if (exact && (itemsLeft || pagesLeft)) {
            Setting<String> setting = itemsLeft ? Setting.PAGING_TOTAL : Setting.PAGING_TOTAL_PAGES;
            String problem = page + " is empty after " + position + " items, though "
                    + requireNonNull(itemsLeft ? total : pages).pointer() + " shows that there are more.";
            String remedy = (byPages ? "If the first page is not number " + base + ", set 'paging.first-page'. " : "")
                    + "If that total is only an estimate, set '"
                    + Rules.key(byPages ? Setting.PAGING_PAGE_PARAM : Setting.PAGING_OFFSET_PARAM) + "' to " + input
                    + " and '" + Rules.key(setting)
                    + "' to " + Rules.NONE + " under 'paging'.";
            throw new ConfigurationException(setting.name(), problem, remedy);
        }
        return false;
    }

    private long pagesBehind(Page page) {
        return byPages ? current - base + 1 : page.number();
    }

    /** The size of a full page, by the page itself, the request or the document. */
    private @Nullable Long usualSize(Page page) {
        Member own = page.clues().size();
        return own != null && own.hasValue()
                ? Values.count(own.value())
                : rules.inputs().stream()
                        .filter(each -> Word.SIZE.is(each.word()) || each.word().equals("count"))
                        .map(each -> valueOf(each, page))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
    }

    private static @Nullable Long valueOf(Input limit, Page page) {
        Long sent = Values.count(limit.valueIn(page.response().request()));
        return sent != null ? sent : limit.byDefault();
    }

    /** @param atStart whether the page is the list's first, so that what it says of itself tells the base */
    private @Nullable Long base(Page page, boolean atStart) {
        Integer set = byPages ? rules.settings.find(Setting.PAGING_FIRST_PAGE) : null;
        if (set != null) {
            return set.longValue();
        }
        Member echo = !atStart
                ? null
                : byPages ? page.clues().pageNumber() : page.clues().echo(input);
        Long said = echo == null ? null : Values.count(echo.value());
        Long own = said != null && (said == 0 || said == 1) ? said : null;
        Long declared = input.byDefault();
        if (declared != null && declared >= 0) {
            // Many servers take a page 0 for page 1, and say so.
            return byPages && own != null ? Math.max(own, declared) : declared;
        }
        return own != null ? own : input.countsFrom();
    }
}
