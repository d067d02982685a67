package dev.openapiclient.jsonpath;

import dev.openapiclient.support.Internal;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A selected node and its place.
 *
 * @param parent the object or array that holds it; null for the root
 * @param name its name in an object, else null
 * @param index its index in an array, else -1
 * @param node the node
 */
@Internal
public record Match(@Nullable JsonNode parent, @Nullable String name, int index, JsonNode node) {
    static Match item(JsonNode array, int index) {
        return new Match(array, null, index, array.get(index));
    }
}
