package dev.openapiclient.schema;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads a Discriminator Object. */
@Internal
public final class Discriminator {
    private Discriminator() {}

    /** The name of the member that tells the alternatives apart. */
    public static @Nullable String property(JsonNode discriminator) {
        return Json.text(discriminator.path("propertyName"));
    }

    /** The value of the discriminator that names the schema; null if none does. */
    public static @Nullable String tagOf(Schema schema, JsonNode discriminator) {
        Schemas schemas = schema.schemas;
        String name = schema.names().stream()
                .filter(schemas.components()::has)
                .findFirst()
                .orElse(null);
        JsonNode own = name == null
                ? Json.MISSING
                : schemas.document.resolveIfPossible(schemas.components().get(name));
        for (JsonNode part : schema.parts()) {
            JsonNode target = schemas.document.resolveIfPossible(part);
            for (Map.Entry<String, JsonNode> entry :
                    discriminator.path("mapping").properties()) {
                JsonNode reference = reference(schemas, entry.getValue());
                if (reference != null && schemas.document.resolveIfPossible(reference) == target) {
                    return entry.getKey();
                }
            }
            // The parts that follow are its parents, whose tags would name another type.
            if (part == own && !own.path("allOf").isEmpty() && !isAlias(own)) {
                break;
            }
        }
        return name;
    }

    /** The schemas that extend a parent with a discriminator. This reads every component. */
    static List<Schema> subtypes(Schema parent) {
        JsonNode holder = parent.parts().stream()
                .filter(part -> part.has("discriminator"))
                .findFirst()
                .orElse(null);
        if (holder == null) {
            return List.of();
        }
        Schemas schemas = parent.schemas;
        return schemas.names().stream()
                .map(name -> schemas.of(schemas.components().get(name), name))
                .filter(each -> each.includes(holder) && !parent.includes(each.roots.get(0)))
                .toList();
    }

    /** A reference for a value of {@code mapping} or {@code defaultMapping}; null if it names nothing. */
    static @Nullable JsonNode reference(Schemas schemas, JsonNode named) {
        String name = Json.text(named, "");
        JsonNode reference =
                name.startsWith("#/") ? Json.NODES.objectNode().put("$ref", name) : component(schemas, name);
        return reference == null || schemas.document.resolveIfPossible(reference) == reference ? null : reference;
    }

    /** A reference to the component of that name; null if there is none. */
    static @Nullable JsonNode component(Schemas schemas, String name) {
        return schemas.components().has(name)
                ? Json.NODES
                        .objectNode()
                        .put("$ref", "#/components/schemas" + Json.step(name).replace("%", "%25"))
                : null;
    }

    private static boolean isAlias(JsonNode schema) {
        return schema.path("allOf").size() == 1 && !schema.has("properties");
    }
}
