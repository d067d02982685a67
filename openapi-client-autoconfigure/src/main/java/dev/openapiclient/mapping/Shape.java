package dev.openapiclient.mapping;

import dev.openapiclient.mapping.Formats.Alphabet;
import dev.openapiclient.mapping.Formats.Time;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Tags;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;

/**
 * What the schemas of one place say about the Java values there, with the branches of its unions laid side by side.
 * The shapes within it, and its bindings to classes, are made at first use.
 */
final class Shape {
    /** Tags are data, so only so many are remembered. */
    static final int MOST_TAGS = 256;

    private static final int MOST_NEAR = 32;

    final Shapes shapes;
    /** The schemas that may apply, as where the branches of a union each declare the member. */
    final List<Schema> schemas;
    /** The first of them. */
    final Schema schema;
    /** The schemas without alternatives that a value other than null may be of. */
    final List<Schema> leaves;
    /** The JSON types that a value may have, leaving null aside; empty if it may have any. */
    final Set<String> types = new LinkedHashSet<>();
    /** The members that any leaf declares. */
    final Set<String> names = new LinkedHashSet<>();

    final Set<Time> times = EnumSet.noneOf(Time.class);
    final @Nullable Alphabet alphabet;
    /** Whether a number is written as text here, as for a string of the format int64. */
    final boolean numerals;
    /** Whether a value is of one of several schemas. */
    final boolean varies;
    /** Whether that is by {@code oneOf} or {@code anyOf}, and not only by the discriminator of a parent. */
    final boolean isUnion;

    // What the client's mapping has compiled for this shape.
    final Map<Class<?>, Members> writers = new ConcurrentHashMap<>();
    final Map<Layout, Members> readers = new ConcurrentHashMap<>();
    final Map<Class<?>, Constants> constants = new ConcurrentHashMap<>();
    final Map<Class<?>, Subtypes> subtypes = new ConcurrentHashMap<>();

    private final boolean patterned;
    private final int tupleSize;
    private final Map<String, Shape> members = new ConcurrentHashMap<>();
    private final Map<String, Shape> byTag = new ConcurrentHashMap<>();
    private volatile @Nullable Shape additional;
    private volatile @Nullable Shape items;

    Shape(Shapes shapes, List<Schema> schemas) {
        this.shapes = shapes;
        this.schemas = schemas;
        this.schema = schemas.get(0);
        this.leaves = schemas.stream()
                .flatMap(each -> each.variants().stream())
                .filter(each -> each.alternatives().isEmpty() && !isNull(each))
                .toList();
        schemas.forEach(each -> names.addAll(each.memberNames()));
        List<Set<String>> typesOfLeaves = leaves.stream().map(Shape::types).toList();
        if (typesOfLeaves.stream().noneMatch(Set::isEmpty)) {
            typesOfLeaves.forEach(types::addAll);
        }
        Alphabet first = null;
        boolean patterns = false;
        int longest = 0;
        for (Schema leaf : leaves) {
            first = first != null ? first : Formats.alphabet(leaf);
            patterns |= has(leaf, "patternProperties");
            JsonNode fixed = Json.or(leaf.keyword("prefixItems"), leaf.keyword("items"));
            longest = Math.max(longest, fixed.isArray() ? fixed.size() : 0);
            Time time = Formats.time(leaf);
            if (time != null
                    && (time.isCount() || leaf.types().isEmpty() || leaf.types().contains("string"))) {
                times.add(time);
            }
        }
        this.alphabet = first;
        this.numerals = !takesNumbers() && leaves.stream().anyMatch(Formats::isNumeral);
        this.isUnion = !schema.alternatives().isEmpty();
        this.varies = isUnion || has(schema, "discriminator");
        this.patterned = patterns;
        this.tupleSize = longest;
    }

    static boolean isNull(Schema schema) {
        return Json.texts(schema.keyword("type")).equals(List.of("null"));
    }

    boolean takes(String type) {
        return types.isEmpty() || types.contains(type);
    }

    boolean takesNumbers() {
        return takes("integer") || takes("number");
    }

    /** Whether an object is meant to have members beyond those that it names. */
    boolean isOpen() {
        return patterned
                || names.isEmpty()
                || leaves.stream()
                        .map(each -> each.keyword("additionalProperties"))
                        .anyMatch(more -> !more.isMissingNode() && !more.equals(BooleanNode.FALSE));
    }

    /** Whether an object is forbidden any member beyond those that it names. */
    boolean isClosed() {
        return !patterned
                && !leaves.isEmpty()
                && leaves.stream()
                        .allMatch(each -> each.keyword("additionalProperties").equals(BooleanNode.FALSE));
    }

    /** The values that its enums list, by their text. */
    Map<String, JsonNode> constants() {
        Map<String, JsonNode> constants = new LinkedHashMap<>();
        leaves.stream()
                .flatMap(each -> Stream.concat(
                        listed(each), each.keyword("x-extensible-enum").valueStream()))
                .filter(value -> Json.text(value) != null)
                .forEach(value -> constants.putIfAbsent(value.asString(), value));
        return constants;
    }

    Shape member(String name) {
        Shape known = members.get(name);
        if (known != null) {
            return known;
        }
        if (names.contains(name)) {
            known = within(each -> each.properties().get(name), schema.property(name));
            members.put(name, known);
            return known;
        }
        // The keys of a map are data, so nothing is kept for each.
        known = patterned ? null : additional;
        if (known == null) {
            known = within(each -> each.property(name), schema.schemas.any());
            additional = known;
        }
        return known;
    }

    Shape item(int index) {
        if (index < tupleSize) {
            return within(each -> each.item(index), schema.schemas.any());
        }
        Shape known = items;
        if (known == null) {
            items = known = within(Schema::items, schema.schemas.any());
        }
        return known;
    }

    @Nullable
    Tags tags() {
        return varies && schemas.size() == 1 ? schema.tags() : null;
    }

    /** What a value may be of, if it {@link #varies}. For a parent this reads every component. */
    List<Branch> branches() {
        return schemas.stream().flatMap(each -> Branch.within(each).stream()).toList();
    }

    /** This shape, unless it declares less than half of the object's members and one within it declares more. */
    Shape likeliestFor(JsonNode object) {
        // A parent declares few of the members of its subtypes.
        if (varies && object.propertyNames().stream().anyMatch(names::contains)) {
            return this;
        }
        List<Shape> near = new ArrayList<>(List.of(this));
        Shape best = this;
        long most = 0;
        for (int i = 0; i < near.size() && i < MOST_NEAR && 2 * most <= object.size(); i++) {
            Shape each = near.get(i);
            long shared =
                    object.propertyNames().stream().filter(each.names::contains).count();
            best = shared > most ? each : best;
            most = Math.max(most, shared);
            if (2 * most <= object.size()) {
                Stream.concat(each.names.stream().map(each::member), Stream.of(each.item(0), each.member("")))
                        .filter(inner -> (inner.takes("object") || inner.takes("array")) && !near.contains(inner))
                        .forEach(near::add);
            }
        }
        return best;
    }

    /** The branch that a tag names; this shape if it names none. */
    Shape branch(String tag) {
        Shape known = byTag.get(tag);
        if (known == null) {
            Tags tags = tags();
            Schema named = tags == null ? null : tags.branch(tag);
            known = named == null ? this : shapes.of(named);
            if (byTag.size() < MOST_TAGS) {
                byTag.put(tag, known);
            }
        }
        return known;
    }

    private Shape within(Function<Schema, @Nullable Schema> step, Schema otherwise) {
        List<Schema> found = leaves.stream()
                .map(step)
                .filter(each -> each != null && !each.roots.isEmpty())
                .toList();
        return found.size() > 1 ? shapes.anyOf(found) : shapes.of(found.isEmpty() ? otherwise : found.get(0));
    }

    private static Set<String> types(Schema leaf) {
        Set<String> types = new LinkedHashSet<>(leaf.types());
        if (types.isEmpty()) {
            listed(leaf).filter(value -> !value.isNull()).map(Shape::typeOf).forEach(types::add);
        }
        if (leaf.format().equals("int-or-string")) {
            types.addAll(List.of("string", "integer"));
        }
        return types;
    }

    static String typeOf(JsonNode value) {
        return value.isIntegralNumber() ? "integer" : value.getNodeType().name().toLowerCase(Locale.ROOT);
    }

    /** The only values that the schema allows; none if it does not list them. */
    static Stream<JsonNode> listed(Schema schema) {
        return has(schema, "const")
                ? Stream.of(schema.keyword("const"))
                : schema.keyword("enum").valueStream();
    }

    private static boolean has(Schema schema, String keyword) {
        return !schema.keyword(keyword).isMissingNode();
    }
}
