package dev.openapiclient.paging;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds what a walk by cursor or URL has given against the totals of its pages. */
final class Tally {
    private final Rules rules;
    private boolean fromStart;
    private long items;
    // The lowest of each counts, since a list may grow or shrink while it is walked.
    private Gauge.@Nullable Reading<Long> total;
    private Gauge.@Nullable Reading<Long> totalPages;

    Tally(Rules rules) {
        this.rules = rules;
    }

    void add(Page page, Gauge gauge) {
        if (page.number() == 1) {
            fromStart = isStart(page);
        }
        items += page.found().size();
        total = lower(total, gauge.total());
        totalPages = lower(totalPages, gauge.totalPages());
    }

    /** @throws ConfigurationException if a page that leads nowhere comes before a total is reached */
    void requireWhole(Page last) {
        if (!fromStart || last.place() == null) {
            return;
        }
        if (total != null && items < total.value()) {
            refuse(last, Setting.PAGING_TOTAL, total);
        } else if (total == null && totalPages != null && last.number() < totalPages.value()) {
            refuse(last, Setting.PAGING_TOTAL_PAGES, totalPages);
        }
    }

    private void refuse(Page last, Setting<String> setting, Gauge.Reading<Long> reading) {
        // In Google's convention only the token tells the end, and a total may be an estimate.
        if (rules.isOwn(setting) || !rules.takesPageToken()) {
            throw new ConfigurationException(
                    setting.name(),
                    last + " leads to no other after " + items + " items, though " + reading.pointer() + " is "
                            + reading.value() + ".",
                    "The server may cap its lists, so ask for less at a time. If that total is only an estimate, set:"
                            + Advice.yaml(last.response().request(), Map.of(Rules.key(setting), Rules.NONE)));
        }
    }

    /** Whether the caller has asked for the whole list, and not for what follows a place or for OData's top few. */
    private boolean isStart(Page first) {
        ApiRequest request = first.response().request();
        Stream<Input> paging = Stream.concat(
                rules.inputs().stream().filter(Input::isForPaging),
                Stream.ofNullable(rules.input(Setting.PAGING_CURSOR_PARAM)));
        return !Links.leadsBack(first.response())
                && paging.allMatch(input -> Json.isAbsent(input.valueIn(request)))
                && Arrays.stream(Objects.toString(request.uri().getQuery(), "").split("&"))
                        .map(pair -> Word.of(pair.replaceFirst("(?s)=.*", "")))
                        .noneMatch(word -> word.equals("top")
                                || Stream.of(Word.CURSOR, Word.AFTER, Word.BEFORE, Word.OFFSET, Word.PAGE, Word.LOOSE)
                                        .anyMatch(kind -> kind.is(word)));
    }

    private static Gauge.@Nullable Reading<Long> lower(
            Gauge.@Nullable Reading<Long> known, Gauge.@Nullable Reading<Long> next) {
        return known == null || (next != null && next.value() < known.value()) ? next : known;
    }
}
