package dev.openapiclient.document;

import dev.openapiclient.support.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Converts a Google Discovery document to OpenAPI 3.0. */
final class Discovery {
    private static final String SCHEME = "oauth2";

    private final JsonNode source;
    private final String rootUrl;
    private final String servicePath;
    private final ObjectNode target = Json.NODES.objectNode().put("openapi", "3.0.4");

    private Discovery(JsonNode source) {
        this.source = source;
        this.rootUrl = StringUtils.trimTrailingCharacter(Json.text(source.path("rootUrl"), ""), '/');
        this.servicePath = ("/" + Json.text(Json.or(source.path("servicePath"), source.path("basePath")), ""))
                .replaceFirst("^/+", "/")
                .replaceFirst("/$", "");
    }

    static ObjectNode convert(JsonNode source) {
        return new Discovery(source).document();
    }

    private ObjectNode document() {
        Json.copy(
                source,
                target.putObject("info").put("title", Json.text(source.path("name"), "")),
                List.of("title", "description", "version"));
        target.putArray("servers")
                .addObject()
                .put("url", rootUrl.isEmpty() ? Json.text(source.path("baseUrl"), servicePath) : rootUrl + servicePath);
        target.putObject("paths");
        resource(source, "");
        source.path("schemas").forEachEntry((name, schema) -> target.withObject("/components/schemas")
                .set(name, schema(schema)));
        ObjectNode schemes = target.withObject("/components/securitySchemes");
        ObjectNode flow = schemes.putObject(SCHEME)
                .put("type", "oauth2")
                .putObject("flows")
                .putObject("authorizationCode");
        flow.put("authorizationUrl", "https://accounts.google.com/o/oauth2/auth")
                .put("tokenUrl", "https://oauth2.googleapis.com/token");
        ObjectNode scopes = flow.putObject("scopes");
        source.at("/auth/oauth2/scopes")
                .forEachEntry((name, scope) -> scopes.put(name, Json.text(scope.path("description"), "")));
        schemes.putObject("key").put("type", "apiKey").put("in", "query").put("name", "key");
        return target;
    }

    private void resource(JsonNode resource, String tag) {
        resource.path("methods").forEachEntry((name, method) -> {
            String id = Json.text(method.path("id"), tag.isEmpty() ? name : tag + "." + name);
            String path = "/" + StringUtils.trimLeadingCharacter(Json.text(method.path("path"), ""), '/');
            operation(method, id, path, "", tag);
            if (Json.isTrue(method.path("supportsMediaDownload"))) {
                download(method, id, path, tag);
            }
            String upload = Json.text(method.at("/mediaUpload/protocols/simple/path"));
            if (upload != null) {
                uploads(method, id, upload, tag);
            }
        });
        resource.path("resources")
                .forEachEntry((name, inner) -> resource(inner, tag.isEmpty() ? name : tag + "." + name));
    }

    private void download(JsonNode method, String id, String path, String tag) {
        ObjectNode operation = operation(method, id + ".download", path, "alt=media", tag);
        if (Json.isTrue(method.path("useMediaDownloadService"))) {
            operation.put(Document.PATH_PREFIX, "/download");
        }
        operation
                .withObject("/responses/200")
                .putObject("content")
                .putObject("*/*")
                .set("schema", binary());
    }

    private void uploads(JsonNode method, String id, String fullPath, String tag) {
        ObjectNode content = upload(method, id + ".upload", fullPath, "media", tag);
        List<String> accepted = Json.texts(method.at("/mediaUpload/accept"));
        (accepted.isEmpty() ? List.of("*/*") : accepted)
                .forEach(type -> content.putObject(type).set("schema", binary()));
        if (Json.isTrue(method.at("/mediaUpload/protocols/simple/multipart")) && method.has("request")) {
            ObjectNode schema = upload(method, id + ".uploadMultipart", fullPath, "multipart", tag)
                    .putObject("multipart/related")
                    .putObject("schema")
                    .put("type", "object");
            schema.putArray("required").add("metadata").add("media");
            schema.putObject("properties")
                    .set("metadata", schema(method.get("request")))
                    .set("media", binary());
        }
    }

    /** Adds an upload, and returns the empty content of its body. */
    private ObjectNode upload(JsonNode method, String id, String fullPath, String type, String tag) {
        // Uploads go to a prefix before the service's path. Keeping the two apart lets a base URL replace the latter.
        int service = servicePath.isEmpty() ? -1 : fullPath.indexOf(servicePath + "/");
        ObjectNode operation = operation(
                method,
                id,
                service < 0 ? fullPath : fullPath.substring(service + servicePath.length()),
                "uploadType=" + type,
                tag);
        if (service > 0) {
            operation.put(Document.PATH_PREFIX, fullPath.substring(0, service));
        } else if (service < 0 && !servicePath.isEmpty()) {
            operation.putArray("servers").addObject().put("url", rootUrl);
        }
        return operation.putObject("requestBody").put("required", true).putObject("content");
    }

    private ObjectNode operation(JsonNode method, String id, String path, String fixedQuery, String tag) {
        String verb = Json.text(method.path("httpMethod"), "GET").toLowerCase(Locale.ROOT);
        String key = path.replace("{+", "{") + (fixedQuery.isEmpty() ? "" : "?" + fixedQuery);
        ObjectNode paths = target.withObjectProperty("paths");
        // Many methods share a template such as v1/{+name}. A fragment keeps their keys apart and is never sent.
        ObjectNode operation = paths.withObjectProperty(paths.path(key).has(verb) ? key + "#" + id : key)
                .putObject(verb)
                .put("operationId", id);
        Json.copy(method, operation, List.of("description", "deprecated"));
        if (!tag.isEmpty()) {
            operation.putArray("tags").add(tag);
        }
        Map<String, JsonNode> parameters = new LinkedHashMap<>();
        method.path("parameters").forEachEntry(parameters::put);
        source.path("parameters").forEachEntry(parameters::putIfAbsent);
        parameters.remove(fixedQuery.replaceFirst("=.*", ""));
        ArrayNode declared = operation.putArray("parameters");
        parameters.forEach((name, parameter) -> declared.add(parameter(name, parameter, path)));
        if (method.has("request")) {
            json(operation.putObject("requestBody"), method.get("request"));
        }
        ObjectNode response = operation.putObject("responses").putObject("200").put("description", "Success");
        if (method.has("response")) {
            json(response, method.get("response"));
        }
        ArrayNode security = operation.putArray("security");
        Json.texts(method.path("scopes")).forEach(security.addObject().putArray(SCHEME)::add);
        security.addObject().putArray("key");
        return operation;
    }

    private static ObjectNode parameter(String name, JsonNode parameter, String path) {
        String location = Json.text(parameter.path("location"), "query");
        ObjectNode target = Json.copy(
                parameter,
                Json.NODES.objectNode().put("name", name).put("in", location),
                List.of("description", "deprecated"));
        target.put("required", location.equals("path") || Json.isTrue(parameter.path("required")));
        if (path.contains("{+" + name + "}")) {
            target.put(Document.SPANS_SEGMENTS, true);
        }
        ObjectNode schema = schema(parameter);
        if (Json.text(schema.path("format"), "").matches("u?int64")) {
            // Google writes these as strings for JavaScript's sake; in a URL there is no difference.
            schema.put("type", "integer").remove(List.of("default", "pattern"));
        }
        return target.set(
                "schema",
                Json.isTrue(parameter.path("repeated"))
                        ? Json.NODES.objectNode().put("type", "array").set("items", schema)
                        : schema);
    }

    private static ObjectNode schema(JsonNode schema) {
        ObjectNode target = Json.NODES.objectNode();
        if (schema.has("$ref")) {
            return target.put("$ref", "#/components/schemas" + Json.step(Json.text(schema.get("$ref"), "")));
        }
        Json.copy(schema, target, List.of("description", "format", "pattern", "enum", "readOnly", "deprecated"));
        String type = Json.text(schema.path("type"), "any");
        if (!type.equals("any")) {
            target.put("type", type);
        }
        if (Json.text(schema.path("format"), "").equals("google-datetime")) {
            target.put("format", "date-time");
        }
        for (String key : List.of("default", "minimum", "maximum")) {
            // Discovery writes every one of these as a string.
            String text = Json.text(schema.path(key), "");
            if (type.equals("string")
                    ? key.equals("default") && schema.has(key)
                    : text.matches("true|false|-?(0|[1-9]\\d*)(\\.\\d+)?")) {
                target.set(key, type.equals("string") ? schema.get(key) : Json.MAPPER.readTree(text));
            }
        }
        // Google's APIs take null for "clear this member".
        schema.path("properties").forEachEntry((name, property) -> target.withObjectProperty("properties")
                .set(name, schema(property).put("nullable", true)));
        if (schema.has("items")) {
            target.set("items", schema(schema.get("items")));
        }
        if (schema.has("additionalProperties")) {
            target.set(
                    "additionalProperties",
                    schema(schema.get("additionalProperties")).put("nullable", true));
        }
        return target;
    }

    private void json(ObjectNode message, JsonNode schema) {
        ObjectNode media = message.putObject("content").putObject("application/json");
        media.set("schema", schema(schema));
        if (Json.texts(source.path("features")).contains("dataWrapper")) {
            media.put(Document.ENVELOPE, "data");
        }
    }

    private static ObjectNode binary() {
        return Json.NODES.objectNode().put("type", "string").put("format", "binary");
    }
}
