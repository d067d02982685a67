package dev.openapiclient.request;

import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * A body that an earlier preparation checked and wrote, as a queued call has. Its bytes are sent as they are.
 *
 * @param bytes what is sent
 * @param data what the bytes mean under a schema, or a missing node. It is asked only by one who looks at the body
 */
@Internal
@SuppressWarnings("ArrayRecordComponent")
public record WrittenBody(byte[] bytes, Function<Schema, JsonNode> data) {}
