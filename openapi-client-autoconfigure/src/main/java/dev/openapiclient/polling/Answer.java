package dev.openapiclient.polling;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** One answer of a long-running operation, with its body parsed once. */
final class Answer {
    private static final String HEADER = "header.";

    final ApiResponse response;
    /** Missing if there is none, or it is no data, as a finished report's file is not. */
    final JsonNode body;

    /** @throws DecodingException if it claims to be data and is malformed */
    Answer(ApiResponse response) {
        this.response = response;
        this.body = isData(response) ? response.json() : Json.MISSING;
    }

    boolean isAccepted() {
        return response.status().value() == 202;
    }

    /** The first of the headers that has a value. */
    @Nullable
    String header(String... names) {
        return Stream.of(names)
                .map(response.headers()::getFirst)
                .filter(StringUtils::hasText)
                .findFirst()
                .orElse(null);
    }

    /** The text of the first member at the top that has one of the names, in any spelling. */
    @Nullable
    String member(String... names) {
        return Stream.of(names)
                .flatMap(name -> Names.spellings(name, body.propertyNames()).stream())
                .map(body::path)
                .filter(value -> value.isString() && !value.stringValue().isBlank())
                .map(JsonNode::stringValue)
                .findFirst()
                .orElse(null);
    }

    /** What a setting's value names: a JSON pointer, or {@code header.} and a name. It must be there. */
    JsonNode require(String setting, String place) {
        JsonNode value = find(setting, place);
        if (Json.isAbsent(value)) {
            throw new ConfigurationException(
                    setting,
                    "the " + response.status().value() + " answer has nothing at " + place
                            + ". The operation was started.",
                    "Correct the setting. The answer's members are " + body.propertyNames() + ".");
        }
        return value;
    }

    JsonNode find(String setting, String place) {
        if (place.startsWith(HEADER)) {
            String value = header(place.substring(HEADER.length()));
            return value == null ? Json.MISSING : Json.NODES.stringNode(value);
        }
        checkPlace(setting, place);
        return body.at(place);
    }

    static void checkPlace(String setting, String place) {
        if (!place.isEmpty() && !place.startsWith("/") && !place.startsWith(HEADER)) {
            throw new ConfigurationException(
                    setting, "'" + place + "' is no JSON pointer.", "Start it with a slash, as in /status.");
        }
    }

    private static boolean isData(ApiResponse response) {
        MediaType type = response.contentType();
        if (type != null && !MediaType.TEXT_PLAIN.includes(type)) {
            return MediaTypes.isJson(type) || MediaTypes.isXml(type);
        }
        return response.text().stripLeading().startsWith("{");
    }
}
