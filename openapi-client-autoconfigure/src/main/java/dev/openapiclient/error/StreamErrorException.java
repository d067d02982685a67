package dev.openapiclient.error;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** The server reported an error inside a stream that had begun well. The items before it were good. */
public final class StreamErrorException extends OpenApiClientException {
    private static final long serialVersionUID = 1L;

    private final String data;

    @Internal
    public StreamErrorException(String data) {
        super("the server sent an error in the stream. The exception carries its data.");
        this.data = data;
    }

    /** The data of the error, as the server wrote it. */
    public String data() {
        return data;
    }

    /** The data as JSON, which is a string if the server wrote no JSON. */
    public JsonNode json() {
        try {
            return Json.MAPPER.readTree(data);
        } catch (JacksonException noJson) {
            return Json.NODES.stringNode(data);
        }
    }
}
