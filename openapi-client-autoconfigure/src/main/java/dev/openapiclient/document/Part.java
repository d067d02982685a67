package dev.openapiclient.document;

import dev.openapiclient.support.Json;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Which object of the specification a node is. That tells a reference from a member that is only named so. */
enum Part {
    ROOT,
    COMPONENTS,
    PATH_ITEM,
    CALLBACK,
    OPERATION,
    /** A parameter, header, request body, response, media type or encoding: all hold schemas the same way. */
    MESSAGE,
    SCHEMA,
    /** Something that may be a reference and holds none, such as an example. */
    LEAF;

    private static final Set<String> ONE_SCHEMA = Set.of(
            "items",
            "additionalItems",
            "additionalProperties",
            "not",
            "if",
            "then",
            "else",
            "contains",
            "propertyNames",
            "unevaluatedItems",
            "unevaluatedProperties",
            "contentSchema",
            "allOf",
            "anyOf",
            "oneOf",
            "prefixItems");
    private static final Set<String> NAMED_SCHEMAS =
            Set.of("properties", "patternProperties", "dependentSchemas", "$defs", "definitions");

    /** Replaces each part directly inside the node, and each map of parts, by what the functions make of it. */
    void replaceChildren(
            ObjectNode node, BiFunction<Part, JsonNode, JsonNode> one, BiFunction<JsonNode, Part, JsonNode> map) {
        for (Map.Entry<String, JsonNode> member : node.properties()) {
            JsonNode value = member.getValue();
            Part each = named(member.getKey());
            Part part = each != null ? each : direct(member.getKey());
            if (part == null) {
                continue;
            }
            if (value.isArray()) {
                member.setValue(Json.NODES
                        .arrayNode()
                        .addAll(value.valueStream()
                                .map(item -> one.apply(part, item))
                                .toList()));
            } else if (value.isObject()) {
                member.setValue(each == null ? one.apply(part, value) : map.apply(value, part));
            }
        }
    }

    /** What the values are, if the member is a map or a list of parts. */
    private @Nullable Part named(String key) {
        if (this == SCHEMA) {
            return NAMED_SCHEMAS.contains(key) ? SCHEMA : null;
        }
        return this == LEAF || this == CALLBACK
                ? null
                : switch (key) {
                    case "paths", AutoRest.PATHS, "webhooks", "pathItems" -> PATH_ITEM;
                    case "additionalOperations" -> OPERATION;
                    case "callbacks" -> CALLBACK;
                    case "definitions", "schemas" -> SCHEMA;
                    case "parameters",
                            "responses",
                            "requestBodies",
                            "headers",
                            "mediaTypes",
                            "content",
                            "encoding",
                            "prefixEncoding" -> MESSAGE;
                    case "examples", "links", "securitySchemes", "securityDefinitions", "servers" -> LEAF;
                    default -> null;
                };
    }

    private @Nullable Part direct(String key) {
        return switch (this) {
            case ROOT ->
                switch (key) {
                    case "components" -> COMPONENTS;
                    case "info" -> LEAF;
                    case AutoRest.HOST -> MESSAGE;
                    default -> null;
                };
            case PATH_ITEM -> OperationEntry.METHODS.contains(key) ? OPERATION : null;
            case CALLBACK -> PATH_ITEM;
            case OPERATION -> key.equals("requestBody") ? MESSAGE : null;
            case MESSAGE -> key.equals("schema") || key.equals("itemSchema") || key.equals("items") ? SCHEMA : null;
            case SCHEMA -> ONE_SCHEMA.contains(key) ? SCHEMA : null;
            case COMPONENTS, LEAF -> null;
        };
    }
}
