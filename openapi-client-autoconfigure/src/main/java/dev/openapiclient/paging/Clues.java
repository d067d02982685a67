package dev.openapiclient.paging;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.operation.Location;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What the members of a page say about the next one, by convention. The page may be only a schema. */
final class Clues {
    private static final Set<String> IDS = Set.of("id", "uuid", "uid", "sid", "gid");

    private final Rules rules;
    private final @Nullable Pointer items;
    private final List<Member> all;
    /** Those that are about the items, and not about another list of the page. */
    private final List<Member> members;

    Clues(Rules rules, List<Member> all, @Nullable Pointer items) {
        this.rules = rules;
        this.items = items;
        this.all = all;
        this.members = all.stream().filter(each -> !belongsElsewhere(each)).toList();
    }

    /** The ways by URL, the likeliest first. */
    List<Way> urls() {
        return rules.isDenied(Setting.PAGING_NEXT_URL)
                ? List.of()
                : members.stream()
                        .filter(this::isUrl)
                        .sorted(Comparator.comparing(each -> each.word().endsWith("path")))
                        .map(each -> Way.url(each.pointer()))
                        .toList();
    }

    /** The ways by a cursor that the page gives as such, the likeliest first. */
    List<Way> cursors() {
        List<Way> ways = cursors(rules.inputs());
        // Where two markers name a position together, as a key and its version do, either alone would skip items.
        long markers = ways.stream()
                .filter(way -> requireNonNull(way.pointer()).word().matches("next\\w+marker"))
                .map(way -> requireNonNull(way.input()).word())
                .distinct()
                .count();
        return markers > 1 ? List.of() : ways;
    }

    /** The ways by which an input that is stated can get its cursor. */
    List<Way> cursorsFor(Input input) {
        List<Way> named = cursors(List.of(input));
        return !named.isEmpty()
                ? named
                : onward().stream()
                        .filter(each -> !isUrl(each) && !each.isFlag() && !isEnvelope(each))
                        .map(each -> Way.cursor(input, each.pointer()))
                        .toList();
    }

    /** The input that takes the cursor at a pointer that is stated; null if none or several could. */
    @Nullable
    Input inputFor(Pointer cursor) {
        return rules.inputs().stream()
                .filter(input ->
                        isNamedAfter(cursor.word(), input) || cursor.word().equals(input.word()))
                .findFirst()
                .orElseGet(this::anyCursorInput);
    }

    /** The way by the id of the last item, or of the first for an input that walks backwards; null if it has none. */
    @Nullable
    Way byId(Input input, Schema itemSchema, JsonNode item) {
        if (items == null || rules.isDenied(Setting.PAGING_NEXT_CURSOR)) {
            return null;
        }
        String list = items.steps().stream().map(Json::step).collect(Collectors.joining());
        return Stream.concat(item.propertyNames().stream(), itemSchema.memberNames().stream())
                .filter(name -> IDS.contains(Word.of(name)))
                .min(Comparator.comparing(name -> !Word.of(name).equals("id")))
                .map(name -> Way.cursor(input, list + (Word.BEFORE.is(input.word()) ? "/0" : "/-1") + Json.step(name)))
                .orElse(null);
    }

    /** The ways by offset or page number, the likeliest first. */
    List<Way> counts() {
        boolean byPages = totalPages() != null;
        return rules.inputs().stream()
                .filter(input -> input.isOffset() || input.isPageNumber())
                .sorted(Comparator.<Input, Boolean>comparing(input -> Word.START.is(input.word()))
                        .thenComparing(input -> echo(input) == null)
                        .thenComparing(input -> input.isPageNumber() != byPages))
                .map(input -> Way.counted(input, input.isPageNumber()))
                .toList();
    }

    /** The members that lead on, whether or not the operation has an input for them. */
    List<Member> onward() {
        return members.stream()
                .filter(each -> isUrl(each)
                        ? !rules.isDenied(Setting.PAGING_NEXT_URL)
                        : !rules.isDenied(Setting.PAGING_NEXT_CURSOR) && isOnward(each))
                .toList();
    }

    /** The flag that says whether there is more, or whether this page is the last. */
    @Nullable
    Member flag() {
        return near(Setting.PAGING_HAS_MORE, each -> {
            boolean readable = Json.isAbsent(each.value())
                    ? !each.isList() && !each.isObject()
                    : Values.flag(each.value()) != null;
            return Word.MORE.is(each.word())
                    ? readable
                    : each.isFlag() && (Word.LAST.is(each.word()) || Word.NEXT.is(each.word()));
        });
    }

    @Nullable
    Member total() {
        String own = items == null ? "" : items.word();
        return near(
                Setting.PAGING_TOTAL,
                each -> each.isCount()
                        && !each.parentWord().equals("pages")
                        && (Word.TOTAL.is(each.word())
                                || (!own.isEmpty()
                                        && each.word()
                                                .matches("total(rows|num|numberof)?(" + own + "|" + Names.singular(own)
                                                        + "count)"))));
    }

    /** A number that is the total, or else only the size of this page. */
    @Nullable
    Member count() {
        boolean paged = rules.inputs().stream().anyMatch(Input::isForPaging);
        String own = items == null ? "" : items.word();
        return near(
                Setting.PAGING_TOTAL,
                each -> each.isCount()
                        && (Word.COUNT.is(each.word())
                                || Set.of("num" + own, Names.singular(own) + "count")
                                        .contains(each.word()))
                        && (paged || each.word().equals("count"))
                        && rules.inputs().stream()
                                .noneMatch(input -> input.word().equals(each.word())));
    }

    @Nullable
    Member totalPages() {
        return near(
                Setting.PAGING_TOTAL_PAGES,
                each -> each.isCount()
                        && (Word.TOTAL_PAGES.is(each.word())
                                || (each.parentWord().equals("pages") && Word.TOTAL.is(each.word()))));
    }

    /** The size that the page says a full one has. */
    @Nullable
    Member size() {
        return near(
                Setting.PAGING_LIMIT_PARAM,
                each -> each.isCount()
                        && Word.SIZE.is(each.word())
                        && !each.word().matches("size|rows"));
    }

    /** The member in which the page says its own offset or number. */
    @Nullable
    Member echo(Input input) {
        return input.isPageNumber()
                ? pageNumber()
                : near(
                        Setting.PAGING_OFFSET_PARAM,
                        each -> each.isCount() && each.word().equals(input.word()));
    }

    @Nullable
    Member pageNumber() {
        return near(
                Setting.PAGING_PAGE_PARAM,
                each -> each.isCount()
                        && (Word.PAGE.is(each.word()) || each.word().equals("number")));
    }

    private List<Way> cursors(List<Input> inputs) {
        if (rules.isDenied(Setting.PAGING_NEXT_CURSOR)) {
            return List.of();
        }
        List<Member> givers = members.stream()
                .filter(each -> !each.isFlag() && !isUrl(each) && !isEnvelope(each))
                .toList();
        List<Way> ways = new ArrayList<>();
        pair(givers, inputs, (member, input) -> isNamedAfter(wordOf(member), input), ways);
        Input any = anyCursorInput();
        if (ways.isEmpty() && any != null && inputs.contains(any)) {
            pair(givers, List.of(any), (member, input) -> givesAnyCursor(member), ways);
        }
        List<Input> paging = rules.inputs().stream().filter(Input::isForPaging).toList();
        if (ways.isEmpty() && paging.size() == 1 && inputs.containsAll(paging)) {
            pair(givers, paging, (member, input) -> member.word().equals("next") && isNumber(member), ways);
        }
        // Beside a member that says "next", one that is named as the input only repeats what was sent.
        if (ways.isEmpty()) {
            pair(givers, inputs, this::isSameCursor, ways);
        }
        return ways;
    }

    private static void pair(List<Member> givers, List<Input> inputs, BiPredicate<Member, Input> fits, List<Way> ways) {
        for (Member member : givers) {
            inputs.stream()
                    .filter(input -> !input.schema().is("boolean") && fits.test(member, input))
                    .min(Comparator.comparing(input -> !input.isCursor()))
                    .ifPresent(input -> ways.add(Way.cursor(input, member.pointer())));
        }
    }

    /** Whether the word says that it gives this input its next value, as next_marker does for marker. */
    private static boolean isNamedAfter(String word, Input input) {
        String rest = Word.afterNext(word);
        String name = input.word();
        if (word.startsWith("lastevaluated")) {
            return name.equals("exclusivestart" + word.substring("lastevaluated".length()));
        }
        if (rest.equals("token") && name.equals("token")) {
            // That may be the name of a credential.
            return input.parameter() == null
                    || (input.parameter().in() == Location.QUERY
                            && !input.parameter().required());
        }
        return word.equals("next")
                ? name.equals("next")
                : Word.POSITION.is(rest)
                        && (name.equals(rest)
                                || name.equals(word)
                                || name.equals("start" + rest)
                                || rest.equals("page" + name)
                                || (Word.PAGE.is(rest) && input.isPageNumber()));
    }

    private boolean isSameCursor(Member member, Input input) {
        if (member.word().equals("lastid") && Word.AFTER.is(input.word())) {
            return input.isCursor() && flag() != null;
        }
        if (!member.word().equals(input.word())) {
            return false;
        }
        // An offset that is no number is a cursor.
        boolean opaque = Json.isAbsent(member.value())
                ? member.schema().is("string") && member.description().matches("(?s).*\\b(next|subsequent)\\b.*")
                : member.value().isString() && !member.isCount();
        return input.isCursor()
                || (Word.LOOSE.is(input.word())
                        && !input.isNumber()
                        && opaque
                        && isNear(member)
                        && (!input.word().matches("start|from|token")
                                || member.description().contains("next")));
    }

    private static boolean givesAnyCursor(Member member) {
        String word = wordOf(member);

        return Word.ONWARD.is(word)
                || Word.CURSOR.is(Word.afterNext(word))
                || Word.AFTER.is(Word.afterNext(word))
                || word.matches("next(token|key|id)")
                || (Word.NEXT.is(word) && !isNumber(member));
    }

    private static boolean isNumber(Member member) {
        return Json.isAbsent(member.value())
                ? member.schema().is("integer")
                : member.value().isNumber();
    }

    /** The one input that takes cursors; null if there are none or several. */
    private @Nullable Input anyCursorInput() {
        for (Word kind : List.of(Word.CURSOR, Word.AFTER)) {
            List<Input> found = rules.inputs().stream()
                    .filter(input -> input.isCursor() && kind.is(input.word()))
                    .toList();
            if (!found.isEmpty()) {
                return found.stream().map(Input::word).distinct().count() == 1 ? found.get(0) : null;
            }
        }
        return null;
    }

    /** Its word, with the "next" of the object that it is in. */
    private static String wordOf(Member member) {
        return Word.NEXT.is(member.parentWord()) && !member.word().startsWith("next")
                ? "next" + member.word()
                : member.word();
    }

    private boolean isOnward(Member member) {
        return !member.isFlag()
                && (Word.ONWARD.is(member.word())
                        || Word.NEXT.is(member.word())
                        || Word.POSITION.is(Word.afterNext(member.word()))
                        || (member.word().equals("after") && Word.ENVELOPE.is(member.parentWord()))
                        || (member.word().equals("cursor") && !member.isObject()));
    }

    private boolean isEnvelope(Member member) {
        return member.isObject()
                && Word.ENVELOPE.is(member.word())
                && all.stream()
                        .anyMatch(each -> each.parent() == member
                                && (Word.URL.is(each.word())
                                        || Word.AFTER.is(each.word())
                                        || Word.isAboutPaging(each.word())));
    }

    private boolean isUrl(Member member) {
        if (member.isFlag() || member.isList() || member.isObject() || isNumber(member)) {
            return false;
        }
        if (Word.NEXT_URL.is(member.word()) || (Word.URL.is(member.word()) && Word.NEXT.is(member.parentWord()))) {
            return true;
        }
        if (!Word.NEXT.is(member.word())) {
            return false;
        }
        if (member.hasValue()) {
            return Values.isUrl(member.value())
                    || (Json.text(member.value(), "").startsWith("/") && anyCursorInput() == null);
        }
        String said = member.schema().format() + " " + member.description() + " " + member.parentWord() + " "
                + member.schema().keyword("example");
        return said.matches("(?s).*(\\b(ur[il]s?|links?|href)\\b|https?:).*")
                || (member.schema().is("string")
                        && anyCursorInput() == null
                        && !said.matches("(?s).*(cursor|token).*")
                        && rules.inputs().stream().noneMatch(input -> isNamedAfter(member.word(), input)));
    }

    /** The first that fits and stands near the items, one that the page has before one that is only declared. */
    private @Nullable Member near(Setting<String> setting, Predicate<Member> fits) {
        return rules.isDenied(setting)
                ? null
                : members.stream()
                        .filter(each -> fits.test(each) && isNear(each) && !Word.NEXT.is(each.parentWord()))
                        .min(Comparator.comparing(each -> Json.isAbsent(each.value())))
                        .orElse(null);
    }

    /** Whether each object around it holds the items too, or is a paging envelope. */
    private boolean isNear(Member member) {
        Member parent = member.parent();
        if (parent == null || holdsItems(parent)) {
            return true;
        }
        boolean envelope = Word.ENVELOPE.is(parent.word())
                || (!parent.word().matches(".*(rate|quota|usage).*")
                        && all.stream()
                                .anyMatch(each -> each.parent() == parent
                                        && (Word.OFFSET.is(each.word()) || Word.PAGE.is(each.word()))));
        return envelope && isNear(parent);
    }

    /** Whether an object around it is a thing or a collection of its own. */
    private boolean belongsElsewhere(Member member) {
        Member parent = member.parent();
        if (parent == null || holdsItems(parent)) {
            return false;
        }
        return belongsElsewhere(parent)
                || (!Word.ENVELOPE.is(parent.word())
                        && items != null
                        && all.stream()
                                .anyMatch(each -> each.parent() == parent
                                        && (each.word().equals("id")
                                                || (each.isList() && !Word.SIDE.is(each.word())))));
    }

    private boolean holdsItems(Member object) {
        return items != null
                && (items.steps().stream().map(Json::step).collect(Collectors.joining()) + "/")
                        .startsWith(object.pointer() + "/");
    }
}
