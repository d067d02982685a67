package dev.openapiclient.codec;

import dev.openapiclient.operation.Content;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Puts JSON into the one member that some APIs wrap each message in, and takes it out. */
@Internal
public final class Envelopes {
    private Envelopes() {}

    /** The message for a value. One that its caller has wrapped already stays as it is. */
    public static byte[] seal(byte[] json, Content content) {
        String member = content.envelope();
        if (member == null) {
            return json;
        }
        JsonNode value = parsed(json);
        boolean sealed = value.size() == 1
                && value.has(member)
                && !content.schema().memberNames().contains(member);
        return sealed || value.isMissingNode()
                ? json
                : Json.MAPPER.writeValueAsBytes(Json.NODES.objectNode().set(member, value));
    }

    /** The value of a message. One without the envelope stays as it is. */
    public static byte[] open(byte[] message, @Nullable Content content) {
        String member = content == null ? null : content.envelope();
        JsonNode value = member == null ? Json.MISSING : parsed(message).path(member);
        return value.isMissingNode() ? message : Json.MAPPER.writeValueAsBytes(value);
    }

    private static JsonNode parsed(byte[] json) {
        try {
            return Json.MAPPER.readTree(json);
        } catch (JacksonException malformed) {
            // Whoever reads the bytes next says where.
            return Json.MISSING;
        }
    }
}
