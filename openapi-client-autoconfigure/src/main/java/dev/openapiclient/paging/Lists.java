package dev.openapiclient.paging;

import dev.openapiclient.operation.Plan;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells the list of a page's items from the lists that stand beside it. */
final class Lists {
    private Lists() {}

    /**
     * The lists that may be the items: one if that can be told, and none if the page has no list of items.
     *
     * @param subject the words that the operation's path and name end with
     */
    static List<Member> likely(List<Member> members, Set<String> subject) {
        List<Member> places = members.stream()
                .filter(each -> !each.isHeader() && !isInSide(each, subject))
                .toList();
        List<Member> found = shallowest(places, subject);
        if (!found.isEmpty() || places.stream().anyMatch(each -> isMapOfItems(each, subject))) {
            return found;
        }
        // An operation that has no other list may well be the one that lists filters or errors.
        List<Member> sides = places.stream()
                .filter(each -> (each.depth() == 0 || (each.depth() == 1 && Word.ITEMS.is(each.parentWord())))
                        && each.isList()
                        && !each.word().matches("links?"))
                .filter(each -> each.declared() || !each.word().matches(".*(error|warning|unreachable).*"))
                .toList();
        return sides.size() == 1 ? sides : List.of();
    }

    /** The words that name what an operation lists. */
    static Set<String> subject(Plan plan) {
        String[] segments = plan.path()
                .path()
                .replaceAll("\\{[^}]*}|\\.\\w+$|[#?].*", "")
                .replaceFirst("[/:.](get|list|search|query)/?$", "")
                .split("[/:]+");
        String last = segments.length == 0 ? "" : Word.of(segments[segments.length - 1]);
        String named = Word.of(plan.id().replaceFirst(".*\\.", ""))
                .replaceFirst("^(list|describe|get|search|find|query)(all)?", "");
        return Stream.of(last, named).filter(word -> !word.isEmpty()).collect(Collectors.toSet());
    }

    private static List<Member> shallowest(List<Member> places, Set<String> subject) {
        List<Member> lists = places.stream()
                .filter(each -> each.isList() && !isSide(each, subject))
                .toList();
        for (int depth : lists.stream().map(Member::depth).distinct().toList()) {
            List<Member> level =
                    lists.stream().filter(each -> each.depth() == depth).toList();
            List<Member> best = narrow(level, places, subject);
            boolean overshadowed = best.stream().noneMatch(each -> isNamed(each, subject) || each.holdsObjects())
                    && places.stream()
                            .anyMatch(each -> each.depth() == depth
                                    && ((each.isObject() && isNamed(each, subject)) || isDeclaredMap(each)));
            if (!overshadowed) {
                return best.stream()
                        .filter(each -> depth == 0 || isNamed(each, subject) || isWrapped(each, places))
                        .toList();
            }
        }
        return List.of();
    }

    private static List<Member> narrow(List<Member> lists, List<Member> members, Set<String> subject) {
        List<Predicate<Member>> preferences = List.of(
                // A document may be wrong about the name, so what only it has gives way to what only the page has.
                each -> !each.value().isMissingNode()
                        || lists.stream().noneMatch(other -> !other.declared() && other.hasValue()),
                Member::declared,
                each -> Word.ITEMS.is(each.word()) && each.holdsObjects(),
                each -> isSubject(each, subject),
                each -> Word.ITEMS.is(each.word()),
                each -> each.word().matches("items|data|value|results|records"),
                each -> members.stream().anyMatch(other -> other.word().equals("total" + each.word())),
                each -> each.holdsObjects()
                        || (!each.declared() && !each.hasValue())
                        || lists.stream().noneMatch(Member::holdsObjects),
                each -> !Word.REMARKS.is(each.word()),
                each -> each.word().matches(".+(items|results|records)"),
                each -> subject.stream().anyMatch(word -> each.word().startsWith(Names.singular(word))));
        List<Member> left = lists;
        for (Predicate<Member> preference : preferences) {
            List<Member> preferred = left.stream().filter(preference).toList();
            left = preferred.isEmpty() ? left : preferred;
        }
        return left;
    }

    /** Whether each object around the list is there to hold it, and is no item with a list of its own. */
    private static boolean isWrapped(Member list, List<Member> places) {
        Member parent = list.parent();
        return parent == null
                || (places.stream().filter(each -> each.parent() == parent).noneMatch(each -> each.word()
                                .equals("id"))
                        && isWrapped(parent, places));
    }

    private static boolean isMapOfItems(Member member, Set<String> subject) {
        return isDeclaredMap(member) || (member.isObject() && isNamed(member, subject));
    }

    private static boolean isDeclaredMap(Member member) {
        return member.isObject()
                && member.schema().keyword("additionalProperties").isObject()
                && member.schema().property("").is("object")
                && !Word.SIDE.is(member.word())
                && !Word.ENVELOPE.is(member.word());
    }

    private static boolean isNamed(Member member, Set<String> subject) {
        return Word.ITEMS.is(member.word()) || isSubject(member, subject);
    }

    private static boolean isSubject(Member member, Set<String> subject) {
        return subject.stream().anyMatch(word -> Names.singular(word).equals(Names.singular(member.word())));
    }

    private static boolean isSide(Member member, Set<String> subject) {
        return (Word.SIDE.is(member.word()) || Word.ONWARD.is(member.word()) || Word.AFTER.is(member.word()))
                && !subject.contains(member.word());
    }

    /** Whether it is part of a side object, of the paging envelope, or of one entry of a map. */
    private static boolean isInSide(Member member, Set<String> subject) {
        Member parent = member.parent();
        return parent != null
                && (isSide(parent, subject)
                        || (Word.ENVELOPE.is(parent.word()) && !isNamed(member, subject))
                        || (!member.declared() && isDeclaredMap(parent))
                        || isInSide(parent, subject));
    }
}
