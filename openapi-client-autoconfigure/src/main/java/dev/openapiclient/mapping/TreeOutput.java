package dev.openapiclient.mapping;

import dev.openapiclient.support.Json;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.SerializableString;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Builds a tree, for parameters and for bodies in any syntax but JSON. */
final class TreeOutput implements Output {
    private final Deque<JsonNode> open = new ArrayDeque<>(4);
    private JsonNode root = Json.MISSING;
    private String name = "";

    /** A missing node if nothing was written. */
    JsonNode tree() {
        return root;
    }

    @Override
    public void start(boolean object) {
        JsonNode container = object ? Json.NODES.objectNode() : Json.NODES.arrayNode();
        scalar(container);
        open.push(container);
    }

    @Override
    public void end(boolean object) {
        open.pop();
    }

    @Override
    public void name(String next, @Nullable SerializableString encoded) {
        name = next;
    }

    @Override
    public void text(String text) {
        scalar(Json.NODES.stringNode(text));
    }

    @Override
    public void scalar(JsonNode value) {
        JsonNode holder = open.peek();
        if (holder instanceof ObjectNode object) {
            object.set(name, value);
        } else if (holder instanceof ArrayNode array) {
            array.add(value);
        } else {
            root = value;
        }
    }
}
