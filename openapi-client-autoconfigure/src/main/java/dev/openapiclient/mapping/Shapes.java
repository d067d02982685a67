package dev.openapiclient.mapping;

import dev.openapiclient.schema.Schema;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;

/** The shapes of one document. Schemas made of the same nodes share one, so a schema that holds itself has an end. */
final class Shapes {
    /** What has been logged. */
    final Set<String> warned = ConcurrentHashMap.newKeySet();

    private final Map<Schema, Shape> bySchema = new ConcurrentHashMap<>();
    private final Map<List<Key>, Shape> byNodes = new ConcurrentHashMap<>();

    private record Key(List<Node> roots, String name) {
        Key(Schema schema) {
            this(schema.roots.stream().map(Node::new).toList(), schema.name());
        }
    }

    /** A node that compares by identity. */
    private record Node(JsonNode node) {
        @Override
        @SuppressWarnings("ReferenceEquality")
        public boolean equals(Object other) {
            return other instanceof Node that && that.node == node;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(node);
        }
    }

    static Shape shapeOf(Schema schema) {
        return schema.schemas.derived(Shapes.class, Shapes::new).of(schema);
    }

    Shape of(Schema schema) {
        Shape known = bySchema.get(schema);
        return known != null ? known : bySchema.computeIfAbsent(schema, key -> anyOf(List.of(key)));
    }

    /** The shape of a value that is of one of the schemas, of which there is at least one. */
    Shape anyOf(List<Schema> schemas) {
        List<Schema> distinct = schemas.stream().distinct().toList();
        return byNodes.computeIfAbsent(
                distinct.stream().map(Key::new).distinct().toList(), key -> new Shape(this, distinct));
    }
}
