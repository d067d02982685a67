package dev.openapiclient.paging;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.response.Decision;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SynchronousSink;
import tools.jackson.databind.JsonNode;

/** Walks the pages of one subscription. A page is fetched only when an item of it is wanted. */
@Internal
public final class Pager {
    private final PageRequests requests;
    private final Rules rules;
    private final Tally tally;
    /** The cursors and links so far, each alone and with the page that gave it. */
    private final Set<String> seen = new HashSet<>();

    private volatile @Nullable Supplier<ApiRequest> next;
    private @Nullable Page previous;
    private @Nullable Way way;
    private @Nullable Counter counter;
    /** The cursor or link by which the present page was asked for. */
    private String asked = "";
    /** Whether the server has said that the present page exists. */
    private boolean promised;

    private boolean askedAgain;
    private int emptyPages;
    private boolean anyItems;
    /** A page with content in which the JSONPath of the items has found nothing. */
    private @Nullable Page missed;

    private Pager(PageRequests requests) {
        this.requests = requests;
        this.rules = new Rules(requests.first().plan(), requests.first().settings());
        this.tally = new Tally(rules);
        this.next = requests::first;
        // What is wrong with the settings themselves is refused before anything is sent.
        Ways.stated(rules);
        Gauge.stated(rules);
        rules.pointer(Setting.PAGING_ITEMS);
        rules.input(Setting.PAGING_LIMIT_PARAM);
    }

    /**
     * @param requests those of one subscription
     * @param fetch makes the call for a page
     * @param content what a page gives
     * @param instead what a callback's value gives, which ends the walk
     */
    public static <T> Flux<T> walk(
            Supplier<PageRequests> requests,
            Function<ApiRequest, Mono<Decision>> fetch,
            Function<Page, Flux<T>> content,
            Function<Decision, Flux<T>> instead) {
        return Flux.defer(() -> {
            Pager pager = new Pager(requests.get());
            // The generator runs only when there is demand, and so holds the next request back until then.
            Flux<T> demand = Flux.generate(SynchronousSink::complete);
            return demand.concatWith(Mono.fromSupplier(pager::take)
                            .flatMap(fetch)
                            .doOnNext(pager::requirePage)
                            .flatMapMany(decision -> decision.readsBody()
                                    ? content.apply(pager.read(decision.response()))
                                    : instead.apply(decision)))
                    .repeat(() -> pager.next != null);
        });
    }

    private ApiRequest take() {
        Supplier<ApiRequest> pending = requireNonNull(next);
        next = null;
        return pending.get();
    }

    /** After the first page, an answer that is no page would cut the list short. */
    private void requirePage(Decision decision) {
        int status = decision.response().status().value();
        boolean replaced = !decision.readsBody()
                && decision.value() != null
                && !(decision.value() instanceof Iterable<?> values
                        && !values.iterator().hasNext());
        if (previous != null && !replaced && (status == 202 || status >= 300)) {
            throw new OpenApiClientException(
                    "page " + (previous.number() + 1) + " was answered with " + status + ", so the list is not whole."
                            + (status < 400 ? "" : " What 'on-status' says of an error counts for the first page only.")
                            + " If the page before was the last, say how to tell under 'paging'.",
                    status < 400 ? null : Callbacks.failure(decision.response()));
        }
    }

    private Page read(ApiResponse response) {
        Page before = previous;
        Page page = new Page(response, rules, before);
        previous = page;
        if (before != null) {
            requireItems(page, before);
            requireProgress(page, before);
        }
        try {
            next = Links.marksLast(response) ? null : after(page);
            requireMatch(page);
            emptyPages = page.isEmpty() ? emptyPages + 1 : 0;
            if (next != null && emptyPages > rules.settings.get(Setting.PAGING_MAX_EMPTY_PAGES)) {
                throw new ConfigurationException(
                        Setting.PAGING_MAX_EMPTY_PAGES.name(),
                        emptyPages + " pages in a row had no items, and each led to another.",
                        "Raise it if the list is that sparse. Else say how the last page is told, with 'paging.has-more'.");
            }
        } catch (OpenApiClientException failure) {
            // The items of this page are good, so the error waits until more are wanted.
            next = () -> {
                throw failure;
            };
        }
        return page;
    }

    /** Any one page may lack what a JSONPath names, but not all of them. */
    private void requireMatch(Page page) {
        Pointer place = page.place();
        anyItems |= !page.isEmpty();
        if (anyItems || place == null) {
            return;
        }
        missed = missed == null && place.misses(page) ? page : missed;
        if (next == null && missed != null) {
            throw place.findsNothing(missed);
        }
    }

    /** A later page may leave its list out only where it is plainly an empty page. */
    private void requireItems(Page page, Page before) {
        if (!page.found().isMissingNode() && page.isEmpty() && page.reportsTrouble() && !before.reportsTrouble()) {
            throw new OpenApiClientException(page + " has no items and reports an error, so the list may not be whole."
                    + " It has " + page.names() + ". If the page before was the last, say how to tell under 'paging'.");
        }
        if (!page.found().isMissingNode() || (page.response().status().value() == 204 && !promised)) {
            return;
        }
        Way chosen = requireNonNull(way);
        Set<String> known = before.members().stream()
                .filter(each -> !each.value().isMissingNode())
                .map(Member::pointer)
                .collect(Collectors.toSet());
        // Where messages leave out what is empty, the last page after a token may be {}.
        boolean plain = !chosen.valueIn(page).isMissingNode()
                || !Gauge.of(page, rules).isSilent()
                || (chosen.input() != null && chosen.input().word().matches(".*(token|marker)"));
        boolean fits = page.place() == null
                ? !page.body().isMissingNode() && (before.hasStrangers(Set.of()) || !page.hasStrangers(known))
                : page.body().isObject() && plain && !page.hasStrangers(known);
        if (!fits) {
            throw new ConfigurationException(
                    Setting.PAGING_ITEMS.name(),
                    page + " (status " + page.response().status().value() + ") has no items"
                            + (page.names().isEmpty() ? "" : ", only " + page.names())
                            + ", so the list may not be whole.",
                    "If the page before was the last, say how to tell with 'paging.has-more' or 'paging.total'.");
        }
    }

    /** A page that is the one before it again is not given twice. */
    private void requireProgress(Page page, Page before) {
        boolean same = !page.isEmpty() && content(page).equals(content(before));
        if (same && counter != null && page.found().valueStream().allMatch(JsonNode::isObject)) {
            throw new OpenApiClientException(page + " repeats the one before it, so the server ignores '"
                    + requireNonNull(way).input() + "', or counts from another number. Check 'paging'.");
        }
        if (same && askedAgain) {
            throw endless(before);
        }
    }

    private @Nullable Supplier<ApiRequest> after(Page page) {
        Gauge gauge = Gauge.of(page, rules);
        tally.add(page, gauge);
        Supplier<ApiRequest> following = following(page, gauge);
        if (following == null && counter == null && !gauge.saysEnd()) {
            tally.requireWhole(page);
        }
        return following;
    }

    private @Nullable Supplier<ApiRequest> following(Page page, Gauge gauge) {
        if (page.number() == 1) {
            way = new Ways(rules, page, gauge).choose();
            if (way != null && way.isCounted()) {
                counter = new Counter(rules, way, page);
            } else if (way != null) {
                asked = way.input() == null
                        ? page.response().request().uri().toString()
                        : key(way.input().valueIn(requests.first()));
                seen.add(asked);
            }
        }
        Way chosen = way;
        // A Link header is believed before a flag that no setting names.
        if (chosen == null
                || (gauge.saysEnd()
                        && (!chosen.equals(Way.LINK_HEADER) || rules.stated(Setting.PAGING_HAS_MORE) != null))) {
            return null;
        }
        promised = counter == null || !gauge.isSilent();
        Supplier<ApiRequest> following =
                counter != null ? counted(page, gauge, chosen, counter) : given(page, gauge, chosen);
        if (following != null && page.number() == 1 && !page.isEmpty()) {
            for (Pointer pointer : Gauge.stated(rules)) {
                if (pointer.value(page).isMissingNode() && !pointer.isDeclared(page)) {
                    throw pointer.findsNothing(page);
                }
            }
        }
        return following;
    }

    private @Nullable Supplier<ApiRequest> counted(Page page, Gauge gauge, Way chosen, Counter count) {
        Long value = count.after(page, gauge);
        return value == null ? null : () -> requests.with(requireNonNull(chosen.input()), Json.NODES.numberNode(value));
    }

    private @Nullable Supplier<ApiRequest> given(Page page, Gauge gauge, Way chosen) {
        JsonNode value = chosen.valueIn(page);
        Pointer pointer = chosen.pointer();
        boolean stated = pointer != null && rules.stated(pointer.setting()) != null;
        if (stated ? Values.isNothing(value) : !Values.leadsOn(value)) {
            if (pointer != null && value.isMissingNode() && pointer.reachesItem(page)) {
                throw pointer.findsNothing(page);
            }
            if (gauge.saysMore()) {
                throw new ConfigurationException(
                        (pointer == null ? Setting.PAGING_NEXT_URL : pointer.setting()).name(),
                        page + " shows that there is more ("
                                + requireNonNull(gauge.more()).pointer() + "), and "
                                + (pointer == null ? "its Link header" : "'" + pointer + "'") + " does not lead there.",
                        "Point at what does, or set 'paging.has-more' to " + Rules.NONE + " if that is no such flag.");
            }
            return null;
        }
        Input input = chosen.input();
        if (input != null) {
            return isFresh(page, gauge, key(value)) ? () -> requests.with(input, value) : null;
        }
        URI url = Links.target(page, chosen, rules);
        return isFresh(page, gauge, url.toString())
                ? () -> requests.following(url, value.stringValue().strip())
                : null;
    }

    /** False at the end. The same cursor may come again, as that of a scroll does, but only with other items. */
    private boolean isFresh(Page page, Gauge gauge, String key) {
        askedAgain = key.equals(asked);
        if (askedAgain && page.isEmpty()) {
            return gauge.saysMore();
        }
        boolean newKey = seen.add(key);
        boolean newPage = seen.add(key + "\n" + content(page).toString().hashCode());
        if (!newKey && !(askedAgain && newPage)) {
            throw endless(page);
        }
        asked = key;
        return true;
    }

    private OpenApiClientException endless(Page page) {
        return new OpenApiClientException(
                page + " gives a " + (requireNonNull(way).input() == null ? "link" : "cursor")
                        + " that was used before, so the pages would never end. Check 'paging'.");
    }

    private static JsonNode content(Page page) {
        return page.place() == null ? page.body() : page.found();
    }

    private static String key(JsonNode cursor) {
        return cursor.isContainer() ? cursor.toString() : Json.text(cursor, "");
    }
}
