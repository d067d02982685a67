package dev.openapiclient.schema;

import dev.openapiclient.support.Json;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Tells which of several schemas a value is of: by its tag, or else by which is nearest. */
final class Choice {
    private static final int DEEPEST = 8;

    private Choice() {}

    static Schema of(Schema schema, JsonNode value) {
        Schema current = schema;
        for (int depth = 0; depth < DEEPEST; depth++) {
            Schema next = step(current, value);
            if (next == null) {
                break;
            }
            current = next;
        }
        return current;
    }

    /** Whether the choice for an object with this member is the same whatever else the object holds. */
    static boolean restsOn(Schema schema, String property, String tag) {
        JsonNode probe = Json.NODES.objectNode().put(property, tag);
        Schema current = schema;
        for (int depth = 0; current != null && depth < DEEPEST; depth++) {
            Tags tags = current.tags();
            boolean sure = current.nonNull() != current
                    || (tags == null
                            ? current.alternatives().isEmpty()
                            : tags.property().equals(property)
                                    && (tags.named(tag).size() == 1
                                            || (tags.named(tag).isEmpty()
                                                    && current.alternatives().isEmpty())));
            if (!sure) {
                return false;
            }
            current = step(current, probe);
        }
        return current == null;
    }

    /** @param chosen where the choice ended */
    static @Nullable String unknownTag(Schema chosen, JsonNode value) {
        Tags tags = chosen.tags();
        String tag = tags == null ? null : tags.tagIn(value);
        // A branch that was chosen by its tag still has its union's or its parent's discriminator.
        boolean settled = chosen.alternatives().isEmpty() && chosen.isBranch();
        return tags == null || tag == null || settled || !tags.named(tag).isEmpty() ? null : tag;
    }

    private static @Nullable Schema step(Schema schema, JsonNode value) {
        if (!value.isNull() && schema.nonNull() != schema) {
            return schema.nonNull();
        }
        Tags tags = value.isObject() ? schema.tags() : null;
        if (tags == null) {
            return nearest(schema.alternatives(), value);
        }
        String tag = tags.tagIn(value);
        List<Schema> named = tags.named(tag);
        if (schema.alternatives().isEmpty()) {
            Schema subtype = named.size() == 1 ? named.get(0) : nearest(named, value);
            return subtype == null || schema.includes(subtype.roots.get(0)) ? null : subtype;
        }
        if (named.isEmpty() && tag == null) {
            return onlyTheTagCouldTell(schema.alternatives(), value) ? null : nearest(schema.alternatives(), value);
        }
        return named.size() == 1 ? named.get(0) : nearest(named.isEmpty() ? tags.open() : named, value);
    }

    /** Whether an object that lacks its tag satisfies no branch, and comes equally near to several. */
    private static boolean onlyTheTagCouldTell(List<Schema> branches, JsonNode value) {
        List<Fit> fits = branches.stream()
                .filter(each -> each.admits("object"))
                .map(each -> fit(each, value))
                .filter(Fit::possible)
                .toList();
        long best = fits.stream().mapToLong(Fit::score).max().orElse(0);
        return fits.stream().noneMatch(Fit::valid)
                && fits.stream().filter(each -> each.score() == best).count() > 1;
    }

    /** Open objects satisfy several branches and a server's may satisfy none, so the best fit is meant. */
    private static @Nullable Schema nearest(List<Schema> branches, JsonNode value) {
        String type = Coercion.typeOf(value);
        List<Schema> possible = branches.stream()
                .filter(each -> value.isNull() || each.admits(type))
                .toList();
        if (!value.isObject()) {
            // A branch with members and no type accepts a string too, but is not what a string means.
            return possible.stream()
                    .sorted(Comparator.comparing(each -> each.is("object")))
                    .filter(each -> isValid(each, value))
                    .findFirst()
                    .orElse(possible.size() == 1 && !value.isNull() ? possible.get(0) : null);
        }
        return possible.stream()
                .map(each -> fit(each, value))
                .filter(Fit::possible)
                .max(Comparator.comparingLong(Fit::score).thenComparing(Fit::valid))
                .map(Fit::branch)
                .orElse(null);
    }

    private record Fit(Schema branch, boolean possible, long score, boolean valid) {}

    private static Fit fit(Schema branch, JsonNode value) {
        Set<String> declared = branch.memberNames();
        List<String> shared =
                value.propertyNames().stream().filter(declared::contains).toList();
        if (isValid(branch, value)) {
            boolean map = declared.isEmpty()
                    || branch.keyword("additionalProperties").isObject()
                    || branch.keyword("patternProperties").isObject();
            return new Fit(branch, !shared.isEmpty() || map || value.isEmpty(), shared.size(), true);
        }
        long fitting = shared.stream()
                .filter(name ->
                        value.get(name).isNull() || branch.property(name).accepts(value.get(name), Direction.RESPONSE))
                .count();
        long missing = branch.required().stream()
                .filter(name -> !value.has(name) && !Direction.RESPONSE.leavesOut(branch.property(name)))
                .count();
        return new Fit(branch, !shared.isEmpty(), fitting - missing, false);
    }

    private static boolean isValid(Schema branch, JsonNode value) {
        return branch.schemas.unnamed(branch.roots.get(0)).accepts(value, Direction.RESPONSE);
    }
}
