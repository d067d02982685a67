package dev.openapiclient.request;

import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.List;
import java.util.function.Function;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/**
 * A body that an earlier preparation checked and wrote, as a queued call has. Its bytes are sent as they are.
 *
 * @param bytes what is sent
 * @param data what the bytes mean under a schema, or a missing node. It is asked only by one who looks at the body
 */
@Internal
@SuppressWarnings("ArrayRecordComponent")
public record WrittenBody(byte[] bytes, Function<Schema, JsonNode> data) {
    /** What describes such a body. Its media type was accepted once, whether or not the operation lists it. */
    static Content content(Plan plan, MediaType type) {
        List<Content> declared = plan.body().contents();
        Content covering = Content.covering(declared, type);
        Schema any = plan.catalog().schemas().any();
        // The preferred type's schema still says which members are secret.
        return covering != null
                ? covering
                : declared.isEmpty() ? new Content(type, any, any, Json.MISSING) : declared.get(0);
    }
}
