package dev.openapiclient.operation;

import dev.openapiclient.document.Document;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** One media type of a body, a response or a parameter. */
@Internal
public final class Content {
    private final MediaType type;
    private final Schema schema;
    private final Schema itemSchema;
    private final JsonNode node;
    private final @Nullable String envelope;
    // Computed on first use. A race computes it twice, which is harmless.
    private volatile @Nullable FormFields fields;

    public Content(MediaType type, Schema schema, Schema itemSchema, JsonNode node) {
        this.type = type;
        this.schema = schema;
        this.itemSchema = itemSchema;
        this.node = node;
        this.envelope = Json.text(node.path(Document.ENVELOPE));
    }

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

    /** The media type, which may have wildcards. */
    public MediaType type() {
        return type;
    }

    /** The schema of the whole. */
    public Schema schema() {
        return schema;
    }

    /** The schema of one item, if the content is a sequence. */
    public Schema itemSchema() {
        return itemSchema;
    }

    /** Its object in the document. */
    public JsonNode node() {
        return node;
    }

    /** The one member of the message inside which the described value stands; null if the message is that value. */
    public @Nullable String envelope() {
        return envelope;
    }

    /** How its members are written in a form. */
    public FormFields fields() {
        FormFields known = fields;
        if (known == null) {
            fields = known = new FormFields(schema, node.path("encoding"));
        }
        return known;
    }
}
