package dev.openapiclient.paging;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.response.Items;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

/** Says how an operation pages before any page is there, from its document and the settings. */
@Internal
public final class Conventions {
    private static final Set<Setting<?>> LIMITS = Set.of(Setting.PAGING_LINK_ORIGINS, Setting.PAGING_MAX_EMPTY_PAGES);

    private Conventions() {}

    /** How the operation will be paged. Where the settings are wrong the way is unknown, and a walk says why. */
    public static Description describe(Plan plan, Settings settings) {
        Rules rules = new Rules(plan, settings);
        Schema page = pageSchema(plan);
        boolean parameters = rules.inputs().stream().anyMatch(Input::isForPaging);
        Map<String, String> said = new LinkedHashMap<>();
        try {
            List<Member> members = members(plan, page);
            Pointer items = items(rules, page, members);
            Schema item = items == null ? page.schemas.any() : items.itemSchema(page);
            Clues clues = new Clues(rules, members, items);
            Way way = way(rules, clues, item, items != null || parameters);
            if (items != null) {
                said.put("items", items.toString());
            }
            if (way != null) {
                said.putAll(way.settings());
                addGauges(rules, clues, way, said);
            }
            return new Description(
                    way == null ? Description.Kind.UNKNOWN : way.kind(),
                    rules.source(),
                    Collections.unmodifiableMap(said),
                    parameters,
                    item);
        } catch (ConfigurationException wrong) {
            return new Description(Description.Kind.UNKNOWN, rules.source(), Map.of(), parameters, page.schemas.any());
        }
    }

    /** Whether the settings, an extension, a {@code Link} header or a page token say that the operation has pages. */
    public static boolean hasPages(Plan plan, Settings settings) {
        Rules rules = new Rules(plan, settings);
        return rules.settings.keys().stream()
                        .anyMatch(setting -> setting.name().startsWith("paging.") && !LIMITS.contains(setting))
                || rules.takesPageToken()
                || declaresLinks(plan);
    }

    /** Whether the response is one object around a list, and the way to the next is worked out. */
    public static boolean wrapsPages(Plan plan, Settings settings) {
        Description description = describe(plan, settings);
        return description.isPaged()
                && description.settings().containsKey("items")
                && pageSchema(plan).is("object")
                && plan.responses().successes().stream()
                        .flatMap(response -> response.contents().stream())
                        .noneMatch(content -> Items.isSequence(content.type()));
    }

    /** The top-level members of a page that the settings, an extension or a standard name as leading to the next. */
    public static List<String> onwardMembers(Plan plan, Settings settings) {
        Rules rules = new Rules(plan, settings);
        Map<String, String> said = rules.statesWay() || rules.takesPageToken()
                ? describe(plan, settings).settings()
                : Map.of();
        return Stream.concat(
                        Stream.of("@odata.nextLink"),
                        Stream.of(Setting.PAGING_NEXT_CURSOR, Setting.PAGING_NEXT_URL)
                                .filter(setting -> said.containsKey(Rules.key(setting)))
                                .map(setting ->
                                        new Pointer(setting, requireNonNull(said.get(Rules.key(setting)))).steps())
                                .filter(steps -> steps.size() == 1)
                                .map(steps -> steps.get(0)))
                .toList();
    }

    /**
     * Marks a made-up page as the last, by a {@code Link} header, since its totals and cursors mean nothing. It does
     * not where one of them was changed on purpose, or the way to the next page is stated.
     */
    public static void markLast(Plan plan, Settings settings, JsonNode made, JsonNode changed, HttpHeaders headers) {
        Rules rules = new Rules(plan, settings);
        List<JsonNode> signs = signs(rules, made);
        if (!rules.statesWay()
                && !headers.containsHeader(HttpHeaders.LINK)
                && signs.equals(signs(rules, changed))
                && (!signs.isEmpty() || rules.inputs().stream().anyMatch(Input::isForPaging))) {
            headers.set(HttpHeaders.LINK, "<>; rel=last");
        }
    }

    /** The schema of the items of a page, as far as it can be told without one. */
    public static Schema itemSchema(Plan plan, Settings settings, Schema page) {
        Pointer items = items(new Rules(plan, settings), page, members(plan, page));
        return items == null ? page.schemas.any() : items.itemSchema(page);
    }

    static boolean declaresLinks(Plan plan) {
        return plan.responses().successes().stream()
                .anyMatch(response -> response.node().path("headers").propertyNames().stream()
                        .anyMatch(HttpHeaders.LINK::equalsIgnoreCase));
    }

    private static List<JsonNode> signs(Rules rules, JsonNode body) {
        return Member.all(pageSchema(rules.plan), body, Json.MISSING, HttpHeaders.EMPTY).stream()
                .filter(each -> !each.value().isMissingNode() && !each.isList())
                .filter(each -> Word.isAboutPaging(each.word()) || Word.AFTER.is(each.word()))
                .map(Member::value)
                .toList();
    }

    private static @Nullable Way way(Rules rules, Clues clues, Schema item, boolean lists) {
        if (rules.statesWay()) {
            Way stated = Ways.stated(rules);
            return stated != null ? stated : completed(rules, clues, item);
        }
        if (!lists) {
            return null;
        }
        Optional<Way> cursor = clues.cursors().stream().findFirst();
        Optional<Way> url = declaresLinks(rules.plan) && !rules.isDenied(Setting.PAGING_NEXT_URL)
                ? Optional.of(Way.LINK_HEADER)
                : clues.urls().stream().findFirst();
        boolean gauged = Stream.of(clues.flag(), clues.total(), clues.count(), clues.totalPages())
                .anyMatch(Objects::nonNull);
        Optional<Way> counted = clues.counts().stream().filter(way -> gauged).findFirst();
        Optional<Way> linked = url.map(way -> Ways.losesBody(way, rules.plan) ? counted.orElse(way) : way);
        return (cursor.isPresent() && Ways.prefers(cursor.get(), rules.plan) ? cursor : linked.or(() -> cursor))
                .or(() -> rules.inputs().stream()
                        .filter(input -> clues.flag() != null && Word.AFTER.is(input.word()) && input.isCursor())
                        .findFirst()
                        .map(input -> clues.byId(input, item, Json.MISSING)))
                .or(() -> counted)
                .orElse(null);
    }

    private static @Nullable Way completed(Rules rules, Clues clues, Schema item) {
        Input input = rules.input(Setting.PAGING_CURSOR_PARAM);
        if (input != null) {
            return clues.cursorsFor(input).stream()
                    .findFirst()
                    .orElseGet(() -> Word.AFTER.is(input.word()) ? clues.byId(input, item, Json.MISSING) : null);
        }
        Pointer pointer = requireNonNull(rules.pointer(Setting.PAGING_NEXT_CURSOR));
        Input taker = clues.inputFor(pointer);
        return taker == null ? null : Way.cursor(taker, pointer.toString());
    }

    private static void addGauges(Rules rules, Clues clues, Way way, Map<String, String> said) {
        Map<Setting<String>, Optional<String>> usual = new LinkedHashMap<>();
        usual.put(Setting.PAGING_HAS_MORE, Optional.ofNullable(clues.flag()).map(Gauge::setting));
        if (way.isCounted()) {
            usual.put(
                    Setting.PAGING_TOTAL,
                    Optional.ofNullable(clues.total())
                            .or(() -> Optional.ofNullable(clues.count()))
                            .map(Member::pointer));
            usual.put(
                    Setting.PAGING_TOTAL_PAGES,
                    Optional.ofNullable(clues.totalPages()).map(Member::pointer));
            usual.put(Setting.PAGING_LIMIT_PARAM, Optional.empty());
        }
        usual.forEach((setting, found) -> Optional.ofNullable(rules.stated(setting))
                .or(() -> found)
                .ifPresent(value -> said.put(Rules.key(setting), value)));
    }

    private static @Nullable Pointer items(Rules rules, Schema page, List<Member> members) {
        Pointer stated = rules.pointer(Setting.PAGING_ITEMS);
        if (stated != null && (rules.isOwn(Setting.PAGING_ITEMS) || !(page.is("array") || stated.isRuledOut(page)))) {
            return stated;
        }
        List<Member> likely = Lists.likely(members, rules.subject());
        return page.is("array") || likely.size() == 1
                ? new Pointer(
                        Setting.PAGING_ITEMS,
                        page.is("array") ? "" : likely.get(0).pointer())
                : stated;
    }

    private static List<Member> members(Plan plan, Schema page) {
        JsonNode headers = plan.responses().successes().stream()
                .map(response -> response.node().path("headers"))
                .findFirst()
                .orElse(Json.MISSING);
        return Member.all(page, Json.MISSING, headers, HttpHeaders.EMPTY);
    }

    private static Schema pageSchema(Plan plan) {
        return plan.responses().successes().stream()
                .flatMap(response -> response.contents().stream())
                .map(Content::schema)
                .findFirst()
                .orElseGet(plan.catalog().schemas()::any);
    }
}
