package dev.openapiclient.document;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What a scan of the document shows of one operation, without parsing it.
 *
 * @param method the HTTP method
 * @param path the key of its path item
 * @param pointer where the operation stands in its path item
 * @param operationId its id as declared
 * @param summary its summary, or empty
 * @param tags its tags
 * @param deprecated whether it is deprecated
 */
@Internal
public record OperationEntry(
        String method,
        String path,
        String pointer,
        @Nullable String operationId,
        String summary,
        List<String> tags,
        boolean deprecated) {
    static final Set<String> METHODS =
            Set.of("get", "put", "post", "delete", "options", "head", "patch", "trace", "query");
    static final Set<String> FIELDS = Set.of("operationId", "summary", "tags", "deprecated");

    /** Whether a key of an object at that depth is on the way to an operation. The document itself is at 1. */
    static boolean leadsToOne(String key, int depth) {
        return depth == 1
                ? key.equals("paths")
                : depth == 2 ? key.startsWith("/") : depth == 3 && METHODS.contains(key);
    }

    /** The warning for such a key that stands twice. */
    static String repeated(String key, int line) {
        return "'" + key + "' stands a second time at line " + line + ", so what the first one holds is lost";
    }

    /** The operations of a path item, of which only {@link #FIELDS} need be present. */
    static List<OperationEntry> of(String path, JsonNode item) {
        List<OperationEntry> entries = new ArrayList<>();
        item.forEachEntry((key, value) -> {
            if (METHODS.contains(key)) {
                entries.add(of(key.toUpperCase(Locale.ROOT), path, "/" + key, value));
            } else if (key.equals("additionalOperations")) {
                value.forEachEntry(
                        (method, operation) -> entries.add(of(method, path, "/" + key + Json.step(method), operation)));
            }
        });
        return entries;
    }

    private static OperationEntry of(String method, String path, String pointer, JsonNode operation) {
        String id = Json.text(operation.path("operationId"));
        return new OperationEntry(
                method.intern(),
                path,
                pointer.intern(),
                id == null || id.isBlank() ? null : id,
                Json.text(operation.path("summary"), ""),
                Json.texts(operation.path("tags")),
                Json.isTrue(operation.path("deprecated")));
    }
}
