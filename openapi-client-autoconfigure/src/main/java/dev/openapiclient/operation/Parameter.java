package dev.openapiclient.operation;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One parameter of an operation.
 *
 * @param index its place among the operation's parameters
 * @param name its name on the wire
 * @param in where it goes
 * @param key its location and name, as in {@code query.id}
 * @param segment whether it is written into a segment of the path, unlike a variable in the query of a path's key
 * @param required whether a call needs it
 * @param schema its schema
 * @param style how its value is written
 * @param content the media type that its value is written in first, if it has one
 * @param node its object in the document
 * @param onlyValue the value that is sent unless a call gives one, since it is required and can have no other
 */
@Internal
public record Parameter(
        int index,
        String name,
        Location in,
        String key,
        boolean segment,
        boolean required,
        Schema schema,
        Style style,
        @Nullable Content content,
        JsonNode node,
        @Nullable JsonNode onlyValue) {
    static final String HEADER_PREFIX = "x-ms-header-collection-prefix";

    /** Null unless its value is a map, each entry of which is a header whose name begins with this. */
    public @Nullable String headerPrefix() {
        return in == Location.HEADER && content != null ? Json.text(node.path(HEADER_PREFIX)) : null;
    }
}
