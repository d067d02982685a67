package dev.openapiclient.actuate;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.example.Examples;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Responses;
import dev.openapiclient.request.ExampleInputs;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;

/** The bodies that an operation takes and gives, each under a key by which the page opens its schema. */
final class Shapes {
    private final Plan plan;
    private final Map<String, Schema> roots = new LinkedHashMap<>();

    Shapes(Plan plan) {
        this.plan = plan;
        plan.parameters().forEach(parameter -> roots.put(parameter.key(), parameter.schema()));
        plan.body().contents().forEach(content -> roots.put(key("body", content), schema(content)));
        plan.responses().all().forEach(response -> response.contents()
                .forEach(content -> roots.put(key(response.key(), content), schema(content))));
    }

    Members describe() {
        return new Members()
                .put(
                        "parameters",
                        plan.parameters().stream()
                                .filter(parameter -> parameter.schema().is("object")
                                        || !parameter.schema().alternatives().isEmpty())
                                .map(parameter -> Map.of("key", parameter.key(), "name", parameter.name()))
                                .toList())
                .put(
                        "request",
                        plan.body().contents().stream()
                                .map(content -> describe("body", content).map())
                                .toList())
                .put(
                        "responses",
                        plan.responses().all().stream().map(this::describe).toList());
    }

    /** @param at the index of a child for each level, with commas between them */
    Map<String, Object> open(@Nullable String key, @Nullable String at) {
        Schema root = roots.get(key);
        if (root == null) {
            throw new UnknownOperationException("'" + plan.id() + "' has no schema '" + key + "'. "
                    + Names.suggest(String.valueOf(key), roots.keySet()));
        }
        try {
            return SchemaTree.open(
                    root,
                    Stream.of(StringUtils.tokenizeToStringArray(at, ","))
                            .map(Integer::valueOf)
                            .toList());
        } catch (IndexOutOfBoundsException | NumberFormatException nowhere) {
            throw new InvalidRequestException("at", "leads to no part of the schema");
        }
    }

    private Map<String, Object> describe(Responses.Declared response) {
        return new Members()
                .put("status", response.key().equals("DEFAULT") ? "default" : response.key())
                .put("descriptionHtml", Markdown.html(response.node().path("description")))
                .put("headers", List.copyOf(response.node().path("headers").propertyNames()))
                .put(
                        "contents",
                        response.contents().stream()
                                .map(content -> describe(response.key(), content)
                                        .put("example", example(content))
                                        .map())
                                .toList())
                .map();
    }

    private static Members describe(String place, Content content) {
        return new Members()
                .put("key", key(place, content))
                .put("contentType", content.type().toString());
    }

    /** The vendor's own example says the most, even where it strays from the schema. */
    private @Nullable String example(Content content) {
        Schema schema = schema(content);
        JsonNode value = ExampleInputs.documented(content.node(), plan.catalog().document()).values().stream()
                .findFirst()
                .orElseGet(() -> schema.isBinary() || schema.parts().isEmpty()
                        ? Json.MISSING
                        : Examples.documented(Direction.RESPONSE).make(schema, List.of(), 1, any -> true));
        JsonNode masked = Secrets.USUAL.mask(value, schema);
        return value.isMissingNode() ? null : masked.isString() ? masked.stringValue() : masked.toString();
    }

    private static Schema schema(Content content) {
        return content.schema().parts().isEmpty() ? content.itemSchema() : content.schema();
    }

    private static String key(String place, Content content) {
        return place + " " + content.type();
    }
}
