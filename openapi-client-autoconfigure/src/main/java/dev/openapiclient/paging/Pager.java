package dev.openapiclient.paging;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Decision;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SynchronousSink;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.LongNode;

/** Walks the pages of one subscription. A page is fetched only when an item of it is wanted. */
@Internal
public final class Pager {
    private final Set<String> seen = new HashSet<>();
    private volatile @Nullable Callable<@Nullable Turn> next = () -> Turn.FIRST;
    private @Nullable String origin;
    private @Nullable JsonNode previousItems;
    private long pages;
    private long itemsSeen;

    private Pager() {}

    /**
     * @param fetch makes the call for a page
     * @param content what a page gives
     * @param instead what a callback's value gives, which ends the walk
     */
    public static <T> Flux<T> walk(
            Function<Turn, Mono<Decision>> fetch,
            Function<Page, Flux<T>> content,
            Function<Decision, Flux<T>> instead) {
        return Flux.defer(() -> {
            Pager pager = new Pager();
            // The generator runs only when there is demand, and so holds the next request back until then.
            Flux<T> demand = Flux.generate(SynchronousSink::complete);
            return demand.concatWith(Mono.fromCallable(pager::take)
                            .flatMap(fetch)
                            .flatMapMany(decision -> decision.readsBody()
                                    ? content.apply(pager.read(decision.response()))
                                    : instead.apply(decision)))
                    .repeat(() -> pager.next != null);
        });
    }

    private @Nullable Turn take() throws Exception {
        Callable<@Nullable Turn> pending = requireNonNull(next);
        next = null;
        return pending.call();
    }

    private Page read(ApiResponse response) {
        ApiRequest request = response.request();
        Settings paging = Conventions.apply(request.plan(), request.settings());
        Page page = new Page(response, paging);
        origin = Urls.origin(URI.create(request.plan().baseUrls().resolve(request.settings())));
        pages++;
        try {
            Turn turn = turnAfter(page, paging);
            next = turn == null ? null : () -> turn;
        } catch (OpenApiClientException failure) {
            // The items of this page are good, so the error waits until more are wanted.
            next = () -> {
                throw failure;
            };
        }
        return page;
    }

    private @Nullable Turn turnAfter(Page page, Settings paging) {
        JsonNode more = page.value(Setting.PAGING_HAS_MORE);
        if (!more.isMissingNode() && !Json.isTrue(more)) {
            return null;
        }
        ApiRequest request = page.response().request();
        String cursor = paging.find(Setting.PAGING_CURSOR_PARAM);
        if (cursor != null) {
            if (paging.find(Setting.PAGING_NEXT_CURSOR) == null) {
                throw new ConfigurationException(
                        Setting.PAGING_NEXT_CURSOR.name(),
                        "it is not set.",
                        "Say where a page has the next cursor, as in /next.");
            }
            seen.add(Json.text(Turn.valueIn(request, cursor), ""));
            JsonNode value = page.value(Setting.PAGING_NEXT_CURSOR);
            return Json.text(value, "").isEmpty()
                    ? null
                    : fresh(Json.text(value, ""), "cursor", new Turn(null, cursor, value));
        }
        if (paging.find(Setting.PAGING_OFFSET_PARAM) != null || paging.find(Setting.PAGING_PAGE_PARAM) != null) {
            return counted(page, paging);
        }
        String link = paging.find(Setting.PAGING_NEXT_URL) != null
                ? Json.text(page.value(Setting.PAGING_NEXT_URL))
                : page.nextLink();
        return link == null || link.isBlank() ? null : linked(request.uri(), link.strip());
    }

    private Turn linked(URI from, String link) {
        URI url;
        try {
            url = Urls.resolve(from, link);
        } catch (IllegalArgumentException invalid) {
            throw new OpenApiClientException("the link to the next page is no URL.");
        }
        if (!Urls.origin(url).equals(origin)) {
            throw new OpenApiClientException("the next page is on another origin, " + Urls.origin(url)
                    + ", and is not fetched. If the API lives there, set 'base-url' to it.");
        }
        seen.add(from.toString());
        return fresh(url.toString(), "link", new Turn(url, null, Json.MISSING));
    }

    private @Nullable Turn counted(Page page, Settings paging) {
        JsonNode items = page.list();
        if (items.isEmpty()) {
            return null;
        }
        if (items.equals(previousItems) && items.valueStream().allMatch(JsonNode::isObject)) {
            throw new OpenApiClientException("page " + pages
                    + " repeats the one before it, so the server ignores the paging parameter. Check 'paging'.");
        }
        previousItems = items;
        ApiRequest request = page.response().request();
        String offset = paging.find(Setting.PAGING_OFFSET_PARAM);
        String input = offset != null ? offset : paging.get(Setting.PAGING_PAGE_PARAM);
        long first = offset != null
                ? 0
                : paging.find(Setting.PAGING_FIRST_PAGE) != null
                        ? paging.get(Setting.PAGING_FIRST_PAGE)
                        : Turn.defaultOf(request.plan(), input).asLong(paging.get(Setting.PAGING_FIRST_PAGE));
        long current = Turn.valueIn(request, input).asLong(first);
        itemsSeen += items.size();
        long following = offset != null ? current + items.size() : current + 1;
        boolean ended = (offset != null ? following : itemsSeen)
                        >= page.value(Setting.PAGING_TOTAL).asLong(Long.MAX_VALUE)
                || (offset != null ? pages : following - first)
                        >= page.value(Setting.PAGING_TOTAL_PAGES).asLong(Long.MAX_VALUE);
        return ended ? null : new Turn(null, input, LongNode.valueOf(following));
    }

    private Turn fresh(String key, String what, Turn turn) {
        if (!seen.add(key)) {
            throw new OpenApiClientException(
                    "page " + pages + " gives a " + what + " that was used before, so the pages would never end.");
        }
        return turn;
    }
}
