package dev.openapiclient.validation;

import dev.openapiclient.document.Document;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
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
 * @param anchors the schema of each {@code $dynamicAnchor} in scope, and under "" that of {@code $recursiveAnchor}
 */
record Surroundings(Schema whole, Set<String> excused, List<JsonNode> path, Map<String, Schema> anchors) {
    static Surroundings fresh(Schema whole, Map<String, Schema> anchors) {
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

    /** Whether the innermost node was reached by a reference in an {@code allOf}. */
    boolean isInParent() {
        int last = path.size() - 1;
        return last >= 2
                && path.get(last - 1).has("$ref")
                && path.get(last - 2).path("allOf").valueStream().anyMatch(part -> part == path.get(last - 1));
    }

    private JsonNode followed(JsonNode pointer) {
        return whole.schemas.document.follow(Json.NODES.objectNode().set("$ref", pointer));
    }

    Surroundings inside(JsonNode node) {
        // JSON Schema Core 8.2.3.2: the outermost anchor of a name wins.
        Schemas schemas = whole.schemas;
        Map<String, Schema> scope = new HashMap<>(anchors);
        node.path(Document.DYNAMIC_ANCHORS)
                .forEachEntry((name, pointer) -> scope.putIfAbsent(name, schemas.unnamed(followed(pointer))));
        if (Json.isTrue(node.path("$recursiveAnchor"))) {
            scope.putIfAbsent("", schemas.unnamed(node));
        }
        return new Surroundings(
                whole, excused, Stream.concat(path.stream(), Stream.of(node)).toList(), scope);
    }
}
