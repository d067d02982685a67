package dev.openapiclient.schema;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Tells which of several schemas a value is of. */
@Internal
public final class Discriminator {
    private Discriminator() {}

    static Schema choose(Schema schema, JsonNode value) {
        Schema current = schema;
        for (int depth = 0; depth < 8; depth++) {
            Schema next = step(current, value);
            if (next == null) {
                break;
            }
            current = next;
        }
        return current;
    }

    /** The name of the member that tells the alternatives apart. */
    public static @Nullable String property(JsonNode discriminator) {
        return Json.text(discriminator.path("propertyName"));
    }

    /** A reference to the schema that the value names; null if it names none. */
    public static @Nullable JsonNode named(Schemas schemas, JsonNode discriminator, JsonNode value) {
        String property = property(discriminator);
        if (property == null || !value.isObject()) {
            return null;
        }
        String tag = Json.text(value.path(property));
        JsonNode reference = tag == null
                ? null
                : reference(
                        schemas,
                        Json.text(discriminator.path("mapping").path(tag), tag),
                        discriminator.path("mapping").has(tag));
        String fallback = Json.text(discriminator.path("defaultMapping"));
        return reference == null && fallback != null ? reference(schemas, fallback, true) : reference;
    }

    /** The value of the discriminator that names the schema; null if none does. */
    public static @Nullable String tagOf(Schema schema, JsonNode discriminator) {
        for (JsonNode part : schema.parts()) {
            JsonNode target = schema.schemas.document.resolveIfPossible(part);
            for (Map.Entry<String, JsonNode> entry :
                    discriminator.path("mapping").properties()) {
                JsonNode reference = reference(schema.schemas, Json.text(entry.getValue(), ""), true);
                if (reference != null && schema.schemas.document.resolveIfPossible(reference) == target) {
                    return entry.getKey();
                }
            }
        }
        return schema.names().stream()
                .filter(schema.schemas.components()::has)
                .findFirst()
                .orElse(null);
    }

    /** The schemas that extend a parent with a discriminator. Without a mapping this reads every component. */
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

    private static @Nullable Schema step(Schema schema, JsonNode value) {
        Schemas schemas = schema.schemas;
        JsonNode reference = named(schemas, schema.keyword("discriminator"), value);
        JsonNode target = reference == null ? null : schemas.document.resolveIfPossible(reference);
        if (reference != null && target != null && !schema.includes(target)) {
            Optional<Schema> listed = schema.alternatives().stream()
                    .filter(each -> each.includes(target))
                    .findFirst();
            String name = reference.get("$ref").stringValue();
            Schema named = schemas.of(target, name.substring(name.lastIndexOf('/') + 1));
            boolean extendsIt =
                    schema.parts().stream().anyMatch(part -> part.has("discriminator") && named.includes(part));
            if (listed.isPresent() || extendsIt) {
                return listed.orElse(named);
            }
        }
        // Open objects satisfy several branches, and then the one that knows the most members is meant.
        return schema.alternatives().stream()
                .filter(each -> schemas.unnamed(each.roots.get(0)).accepts(value, Direction.RESPONSE))
                .max(Comparator.comparingLong(each -> value.propertyNames().stream()
                        .filter(each.memberNames()::contains)
                        .count()))
                .orElse(null);
    }

    private static @Nullable JsonNode reference(Schemas schemas, String name, boolean mayBePointer) {
        boolean pointer = mayBePointer && name.startsWith("#/");
        return pointer || schemas.components().has(name)
                ? Json.NODES.objectNode().put("$ref", pointer ? name : "#/components/schemas" + Json.step(name))
                : null;
    }
}
