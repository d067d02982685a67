package dev.openapiclient.example;

import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Discriminator;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.ObjectNode;

/** Makes values that satisfy a schema. The same seed gives the same values. Not for use by several threads. */
@Internal
public final class Examples {
    private static final int DEEPEST = 24;
    private static final int ATTEMPTS = 3;

    private final Direction direction;
    private final Random random;
    private final boolean documented;
    private final ExampleScalars scalars;
    private final Deque<List<JsonNode>> open = new ArrayDeque<>();
    // Bounds the search in schemas that no value satisfies.
    private int steps;

    private Examples(Direction direction, long seed, boolean documented) {
        this.direction = direction;
        this.random = new Random(seed);
        this.documented = documented;
        this.scalars = new ExampleScalars(random, documented);
    }

    /** Ordinary values, from the document's own examples and defaults where those are valid. */
    public static Examples documented(Direction direction) {
        return new Examples(direction, 0, true);
    }

    /** Values that vary with the seed, for tests. */
    public static Examples seeded(Direction direction, long seed) {
        return new Examples(direction, seed, false);
    }

    /**
     * A valid value that passes the test, or else the best attempt.
     *
     * @param preferred examples from outside the schema, which come first
     * @param optionalDepth how many levels get their optional members too
     */
    public JsonNode make(Schema schema, List<JsonNode> preferred, int optionalDepth, Predicate<JsonNode> usable) {
        steps = 20_000;
        return pick(schema, schema, preferred, optionalDepth, usable);
    }

    private JsonNode value(Schema schema, int optionalDepth) {
        return pick(schema, schema, List.of(), optionalDepth, value -> true);
    }

    /** @param whole the schema that judges, of which the other is one branch */
    private JsonNode pick(
            Schema schema, Schema whole, List<JsonNode> preferred, int optionalDepth, Predicate<JsonNode> usable) {
        Predicate<JsonNode> good = value -> whole.accepts(value, direction) && usable.test(value);
        for (JsonNode given : given(schema, preferred)) {
            JsonNode value = Coercion.scalar(given, schema.types(), true);
            if (!value.isNull() && good.test(value)) {
                return value;
            }
        }
        if (--steps < 0 || open.size() > DEEPEST) {
            return Json.NODES.nullNode();
        }
        List<Schema> branches = new ArrayList<>(schema.alternatives());
        if (!documented) {
            Collections.shuffle(branches, random);
        }
        JsonNode first = null;
        for (int attempt = 0;
                attempt < (branches.isEmpty() ? ATTEMPTS * types(schema).size() : branches.size())
                        && (first == null || steps > 0);
                attempt++) {
            JsonNode value = branches.isEmpty()
                    ? build(schema, attempt, optionalDepth)
                    : pick(branches.get(attempt), whole, List.of(), optionalDepth, usable);
            if (!value.isNull() && good.test(value)) {
                return value;
            }
            first = first == null ? value : first;
        }
        return first == null || good.test(Json.NODES.nullNode()) ? Json.NODES.nullNode() : first;
    }

    private List<JsonNode> given(Schema schema, List<JsonNode> preferred) {
        List<JsonNode> given = new ArrayList<>(preferred);
        if (documented) {
            schema.all("example").forEach(given::add);
            schema.all("examples").filter(JsonNode::isArray).forEach(list -> list.forEach(given::add));
            schema.all("default").forEach(given::add);
        }
        List<JsonNode> listed = Stream.concat(
                        schema.all("const"), schema.all("enum").flatMap(JsonNode::valueStream))
                .limit(200)
                .collect(Collectors.toCollection(ArrayList::new));
        if (!documented) {
            Collections.shuffle(listed, random);
        }
        given.addAll(listed);
        return given;
    }

    private static List<String> types(Schema schema) {
        if (!schema.types().isEmpty()) {
            return List.copyOf(schema.types());
        }
        boolean object = !schema.required().isEmpty()
                || !schema.keyword("additionalProperties").isMissingNode();
        return object ? List.of("object") : List.of("string", "object", "integer");
    }

    private JsonNode build(Schema schema, int attempt, int optionalDepth) {
        String type = types(schema).get(attempt / ATTEMPTS);
        int round = attempt % ATTEMPTS;
        if (!type.equals("object") && !type.equals("array")) {
            return scalars.make(schema, type, round);
        }
        // Inside a schema that holds itself, only what is required is made, so that the value ends.
        List<JsonNode> identity =
                schema.parts().stream().filter(part -> !part.has("$ref")).toList();
        long repeats = open.stream()
                .filter(outer ->
                        !identity.isEmpty() && outer.size() == identity.size() && outer.get(0) == identity.get(0))
                .count();
        if (repeats > 1) {
            return type.equals("object") ? Json.NODES.objectNode() : Json.NODES.arrayNode();
        }
        open.push(identity);
        try {
            return type.equals("object")
                    ? object(schema, round, repeats > 0 ? 0 : optionalDepth)
                    : array(schema, round, optionalDepth);
        } finally {
            open.pop();
        }
    }

    private JsonNode object(Schema schema, int round, int optionalDepth) {
        Set<String> names = new LinkedHashSet<>();
        // Later rounds add optional members, which is what sets one branch of a oneOf apart from the others.
        schema.properties().forEach((name, member) -> {
            if (!direction.leavesOut(member) && (schema.required().contains(name) || optionalDepth > 0 || round == 1)) {
                names.add(name);
            }
        });
        schema.required().stream()
                .filter(name -> !direction.leavesOut(schema.property(name)))
                .forEach(names::add);
        int least = Math.min(
                100,
                Math.max(
                        round == 2 && names.isEmpty() ? 1 : 0,
                        schema.keyword("minProperties").asInt(0)));
        for (Iterator<String> more = schema.properties().keySet().iterator(); names.size() < least; ) {
            names.add(more.hasNext() ? more.next() : memberName(schema, names));
        }
        List.copyOf(names)
                .forEach(name -> names.addAll(
                        Json.texts(schema.keyword("dependentRequired").path(name))));
        ObjectNode object = Json.NODES.objectNode();
        for (String name : names) {
            Schema member = schema.property(name);
            JsonNode value = value(member, optionalDepth - 1);
            boolean needed = schema.required().contains(name) || object.size() < least;
            if (needed
                    || (object.size() < schema.keyword("maxProperties").asInt(Integer.MAX_VALUE)
                            && !value.isNull()
                            && member.accepts(value, direction))) {
                object.set(name, value);
            }
        }
        schema.all("discriminator").forEach(discriminator -> tag(object, schema, discriminator));
        return round == 0 ? object : meetConditions(asSubtype(object, schema), schema);
    }

    /** Where a parent's tag can only name a subtype, the value needs what that subtype requires. */
    private ObjectNode asSubtype(ObjectNode object, Schema parent) {
        Schema subtype = parent.alternatives().isEmpty() ? parent.choose(object) : parent;
        subtype.required().stream()
                .filter(name -> !object.has(name) && !direction.leavesOut(subtype.property(name)))
                .forEach(name -> object.set(name, value(subtype.property(name), 0)));
        return object;
    }

    private JsonNode meetConditions(ObjectNode object, Schema schema) {
        for (JsonNode part : schema.parts()) {
            JsonNode branch = !part.has("if")
                    ? Json.MISSING
                    : part.path(schema.schemas.unnamed(part.get("if")).accepts(object, direction) ? "then" : "else");
            if (branch.isObject()) {
                Schema narrowed = schema.narrowedTo(branch, branch);
                Stream.concat(narrowed.required().stream(), List.copyOf(object.propertyNames()).stream())
                        .filter(name ->
                                !object.has(name) || !narrowed.property(name).accepts(object.get(name), direction))
                        .forEach(name -> object.set(name, value(narrowed.property(name), 0)));
            }
        }
        return object;
    }

    private void tag(ObjectNode object, Schema schema, JsonNode discriminator) {
        String property = Discriminator.property(discriminator);
        String tag = Discriminator.tagOf(schema, discriminator);
        if (property != null
                && tag != null
                && schema.property(property).accepts(Json.NODES.stringNode(tag), direction)
                && (schema.properties().containsKey(property)
                        || !schema.keyword("additionalProperties").equals(BooleanNode.FALSE))) {
            object.put(property, tag);
        }
    }

    private String memberName(Schema schema, Set<String> taken) {
        String pattern = schema.keyword("patternProperties").propertyNames().stream()
                .findFirst()
                .orElse(null);
        JsonNode rule = pattern == null
                ? schema.keyword("propertyNames")
                : Json.NODES.objectNode().put("type", "string").put("pattern", pattern);
        String name = rule.isObject()
                ? Json.text(
                        pick(
                                schema.schemas.unnamed(rule),
                                schema.schemas.unnamed(rule),
                                List.of(),
                                0,
                                value -> !taken.contains(Json.text(value))),
                        "")
                : "";
        return name.isEmpty() || taken.contains(name) ? "key" + (taken.size() + 1) : name;
    }

    private JsonNode array(Schema schema, int round, int optionalDepth) {
        int least = Math.max(
                schema.all("minItems").mapToInt(count -> count.asInt(0)).max().orElse(0),
                schema.keyword("prefixItems").size());
        int wanted = round == 2 ? least : Math.max(least, documented ? 1 : 1 + random.nextInt(2));
        boolean unique = Json.isTrue(schema.keyword("uniqueItems"));
        ArrayNode array = Json.NODES.arrayNode();
        while (array.size()
                < Math.min(Math.min(wanted, 1000), schema.keyword("maxItems").asInt(wanted))) {
            Schema plain = schema.item(array.size());
            JsonNode contains = schema.keyword("contains");
            Schema item = contains.isObject()
                            && array.size() < schema.keyword("minContains").asInt(1)
                    ? plain.narrowedTo(contains, contains)
                    : plain;
            array.add(pick(
                    item,
                    item,
                    List.of(),
                    optionalDepth,
                    value -> !unique || array.valueStream().noneMatch(value::equals)));
        }
        return array;
    }
}
