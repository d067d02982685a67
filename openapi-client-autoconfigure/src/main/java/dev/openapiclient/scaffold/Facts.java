package dev.openapiclient.scaffold;

import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What the choice of a Java type needs to know of a schema. */
final class Facts {
    private Facts() {}

    /** The JSON types of a schema without alternatives, leaving null aside; empty if it allows any. */
    static Set<String> types(Schema leaf) {
        Set<String> types = new TreeSet<>(leaf.types());
        if (types.isEmpty()) {
            listed(leaf).map(Facts::typeOf).forEach(types::add);
        }
        if (types.isEmpty() && leaf.keyword("additionalProperties").isObject()) {
            types.add("object");
        }
        if (leaf.format().equals("int-or-string")) {
            types.addAll(List.of("integer", "string"));
        }
        if (types.contains("number")) {
            types.remove("integer");
        }
        return types;
    }

    /** The one JSON type of a schema without alternatives; empty if it allows several. */
    static String type(Schema leaf) {
        Set<String> types = types(leaf);
        return types.size() == 1 ? types.iterator().next() : "";
    }

    /** The only values other than null that the schema allows; none if it does not list them. */
    static Stream<JsonNode> listed(Schema schema) {
        JsonNode only = schema.keyword("const");
        return (only.isMissingNode() ? schema.keyword("enum").valueStream() : Stream.of(only))
                .filter(value -> !value.isNull());
    }

    static String typeOf(JsonNode value) {
        return value.isIntegralNumber() ? "integer" : value.getNodeType().name().toLowerCase(Locale.ROOT);
    }

    /** Servers send null where a document says {@code nullable} in a way that its version does not count. */
    static boolean takesNull(Schema schema) {
        return schema.roots.isEmpty()
                || Json.isTrue(schema.keyword("nullable"))
                || schema.accepts(Json.NODES.nullNode(), Direction.RESPONSE);
    }

    /** Whether null is meant, and does not pass merely because an object or a list has no {@code type}. */
    static boolean meansNull(Schema schema) {
        boolean byOmission = !schema.types().isEmpty()
                && schema.variants().stream()
                        .allMatch(
                                each -> each.keyword("type").isMissingNode() && !Json.isTrue(each.keyword("nullable")));
        return !byOmission && takesNull(schema);
    }

    /** The name of the component that the schema is or refers to. */
    static @Nullable String model(Schema schema) {
        if (schema.roots.isEmpty()) {
            return null;
        }
        List<String> names = schema.names();
        JsonNode components = schema.schemas.components();
        String place = names.get(names.size() - 1);
        return components.get(place) == schema.roots.get(0)
                ? place
                : names.subList(0, names.size() - 1).stream()
                        .filter(components::has)
                        .filter(name -> schema.includes(components.get(name)))
                        .findFirst()
                        .orElse(null);
    }

    /** Its title, if that reads like the name of a type; else empty. */
    static String title(Schema schema) {
        String title = schema.names().size() > 1 ? schema.name() : "";
        return title.matches("\\p{Lu}[\\w-]*( [\\w-]+){0,3}") ? title : "";
    }

    /** That of the model, and not that of the member which refers to it. */
    static String description(Schema schema) {
        String model = model(schema);
        JsonNode own = model != null
                ? schema.schemas.components().get(model)
                : schema.roots.isEmpty() ? Json.MISSING : schema.roots.get(0);
        return JavaText.sentence(Json.text(own.path("description"), ""));
    }

    /** Equal for two schemas that take what these keywords say from the very same nodes. */
    static Object identity(Schema schema, String... keywords) {
        Set<JsonNode> nodes = Collections.newSetFromMap(new IdentityHashMap<>());
        Arrays.stream(keywords).flatMap(schema::all).forEach(nodes::add);
        return List.of(String.valueOf(model(schema)), nodes);
    }
}
