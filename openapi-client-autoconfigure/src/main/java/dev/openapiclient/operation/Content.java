package dev.openapiclient.operation;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/**
 * One media type of a body, a response or a parameter.
 *
 * @param type the media type, which may have wildcards
 * @param schema the schema of the whole
 * @param itemSchema the schema of one item, if the content is a sequence
 * @param node its object in the document
 */
@Internal
public record Content(MediaType type, Schema schema, Schema itemSchema, JsonNode node) {
    /** The most specific of the declared contents that covers the type. */
    public static @Nullable Content covering(List<Content> declared, MediaType type) {
        Content best = null;
        for (Content each : declared) {
            if (each.type.equals(type)) {
                return each;
            }
            if (each.type.includes(type) && (best == null || each.type.isMoreSpecific(best.type))) {
                best = each;
            }
        }
        return best;
    }
}
