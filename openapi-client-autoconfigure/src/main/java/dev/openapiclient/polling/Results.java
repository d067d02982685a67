package dev.openapiclient.polling;

import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Decoder;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;

/** Reads the result of a long-running operation by the schema that describes it. */
final class Results {
    private Results() {}

    static @Nullable Object read(Step.Result result, Plan started, boolean polled, Type type) {
        ApiResponse response = result.response();
        String pointer = result.pointer();
        if (type == ApiResponse.class || pointer == null) {
            return type == ApiResponse.class ? response : null;
        }
        Schema schema =
                polled && response.request().plan() == started ? behindLink(response, started) : response.schema();
        if (pointer.isEmpty()) {
            return new Decoder(response, response.bytes(), response.contentType(), schema).decode(type);
        }
        JsonNode part = response.json().at(pointer);
        return new Decoder(
                        response,
                        Json.MAPPER.writeValueAsBytes(part),
                        MediaType.APPLICATION_JSON,
                        ofPart(part, at(schema, pointer), started))
                .decode(type);
    }

    /** The schema of the final answer that an operation declares beside its 202; null if it declares none. */
    static @Nullable Schema declared(Plan plan) {
        return plan.responses().successes().stream()
                .filter(each -> !each.contents().isEmpty())
                .filter(each ->
                        !each.key().equals("202") || Json.isTrue(plan.node().path("x-ms-long-running-operation")))
                .map(each -> each.contents().get(0).schema())
                .findFirst()
                .orElse(null);
    }

    static Schema at(Schema schema, String pointer) {
        Schema part = schema;
        for (JsonPointer rest = JsonPointer.compile(pointer); !rest.matches(); rest = rest.tail()) {
            part = part.is("array") ? part.items() : part.property(rest.getMatchingProperty());
        }
        return part;
    }

    /** That of the document's GET for the URL, or else what the first operation declares. */
    private static Schema behindLink(ApiResponse response, Plan started) {
        Catalog catalog = started.catalog();
        String[] path = response.request().uri().getRawPath().split("/");
        return catalog.usablePlans(catalog.operations().stream()
                        .filter(each -> each.method().equals("GET") && literalsMatched(each.path(), path) > 0)
                        .sorted(Comparator.comparingInt(each -> -literalsMatched(each.path(), path))))
                .findFirst()
                .map(plan -> plan.responseSchema(response.status().value(), response.contentType()))
                .or(() -> Optional.ofNullable(declared(started)))
                .orElse(catalog.schemas().any());
    }

    /** How many fixed segments the template has, if the path ends as the template does; else 0. */
    private static int literalsMatched(String template, String[] path) {
        String[] segments = StringUtils.tokenizeToStringArray(template.replaceFirst("[?#].*", ""), "/");
        int offset = path.length - segments.length;
        int literals = 0;
        for (int i = 0; offset >= 0 && i < segments.length; i++) {
            if (!segments[i].contains("{")) {
                if (!segments[i].equals(path[offset + i])) {
                    return 0;
                }
                literals++;
            }
        }
        return literals;
    }

    /** A protobuf {@code Any} names its own type. */
    private static Schema ofPart(JsonNode part, Schema declared, Plan started) {
        Schemas schemas = started.catalog().schemas();
        String type = Json.text(part.path("@type"), "");
        return Stream.of(
                        Names.pascal(type.substring(type.lastIndexOf('/') + 1)),
                        type.substring(type.lastIndexOf('.') + 1))
                .filter(schemas.names()::contains)
                .findFirst()
                .map(schemas::named)
                .orElse(declared);
    }
}
