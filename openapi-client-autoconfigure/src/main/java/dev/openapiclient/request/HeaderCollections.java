package dev.openapiclient.request;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Style;
import dev.openapiclient.support.Json;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** Writes a header parameter, which may stand for one header for each entry of a map, as {@code x-ms-meta} does. */
final class HeaderCollections {
    private HeaderCollections() {}

    /** @param text the parameter's value as it was written, which for a map is JSON */
    static Fields add(Fields fields, Parameter parameter, String text) {
        String prefix = parameter.headerPrefix();
        if (prefix == null) {
            return fields.add(parameter.name(), text);
        }
        JsonNode map = Json.MAPPER.readTree(text);
        if (!map.isObject()) {
            throw new InvalidRequestException(parameter.key(), "must be a map, whose entries become headers");
        }
        Fields all = fields;
        for (Map.Entry<String, JsonNode> entry : map.properties()) {
            all = entry.getValue().isNull() ? all : all.add(prefix + entry.getKey(), Style.text(entry.getValue()));
        }
        return all;
    }
}
