package dev.openapiclient.validation;

import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * What the schemas around a part say of the same value.
 *
 * @param whole the parts that are joined by {@code allOf} and references
 * @param excused the members that are left out in this direction, and so are not required
 * @param path the nodes that led here without going deeper into the value
 * @param anchors the pointer of each {@code $dynamicAnchor} in scope
 */
record Surroundings(Schema whole, Set<String> excused, List<JsonNode> path, Map<String, String> anchors) {
    static Surroundings fresh(Schema whole, Map<String, String> anchors) {
        return new Surroundings(whole, Set.of(), List.of(), anchors);
    }

    /** For a branch or a condition, which is a whole of its own. */
    Surroundings of(Schema other, Direction direction) {
        Set<String> more = new HashSet<>(excused);
        other.properties().forEach((name, member) -> {
            if (direction.leavesOut(member)) {
                more.add(name);
            }
        });
        return new Surroundings(other, more, path, anchors);
    }

    Surroundings withoutExcuses() {
        return new Surroundings(whole, Set.of(), path, anchors);
    }

    /** Whether the schema leads back to the node, as a parent and its subtype do. */
    boolean isInside(JsonNode node) {
        return path.stream().anyMatch(each -> each == node);
    }

    Surroundings inside(JsonNode node) {
        Map<String, String> scope = anchors;
        if (node.has("x-dynamic-anchors")) {
            // JSON Schema Core 8.2.3.2: the outermost anchor of a name wins.
            Map<String, String> more = new HashMap<>(anchors);
            node.get("x-dynamic-anchors")
                    .forEachEntry((name, pointer) -> more.putIfAbsent(name, Json.text(pointer, "")));
            scope = more;
        }
        return new Surroundings(
                whole, excused, Stream.concat(path.stream(), Stream.of(node)).toList(), scope);
    }
}
