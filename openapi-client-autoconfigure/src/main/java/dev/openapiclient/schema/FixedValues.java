package dev.openapiclient.schema;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Finds the values to which the branches of a union fix a member, by {@code const} or {@code enum}. */
final class FixedValues {
    private static final int DEEPEST = 4;

    private FixedValues() {}

    /** The values that the branch allows for the member, by their text; empty if it allows any. */
    static Map<String, JsonNode> of(Schema branch, String property) {
        return branch.roots.isEmpty() ? Map.of() : of(alone(branch), property, 0);
    }

    /** The member whose fixed values tell the most branches apart; null if none serves as a tag. */
    static @Nullable String implied(List<Schema> branches) {
        Set<String> names = new LinkedHashSet<>();
        branches.forEach(branch -> names.addAll(alone(branch).memberNames()));
        String best = null;
        long most = 0;
        for (String name : names) {
            List<Set<String>> fixed =
                    branches.stream().map(branch -> of(branch, name).keySet()).toList();
            long single =
                    fixed.stream().filter(each -> each.size() == 1).distinct().count();
            boolean disjoint = fixed.stream().noneMatch(Set::isEmpty)
                    && fixed.stream().flatMap(Set::stream).distinct().count()
                            == fixed.stream().mapToInt(Set::size).sum();
            long told = disjoint ? fixed.size() : single;
            if (told > 1 && told > most) {
                best = name;
                most = told;
            }
        }
        return best;
    }

    private static Schema alone(Schema branch) {
        return branch.schemas.unnamed(branch.roots.get(0));
    }

    private static Map<String, JsonNode> of(Schema schema, String property, int depth) {
        Map<String, JsonNode> values = new LinkedHashMap<>();
        Schema member = schema.properties().get(property);
        if (member != null) {
            // A parent may list the tags of all its subtypes, and each subtype its own.
            Stream.concat(
                            member.nonNull().all("const").map(List::of),
                            member.nonNull().all("enum").map(list -> list.valueStream()
                                    .toList()))
                    .filter(list -> !list.isEmpty())
                    .min(Comparator.comparingInt(List::size))
                    .orElse(List.of())
                    .stream()
                    .filter(value -> Tags.text(value) != null)
                    .forEach(value -> values.put(Tags.text(value), value));
        }
        if (values.isEmpty() && depth < DEEPEST) {
            for (Schema inner : schema.alternatives()) {
                if (inner.admits("object")) {
                    Map<String, JsonNode> own = of(inner, property, depth + 1);
                    if (own.isEmpty()) {
                        return Map.of();
                    }
                    values.putAll(own);
                }
            }
        }
        return values;
    }
}
