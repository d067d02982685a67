package dev.openapiclient.mapping;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Tags;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * One of the schemas that a union or a parent stands for.
 *
 * @param tags the members that say so, with their values
 */
@Internal
public record Branch(Schema schema, Map<String, JsonNode> tags) {
    static final int DEEPEST = 8;

    private static final int MOST = 1024;

    /** A schema by itself, with the tag that it inherits and the members that it requires and fixes. */
    public static Branch of(Schema schema) {
        Map<String, JsonNode> tags = new LinkedHashMap<>();
        Tags inherited = schema.tags();
        JsonNode tag = inherited == null ? null : inherited.valueFor(schema);
        if (inherited != null && tag != null) {
            tags.put(inherited.property(), tag);
        }
        return leaf(schema, tags);
    }

    /** The branches of a union at any depth, or the subtypes of a parent. The latter reads every component. */
    public static List<Branch> within(Schema declared) {
        Schema schema = declared.nonNull();
        if (schema.alternatives().isEmpty()) {
            return schema.choices().stream().map(Branch::of).toList();
        }
        List<Branch> branches = new ArrayList<>();
        collect(schema, Map.of(), 0, branches);
        return branches;
    }

    private static void collect(Schema union, Map<String, JsonNode> outer, int depth, List<Branch> branches) {
        Tags tags = union.tags();
        for (Schema alternative : union.alternatives()) {
            if (Shape.isNull(alternative) || branches.size() >= MOST) {
                continue;
            }
            Map<String, JsonNode> own = new LinkedHashMap<>(outer);
            JsonNode tag = tags == null ? null : tags.valueFor(alternative);
            if (tags != null && tag != null && names(tags, tag, alternative)) {
                own.put(tags.property(), tag);
            }
            Schema inner = alternative.nonNull();
            if (inner.alternatives().isEmpty()) {
                branches.add(leaf(inner, own));
            } else if (depth < DEEPEST) {
                collect(inner, own, depth + 1, branches);
            }
        }
    }

    /** A branch that is written in place has no name, and so no tag that comes of a name. */
    private static boolean names(Tags tags, JsonNode tag, Schema alternative) {
        return tags.named(Tags.text(tag)).stream().anyMatch(named -> named.includes(alternative.roots.get(0)));
    }

    private static Branch leaf(Schema schema, Map<String, JsonNode> tags) {
        for (String name : schema.required()) {
            List<JsonNode> allowed = Shape.listed(schema.property(name)).toList();
            if (allowed.size() == 1 && Json.text(allowed.get(0)) != null) {
                tags.putIfAbsent(name, allowed.get(0));
            }
        }
        return new Branch(schema, tags);
    }
}
