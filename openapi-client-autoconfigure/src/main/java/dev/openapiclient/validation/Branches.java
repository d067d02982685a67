package dev.openapiclient.validation;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Tags;
import dev.openapiclient.support.Json;
import dev.openapiclient.validation.Assertion.Verdict;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Narrows a {@code oneOf} or {@code anyOf} to the branches that a value of some type and tag can be of. */
final class Branches implements Dispatch.Picker {
    private final List<Schema> all;
    private final @Nullable Tags tags;
    private final boolean exclusive;
    private final Validators validators;
    private final Function<JsonNode, JsonNode> translation;
    private final Map<Schema, Check> checks = new ConcurrentHashMap<>();

    private Branches(
            Schema owner,
            JsonNode group,
            boolean exclusive,
            Validators validators,
            Function<JsonNode, JsonNode> translation) {
        this.all = owner.alternativesIn(group);
        this.tags = Tags.ofUnion(owner, group, all);
        // Branches under a discriminator need not exclude each other.
        this.exclusive = exclusive && (tags == null || !tags.isDeclared());
        this.validators = validators;
        this.translation = translation;
    }

    /** @param exclusive whether a value may satisfy only one branch */
    static Dispatch of(
            Schema owner,
            JsonNode group,
            boolean exclusive,
            Validators validators,
            Function<JsonNode, JsonNode> translation) {
        Branches branches = new Branches(owner, group, exclusive, validators, translation);
        return new Dispatch(branches.tags, branches);
    }

    @Override
    public Verdict pick(String type, @Nullable String tag) {
        if (tags != null && type.equals("object")) {
            List<Schema> named = tags.named(tag);
            if (!named.isEmpty()) {
                return tags.isImplied()
                        ? among(
                                Stream.concat(named.stream(), tags.open().stream())
                                        .toList(),
                                exclusive)
                        : among(named, false);
            }
            if (tag != null && (tags.isDeclared() || tags.isImplied())) {
                return tags.open().isEmpty()
                        ? Verdict.wrong("'" + tags.property() + "' must be one of " + tags.known())
                        : among(tags.open(), exclusive);
            }
        }
        // A branch may take null beside its type.
        List<Schema> possible = all.stream()
                .filter(each -> type.equals("null") || each.admits(type))
                .toList();
        return among(possible.isEmpty() ? all : possible, exclusive);
    }

    private Verdict among(List<Schema> branches, boolean onlyOne) {
        if (branches.size() == 1) {
            return new Verdict(check(branches.get(0)), null);
        }
        ObjectNode union = Json.NODES.objectNode();
        branches.forEach(branch -> union.withArrayProperty(onlyOne ? "oneOf" : "anyOf")
                .add(new Assertion.Reference(check(branch)).alone()));
        return new Verdict(validators.of(union), null);
    }

    private Check check(Schema branch) {
        return checks.computeIfAbsent(branch, key -> new Check(() -> translation.apply(key.roots.get(0)), validators));
    }
}
