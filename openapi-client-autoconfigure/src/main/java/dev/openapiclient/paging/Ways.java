package dev.openapiclient.paging;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import tools.jackson.databind.JsonNode;

/** Chooses the way of a walk from its first page. */
final class Ways {
    private static final Log LOG = LogFactory.getLog(Pager.class);

    private final Rules rules;
    private final Page page;
    private final Gauge gauge;
    private final Clues clues;
    private final ApiRequest request;

    Ways(Rules rules, Page page, Gauge gauge) {
        this.rules = rules;
        this.page = page;
        this.gauge = gauge;
        this.clues = page.clues();
        this.request = page.response().request();
    }

    /** The way that is stated whole; null if none is, or only half of one. */
    static @Nullable Way stated(Rules rules) {
        Input cursor = rules.input(Setting.PAGING_CURSOR_PARAM);
        if (cursor != null) {
            String pointer = rules.stated(Setting.PAGING_NEXT_CURSOR);
            return pointer == null ? null : Way.cursor(cursor, pointer);
        }
        Input offset = rules.input(Setting.PAGING_OFFSET_PARAM);
        Input number = offset != null ? offset : rules.input(Setting.PAGING_PAGE_PARAM);
        if (number != null) {
            return Way.counted(number, offset == null);
        }
        String url = rules.stated(Setting.PAGING_NEXT_URL);
        return url == null ? null : Way.url(url);
    }

    /** Whether a cursor is better than a URL beside it. That is fetched with GET, and so would lose a body. */
    static boolean prefers(Way cursor, Plan plan) {
        return !plan.method().equals(HttpMethod.GET)
                || requireNonNull(cursor.input()).word().equals("pagetoken");
    }

    /** Whether it is a URL that no standard says to fetch with GET, where the operation takes a body. */
    static boolean losesBody(Way way, Plan plan) {
        return way.input() == null
                && way.pointer() != null
                && !way.pointer().word().endsWith("nextlink")
                && !plan.body().contents().isEmpty()
                && !plan.method().equals(HttpMethod.GET);
    }

    /**
     * The way to the second page; null if there is no such page.
     *
     * @throws ConfigurationException if there may be one, and no way leads there
     */
    @Nullable
    Way choose() {
        Way stated = stated(rules);
        if (stated == null && rules.statesWay()) {
            stated = completed();
        }
        if (stated == null) {
            return rules.statesWay() ? null : usual();
        }
        Pointer pointer = stated.pointer();
        if (pointer == null || gauge.saysEnd() || !pointer.value(page).isMissingNode()) {
            return stated;
        }
        if (!rules.isOwn(pointer.setting()) && rules.plan.node().has(Rules.MICROSOFT)) {
            // Documents name a link that their servers call otherwise.
            return usual();
        }
        if (!pointer.isDeclared(page) && isMistaken(pointer)) {
            throw pointer.findsNothing(page);
        }
        return stated;
    }

    /** Whether a pointer that finds nothing is wrong, since it may also be that this page is the only one. */
    private boolean isMistaken(Pointer pointer) {
        return sign() != null
                || (!page.isEmpty() && pointer.isRuledOut(page.schema()))
                || page.members().stream()
                        .anyMatch(each -> each.hasValue()
                                && !each.value().isContainer()
                                && (Word.CURSOR.is(each.word())
                                        || (!each.isHeader() && Names.isSlipOf(pointer.word(), each.word())))
                                && !wasSent(each.value()));
    }

    /** The way of which half is stated. */
    private @Nullable Way completed() {
        Input input = rules.input(Setting.PAGING_CURSOR_PARAM);
        if (input == null) {
            Pointer pointer = requireNonNull(rules.pointer(Setting.PAGING_NEXT_CURSOR));
            Input taker = clues.inputFor(pointer);
            if (taker == null && leadsOn(Way.LINK_HEADER)) {
                return Way.LINK_HEADER;
            }
            if (taker == null && !gauge.saysEnd()) {
                throw Advice.halfGiven(page, rules, Setting.PAGING_NEXT_CURSOR, Setting.PAGING_CURSOR_PARAM);
            }
            return taker == null ? null : Way.cursor(taker, pointer.toString());
        }
        List<Way> ways = clues.cursorsFor(input);
        Way way = ways.stream().filter(this::leadsOn).findFirst().orElse(null);
        if (way == null && gauge.saysMore() && (Word.AFTER.is(input.word()) || Word.BEFORE.is(input.word()))) {
            way = byId(input);
        }
        if (way == null && !gauge.saysEnd() && (ways.isEmpty() || gauge.saysMore())) {
            throw Advice.halfGiven(page, rules, Setting.PAGING_CURSOR_PARAM, Setting.PAGING_NEXT_CURSOR);
        }
        return way;
    }

    private @Nullable Way usual() {
        List<Way> cursors = clues.cursors();
        Way given = given(cursors);
        if (given != null || gauge.saysEnd()) {
            Way counted = given != null && losesBody(given, rules.plan) ? counted(false) : null;
            return counted != null ? counted : given;
        }
        // A page that could lead on and does not is believed, unless a flag or an exact count contradicts it.
        boolean couldLead = !cursors.isEmpty()
                || !clues.onward().isEmpty()
                || rules.statesWay()
                || rules.takesPageToken()
                || Links.leadsBack(page.response());
        Way worked = gauge.saysMore() ? byId() : null;
        worked = worked != null ? worked : counted(couldLead);
        if (worked != null) {
            return worked;
        }
        Sign sign = sign();
        if (sign != null && !(couldLead && sign.isCount())) {
            throw Advice.cannotFollow(page, rules, sign.pointer(), sign.denial());
        }
        if (!couldLead && gauge.isSilent()) {
            warnOfParameters();
        }
        return null;
    }

    /** The way by a URL or a cursor that the page gives. */
    private @Nullable Way given(List<Way> cursors) {
        Way cursor = gauge.saysEnd()
                ? null
                : cursors.stream().filter(this::leadsOn).findFirst().orElse(null);
        Way url = Stream.concat(Stream.of(Way.LINK_HEADER), gauge.saysEnd() ? Stream.empty() : clues.urls().stream())
                .filter(way -> !rules.isDenied(Setting.PAGING_NEXT_URL) && leadsOn(way))
                .findFirst()
                .orElse(null);
        if (url == null || cursor == null) {
            return url != null ? url : cursor;
        }
        return prefers(cursor, rules.plan) || !Links.canFollow(page, url, rules) ? cursor : url;
    }

    private boolean leadsOn(Way way) {
        JsonNode value = way.valueIn(page);
        return Values.leadsOn(value)
                && (way.input() == null || !Values.same(value, way.input().valueIn(request)) || gauge.saysMore());
    }

    private @Nullable Way byId() {
        Optional<Input> backwards = rules.inputs().stream()
                .filter(input -> Word.BEFORE.is(input.word()) && isGiven(input))
                .findFirst();
        Optional<Input> forwards = rules.inputs().stream()
                .filter(input -> Word.AFTER.is(input.word()) && input.isCursor())
                .findFirst();
        if (forwards.isEmpty() || clues.counts().stream().anyMatch(way -> isGiven(requireNonNull(way.input())))) {
            return null;
        }
        return byId(isGiven(forwards.get()) ? forwards.get() : backwards.orElse(forwards.get()));
    }

    private @Nullable Way byId(Input input) {
        return clues.byId(input, page.itemSchema(), page.found().path(0));
    }

    private @Nullable Way counted(boolean couldLead) {
        Way way = clues.counts().stream()
                .min(Comparator.comparing(each -> !isGiven(requireNonNull(each.input()))))
                .orElse(null);
        if (way == null || page.place() == null || startsAtCursor()) {
            return null;
        }
        Input input = requireNonNull(way.input());
        Member echo = way.kind() == Description.Kind.OFFSET ? clues.echo(input) : null;
        Long said = echo == null ? null : Values.count(echo.value());
        if (echo != null
                && said != null
                && said > 1
                && gauge.saysMore()
                && !Values.same(echo.value(), input.valueIn(request))) {
            // It is not the offset of this page, so it is that of the next.
            return Way.cursor(input, echo.pointer());
        }
        Counter counter = new Counter(rules, way, page);
        boolean believed = couldLead && !gauge.saysMore() && (gauge.isSilent() || !counter.isExact());
        return counter.showsMore(page, gauge) && !believed ? way : null;
    }

    /**
     * @param pointer where the page shows more
     * @param denial the setting that can deny it
     */
    private record Sign(String pointer, Setting<String> denial) {
        boolean isCount() {
            return denial == Setting.PAGING_TOTAL || denial == Setting.PAGING_TOTAL_PAGES;
        }
    }

    private @Nullable Sign sign() {
        if (gauge.saysMore()) {
            return new Sign(requireNonNull(gauge.more()).pointer(), Setting.PAGING_HAS_MORE);
        }
        for (Member member : clues.onward()) {
            if (member.hasValue() && !wasSent(member.value())) {
                return new Sign(
                        member.pointer(),
                        Values.isUrl(member.value()) ? Setting.PAGING_NEXT_URL : Setting.PAGING_NEXT_CURSOR);
            }
        }
        if (leadsOn(Way.LINK_HEADER) && !rules.isDenied(Setting.PAGING_NEXT_URL)) {
            return new Sign("the Link header", Setting.PAGING_NEXT_URL);
        }
        // How many came before is not known where the caller says where to start.
        if (rules.inputs().stream().anyMatch(input -> input.isForPaging() && isGiven(input))) {
            return null;
        }
        Member number = clues.pageNumber();
        long behind = Math.max(1, number == null ? 1 : requireNonNullElse(Values.count(number.value()), 1L));
        Gauge.Reading<Long> pages = gauge.totalPages();
        if (pages != null && pages.value() > behind) {
            return new Sign(pages.pointer(), Setting.PAGING_TOTAL_PAGES);
        }
        Gauge.Reading<Long> total = gauge.total();
        boolean counted = behind == 1 && (page.place() != null || page.isEmpty());
        return total != null && counted && total.value() > page.found().size()
                ? new Sign(total.pointer(), Setting.PAGING_TOTAL)
                : null;
    }

    private boolean startsAtCursor() {
        return rules.inputs().stream().anyMatch(input -> Word.CURSOR.is(input.word()) && isGiven(input));
    }

    private boolean wasSent(JsonNode value) {
        return rules.inputs().stream().anyMatch(input -> Values.same(value, input.valueIn(request)));
    }

    private boolean isGiven(Input input) {
        return !Json.isAbsent(input.valueIn(request));
    }

    private void warnOfParameters() {
        Input input =
                rules.inputs().stream().filter(Input::isForPaging).findFirst().orElse(null);
        if (input != null && !page.isEmpty() && !Conventions.declaresLinks(rules.plan) && rules.isFirstWarning()) {
            Way way = input.isCursor()
                    ? requireNonNullElse(byId(input), Way.cursor(input, "/POINTER"))
                    : Way.counted(input, input.isPageNumber());
            LOG.warn("Client '" + request.client() + "', operation '" + rules.plan.id() + "': the first page shows no"
                    + " sign of more, and is taken for the only one. If '" + input + "' leads to more, set:"
                    + Advice.yaml(request, way.settings()));
        }
    }
}
