package dev.openapiclient.document;

import dev.openapiclient.support.Json;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Says in plain OpenAPI what the extensions of Microsoft's AutoRest say. Each method changes the tree in place. */
final class AutoRest {
    static final String PATHS = "x-ms-paths";
    static final String HOST = "x-ms-parameterized-host";

    private AutoRest() {}

    static boolean changesRoutes(JsonNode root) {
        return root.has(PATHS) || root.has(HOST);
    }

    /** Moves the operations whose keys have a query to the others. */
    static void adoptPaths(ObjectNode root) {
        if (!(root.remove(PATHS) instanceof ObjectNode extra)) {
            return;
        }
        ObjectNode paths = root.path("paths") instanceof ObjectNode own ? own : root.putObject("paths");
        extra.forEachEntry((key, item) -> {
            item.forEachEntry((method, operation) -> {
                if (OperationEntry.METHODS.contains(method) && operation instanceof ObjectNode object) {
                    object.put(Document.OVERLOAD, true);
                }
            });
            // A fragment keeps two keys apart and is never sent.
            paths.set(paths.has(key) ? key + "#" + PATHS : key, item);
        });
    }

    /** Makes the host's template the only server, with its parameters as variables. */
    static void adoptHost(JsonNode source, ObjectNode converted) {
        JsonNode host = source.path(HOST);
        String template = Json.text(host.path("hostTemplate"));
        if (template == null
                || (source.has("openapi") && !source.path("servers").isEmpty())) {
            return;
        }
        ObjectNode variables = Json.NODES.objectNode();
        for (JsonNode listed : host.path("parameters")) {
            JsonNode parameter = Document.resolveIfPossible(source, listed);
            ObjectNode variable = variables.putObject(Json.text(parameter.path("name"), ""));
            for (JsonNode holder : List.of(parameter, parameter.path("schema"))) {
                Json.copy(holder, variable, List.of("description", "default"));
                if (holder.has("x-ms-client-default")) {
                    variable.set("default", holder.get("x-ms-client-default"));
                }
                if (!Json.isTrue(holder.at("/x-ms-enum/modelAsString"))) {
                    Json.copy(holder, variable, List.of("enum"));
                }
            }
        }
        List<String> schemes = Json.texts(source.path("schemes"));
        boolean prefixed =
                (!host.has("useSchemePrefix") || Json.isTrue(host.get("useSchemePrefix"))) && !template.contains("://");
        String scheme = schemes.contains("http") && !schemes.contains("https") ? "http://" : "https://";
        String basePath = Json.text(source.path("basePath"), "").replaceFirst("^/?(?=.)", "/");
        ArrayNode servers = converted.putArray("servers");
        servers.addObject()
                .put("url", (prefixed ? scheme : "") + template.replaceFirst("/$", "") + basePath)
                .set("variables", variables);
    }

    /** Enters the value that a subtype gives itself in the mapping of each discriminator that it inherits. */
    static void addMappings(ObjectNode root) {
        root.at("/components/schemas").forEachEntry((name, schema) -> {
            String value =
                    Json.text(Json.or(schema.path("x-ms-discriminator-value"), schema.path("x-discriminator-value")));
            if (value == null) {
                return;
            }
            Set<JsonNode> seen = Collections.newSetFromMap(new IdentityHashMap<>());
            Deque<JsonNode> ancestors = new ArrayDeque<>(List.of(schema));
            for (JsonNode next = ancestors.poll(); next != null; next = ancestors.poll()) {
                JsonNode part = Document.resolveIfPossible(root, next);
                if (seen.add(part)) {
                    part.path("allOf").forEach(ancestors::add);
                    if (part.path("discriminator") instanceof ObjectNode discriminator
                            && !discriminator.path("mapping").has(value)) {
                        discriminator
                                .withObject("/mapping", JsonNode.OverwriteMode.ALL, false)
                                .put(value, "#/components/schemas" + Json.step(name));
                    }
                }
            }
        });
    }
}
