package dev.openapiclient.document;

import dev.openapiclient.support.Json;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** The kinds of API description that can be read. */
enum Format {
    OPENAPI,
    SWAGGER,
    DISCOVERY;

    private static final Pattern VERSION = Pattern.compile("3(\\.[0-9]+.*)?");

    static Format of(JsonNode root) {
        String openapi = Json.text(root.path("openapi"));
        String swagger = Json.text(root.path("swagger"));
        if (openapi != null && VERSION.matcher(openapi.strip()).matches()) {
            return OPENAPI;
        }
        if (swagger != null && swagger.strip().matches("2(\\.0.*)?")) {
            return SWAGGER;
        }
        if (root.has("discoveryVersion") || Json.text(root.path("kind"), "").equals("discovery#restDescription")) {
            return DISCOVERY;
        }
        String version = openapi != null ? openapi : swagger != null ? swagger : Json.text(root.path("swaggerVersion"));
        if (version != null) {
            throw new Unreadable(
                    "has the version " + version + ", which cannot be read",
                    "Use OpenAPI 3.0 to 3.2 ('openapi') or Swagger 2.0 ('swagger').");
        }
        JsonNode collection = Json.or(root.path("collection"), root);
        if (collection.has("item")
                || collection.has("requests")
                || root.has("_postman_variable_scope")
                || collection.path("info").has("_postman_id")) {
            throw new Unreadable(
                    "is a Postman file, and not an OpenAPI document",
                    "Convert the collection to OpenAPI, or ask the vendor for the OpenAPI document.");
        }
        if (root.has("overlay")) {
            throw new Unreadable(
                    "is an overlay, and not an OpenAPI document",
                    "List it under 'overlays', and give the document it changes as 'spec'.");
        }
        throw new Unreadable(
                root.has("asyncapi")
                        ? "is an AsyncAPI document, and not an OpenAPI document"
                        : "is not an OpenAPI document: it has no 'openapi' or 'swagger' member at the top",
                "Point it at the API's main OpenAPI file.");
    }
}
