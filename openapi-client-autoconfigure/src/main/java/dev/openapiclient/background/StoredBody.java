package dev.openapiclient.background;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.codec.Trees;
import dev.openapiclient.request.WrittenBody;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/**
 * The body of a stored call. Its data stays text, since a tree takes many times the room.
 *
 * @param bytes what is sent. A row of the first release may have only the data, from which they are then written
 * @param json its data, where the bytes cannot be read back
 */
@SuppressWarnings("ArrayRecordComponent")
record StoredBody(MediaType type, byte @Nullable [] bytes, byte @Nullable [] json) {
    /** What to give to the call as its body. */
    Object value() {
        if (bytes != null) {
            return new WrittenBody(bytes, schema -> json != null ? Json.MAPPER.readTree(json) : read(bytes, schema));
        }
        byte[] text = requireNonNull(json);
        return MediaTypes.isJson(type) && Trees.isUtf8(type)
                ? new WrittenBody(text, schema -> read(text, schema))
                : Json.MAPPER.readTree(text);
    }

    private JsonNode read(byte[] written, Schema schema) {
        if (schema.isBinary()) {
            return Json.MISSING;
        }
        try {
            boolean text = schema.is("string") && !MediaTypes.isJson(type) && !MediaTypes.isForm(type);
            JsonNode data = text ? null : Trees.read(written, type, schema);
            if (data != null) {
                return data;
            }
            return text || MediaTypes.isText(type) ? Json.NODES.stringNode(Trees.text(written, type)) : Json.MISSING;
        } catch (IllegalArgumentException malformed) {
            // It was a file, which a direct call sends unread too.
            return Json.MISSING;
        }
    }
}
