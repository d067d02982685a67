package dev.openapiclient.document;

import dev.openapiclient.support.Json;
import dev.openapiclient.support.Percent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Converts Swagger 2.0 to OpenAPI 3.0, tree to tree, so that no value changes on the way. */
final class Swagger2 {
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final String MULTIPART = "multipart/form-data";
    private static final List<String> CONSTRAINTS = List.of(
            "type",
            "format",
            "default",
            "enum",
            "maximum",
            "exclusiveMaximum",
            "minimum",
            "exclusiveMinimum",
            "multipleOf",
            "maxLength",
            "minLength",
            "pattern",
            "maxItems",
            "minItems",
            "uniqueItems",
            "$ref",
            "x-nullable");

    private final JsonNode source;
    private final ObjectNode adopted = Json.NODES.objectNode();

    private Swagger2(JsonNode source) {
        this.source = source;
    }

    static ObjectNode convert(JsonNode source) {
        ObjectNode target = Json.NODES.objectNode().put("openapi", "3.0.4");
        Swagger2 converter = new Swagger2(source);
        Json.copy(source, target, List.of("info", "tags", "security", "externalDocs"));
        copyExtensions(source, target);
        target.set("servers", converter.servers(source.path("schemes")));
        target.put(Document.UNORDERED_SERVERS, true);
        ObjectNode paths = target.putObject("paths");
        source.path("paths")
                .forEachEntry((path, item) ->
                        paths.set(path, path.startsWith("x-") ? item : converter.pathItem(converter.follow(item))));
        ObjectNode components = target.putObject("components");
        source.path("definitions")
                .forEachEntry((name, schema) ->
                        components.withObjectProperty("schemas").set(name, converter.schema(schema)));
        components.withObjectProperty("schemas").setAll(converter.adopted);
        source.path("securityDefinitions")
                .forEachEntry((name, scheme) ->
                        components.withObjectProperty("securitySchemes").set(name, securityScheme(scheme)));
        return target;
    }

    private ArrayNode servers(JsonNode schemes) {
        String host = Json.text(source.path("host"), "")
                .replaceFirst("^https?://", "")
                .replaceFirst("/+$", "");
        String basePath = Json.text(source.path("basePath"), "/");
        String path = basePath.startsWith("/") ? basePath : "/" + basePath;
        ArrayNode servers = Json.NODES.arrayNode();
        if (!host.isEmpty()) {
            Json.texts(schemes).stream()
                    .filter(scheme -> scheme.startsWith("http"))
                    .forEach(scheme -> servers.addObject().put("url", scheme + "://" + host + path));
        }
        if (servers.isEmpty()) {
            // Swagger 2.0: a missing host or scheme is the one that the document was fetched with.
            servers.addObject().put("url", host.isEmpty() ? path : "//" + host + path);
        }
        return servers;
    }

    private JsonNode pathItem(JsonNode item) {
        ObjectNode target = Json.NODES.objectNode();
        item.forEachEntry((key, value) -> {
            if (!key.equals("parameters")) {
                target.set(
                        key,
                        OperationEntry.METHODS.contains(key) && value.isObject()
                                ? operation(follow(value), item.path("parameters"))
                                : value);
            }
        });
        return target;
    }

    private JsonNode operation(JsonNode operation, JsonNode inherited) {
        ObjectNode target = Json.copy(
                operation,
                Json.NODES.objectNode(),
                List.of(
                        "operationId",
                        "summary",
                        "description",
                        "tags",
                        "deprecated",
                        "security",
                        "externalDocs",
                        "$ref"));
        copyExtensions(operation, target);
        if (operation.has("schemes")
                && !source.has(AutoRest.HOST)
                && !operation.get("schemes").equals(source.path("schemes"))) {
            target.set("servers", servers(operation.get("schemes")));
        }
        Map<String, JsonNode> parameters = new LinkedHashMap<>();
        Stream.concat(inherited.valueStream(), operation.path("parameters").valueStream())
                .map(this::follow)
                .forEach(each ->
                        parameters.put(in(each) + " " + (in(each).equals("body") ? "" : each.path("name")), each));
        List<String> consumes = mediaTypes(operation, "consumes");
        List<JsonNode> fields = new ArrayList<>();
        for (JsonNode parameter : parameters.values()) {
            switch (in(parameter)) {
                case "body" -> target.set("requestBody", body(parameter, consumes));
                case "formData" -> fields.add(parameter);
                default -> target.withArrayProperty("parameters").add(parameter(parameter));
            }
        }
        if (!fields.isEmpty()) {
            target.set("requestBody", form(fields, consumes));
        }
        ObjectNode responses = target.putObject("responses");
        operation
                .path("responses")
                .forEachEntry((status, response) -> responses.set(
                        status,
                        status.startsWith("x-")
                                ? response
                                : response(follow(response), mediaTypes(operation, "produces"))));
        return target;
    }

    private JsonNode parameter(JsonNode parameter) {
        if (parameter.has("$ref") || !parameter.isObject()) {
            return parameter;
        }
        ObjectNode target = Json.copy(
                parameter,
                Json.NODES.objectNode(),
                List.of("name", "in", "description", "required", "allowEmptyValue"));
        copyExtensions(parameter, target);
        if (parameter.has("x-example")) {
            target.set("example", parameter.get("x-example"));
        }
        target.set("schema", simpleSchema(parameter));
        describeCollection(parameter, target);
        return target;
    }

    private static void describeCollection(JsonNode parameter, ObjectNode target) {
        if (!Json.text(parameter.path("type"), "").equals("array")) {
            return;
        }
        String format = Json.text(parameter.path("collectionFormat"), "csv");
        boolean named = in(parameter).equals("query") || in(parameter).equals("formData");
        target.put("style", named ? "form" : "simple").put("explode", named && format.equals("multi"));
        // OpenAPI 3 has no style for tabs, nor for spaces and pipes outside the query, nor for arrays of arrays.
        String delimiters = "";
        for (JsonNode level = parameter;
                Json.text(level.path("type"), "").equals("array");
                level = level.path("items")) {
            delimiters += switch (Json.text(level.path("collectionFormat"), "csv")) {
                case "ssv" -> " ";
                case "tsv" -> "\t";
                case "pipes" -> "|";
                default -> ",";
            };
        }
        if (named && (delimiters.equals(" ") || delimiters.equals("|"))) {
            target.put("style", delimiters.equals(" ") ? "spaceDelimited" : "pipeDelimited");
        } else if (!delimiters.equals(",")) {
            target.put(Document.DELIMITERS, delimiters);
        }
    }

    private JsonNode body(JsonNode parameter, List<String> consumes) {
        ObjectNode body = Json.copy(parameter, Json.NODES.objectNode(), List.of("description", "required"));
        JsonNode schema = schema(parameter.path("schema"));
        consumes.forEach(
                type -> body.withObjectProperty("content").putObject(type).set("schema", schema));
        return body;
    }

    private JsonNode form(List<JsonNode> fields, List<String> consumes) {
        ObjectNode media = Json.NODES.objectNode();
        ObjectNode schema = media.putObject("schema").put("type", "object");
        boolean files = false;
        for (JsonNode field : fields) {
            String name = Json.text(field.path("name"), "");
            JsonNode property = simpleSchema(field);
            files |= property.findValuesAsString("format").contains("binary");
            schema.withObjectProperty("properties").set(name, property);
            if (Json.isTrue(field.path("required"))) {
                schema.withArrayProperty("required").add(name);
            }
            ObjectNode encoding = Json.NODES.objectNode();
            describeCollection(field, encoding);
            if (!encoding.isEmpty()) {
                media.withObjectProperty("encoding").set(name, encoding);
            }
        }
        List<String> declared = consumes.stream()
                .filter(type -> type.startsWith(FORM) || type.startsWith(MULTIPART))
                .toList();
        ObjectNode body = Json.NODES.objectNode().put("required", schema.has("required"));
        (files ? List.of(MULTIPART) : declared.isEmpty() ? List.of(FORM) : declared)
                .forEach(type -> body.withObjectProperty("content").set(type, media));
        return body;
    }

    private JsonNode response(JsonNode response, List<String> produces) {
        ObjectNode target = Json.copy(response, Json.NODES.objectNode(), List.of("description", "$ref"));
        response.path("headers").forEachEntry((name, header) -> Json.copy(
                        header, target.withObjectProperty("headers").putObject(name), List.of("description"))
                .set("schema", simpleSchema(header)));
        JsonNode schema = response.has("schema") ? schema(response.get("schema")) : null;
        Stream.concat(
                        schema == null ? Stream.empty() : produces.stream(),
                        response.path("examples").propertyNames().stream())
                .forEach(type -> {
                    ObjectNode media = target.withObjectProperty("content").putObject(type);
                    if (schema != null) {
                        media.set("schema", schema);
                    }
                });
        response.path("examples")
                .forEachEntry((type, example) -> target.path("content").forEachEntry((declared, media) -> {
                    if (declared.equals(type) || (declared.startsWith(type + ";") && !media.has("example"))) {
                        ((ObjectNode) media).set("example", example);
                    }
                }));
        return target;
    }

    private JsonNode simpleSchema(JsonNode parameter) {
        if (parameter.has("schema")) {
            return schema(parameter.get("schema"));
        }
        ObjectNode schema = (ObjectNode) schema(Json.copy(parameter, Json.NODES.objectNode(), CONSTRAINTS));
        return parameter.has("items") ? schema.set("items", simpleSchema(parameter.get("items"))) : schema;
    }

    private JsonNode schema(JsonNode schema) {
        if (!(schema instanceof ObjectNode object)) {
            return schema.isMissingNode() ? Json.NODES.objectNode() : schema;
        }
        ObjectNode target = Json.NODES.objectNode().setAll(object);
        Part.SCHEMA.replaceChildren(target, (part, child) -> schema(child), (map, part) -> {
            ObjectNode converted = Json.NODES.objectNode();
            map.forEachEntry((name, child) -> converted.set(name, schema(child)));
            return converted;
        });
        String reference = Json.text(schema.path("$ref"), "");
        if (reference.startsWith("#/definitions/")) {
            target.put("$ref", "#/components/schemas/" + reference.substring("#/definitions/".length()));
        } else if (reference.startsWith("#/")
                && !source.at(Percent.decode(reference.substring(1))).isMissingNode()) {
            // Only definitions keep their place, so a schema from anywhere else gets one.
            target.put("$ref", adopt(reference));
        }
        String format = Json.text(schema.path("format"), "");
        if (Json.text(schema.path("type"), "").equals("file")
                || (format.equals("file")
                        && Json.text(schema.path("type"), "object").equals("object"))) {
            // AutoRest writes a file as an object of that format.
            target.put("type", "string").put("format", "binary");
        }
        if (schema.has("x-nullable")) {
            target.set("nullable", target.remove("x-nullable"));
        }
        if (schema.path("discriminator").isString()) {
            target.putObject("discriminator").set("propertyName", schema.get("discriminator"));
        }
        return target;
    }

    private String adopt(String reference) {
        String name = reference.substring(2).replaceAll("[^\\w.-]+", "_");
        if (!adopted.has(name)) {
            adopted.putObject(name);
            adopted.set(name, schema(source.at(Percent.decode(reference.substring(1)))));
        }
        return "#/components/schemas/" + name;
    }

    private static JsonNode securityScheme(JsonNode scheme) {
        ObjectNode target = Json.copy(scheme, Json.NODES.objectNode(), List.of("type", "description", "name", "in"));
        String type = Json.text(scheme.path("type"), "");
        if (type.equals("basic")) {
            target.put("type", "http").put("scheme", "basic");
        } else if (type.equals("oauth2")) {
            String flow = Json.text(scheme.path("flow"), "");
            String renamed = flow.equals("application")
                    ? "clientCredentials"
                    : flow.equals("accessCode") ? "authorizationCode" : flow;
            Json.copy(
                    scheme,
                    target.putObject("flows").putObject(renamed),
                    List.of("authorizationUrl", "tokenUrl", "scopes"));
        }
        return target;
    }

    private List<String> mediaTypes(JsonNode operation, String key) {
        List<String> types = Json.texts(Json.or(operation.path(key), source.path(key)));
        return types.isEmpty() ? List.of("application/json") : types;
    }

    /** What a reference leads to; the reference itself if it leads nowhere. */
    private JsonNode follow(JsonNode node) {
        return Document.resolveIfPossible(source, node);
    }

    private static String in(JsonNode parameter) {
        return Json.text(parameter.path("in"), "");
    }

    private static void copyExtensions(JsonNode from, ObjectNode to) {
        Json.copy(
                from,
                to,
                from.propertyNames().stream()
                        .filter(name -> name.startsWith("x-"))
                        .toList());
    }
}
