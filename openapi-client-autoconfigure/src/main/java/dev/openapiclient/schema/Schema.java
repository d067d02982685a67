package dev.openapiclient.schema;

import dev.openapiclient.document.Document;
import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.error.Violation;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import dev.openapiclient.support.Percent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A schema with its references followed and its {@code allOf} laid flat. It never fails, whatever the document holds. */
@Internal
public final class Schema {
    public static final Set<String> TYPES = Set.of("string", "integer", "number", "boolean", "array", "object", "null");

    private static final Set<String> TEXT = Set.of("string");

    public final Schemas schemas;
    /** The nodes that a value must all satisfy. */
    public final List<JsonNode> roots;

    private final String place;
    /** The {@code oneOf} and {@code anyOf} lists from which one of the roots was chosen. */
    private final List<JsonNode> settled;

    private final AtomicReferenceArray<Judge> judges = new AtomicReferenceArray<>(Checking.KINDS);
    // Each is computed on first use. A race computes it twice, which is harmless.
    private volatile @Nullable List<JsonNode> parts;
    private volatile @Nullable Set<String> types;
    private volatile @Nullable Map<String, Schema> properties;
    private volatile @Nullable Set<String> required;
    private volatile @Nullable List<Schema> alternatives;
    private volatile @Nullable Map<String, Schema> members;
    private volatile @Nullable Schema additional;
    private volatile @Nullable Schema items;
    private volatile @Nullable Schema nonNull;
    private volatile @Nullable Tags tags;
    private volatile boolean tagsKnown;
    private volatile @Nullable Boolean branch;

    Schema(Schemas schemas, List<JsonNode> roots, String place, List<JsonNode> settled) {
        this.schemas = schemas;
        this.roots = roots;
        this.place = place;
        this.settled = settled;
    }

    /** The title, else the name it is referred to by, else one made from its place. */
    public String name() {
        return names().get(0);
    }

    /** Every name it goes by, the best first. */
    public List<String> names() {
        List<String> names = new ArrayList<>();
        JsonNode node = roots.isEmpty() ? Json.MISSING : roots.get(0);
        for (int steps = 0; node.isObject() && steps < 8; steps++) {
            String title = Json.text(node.path("title"));
            if (title != null) {
                names.add(0, title);
            }
            String reference = Json.text(node.path("$ref"));
            if (reference != null) {
                names.add(Percent.decode(reference.substring(reference.lastIndexOf('/') + 1)));
            }
            boolean wrapper = node.path("allOf").size() == 1 && !node.has("properties");
            node = reference != null
                    ? followed(node)
                    : wrapper ? node.get("allOf").path(0) : Json.MISSING;
        }
        names.add(place);
        return names;
    }

    /** The value of a keyword, from the first part that has it; a missing node if none has. */
    public JsonNode keyword(String name) {
        for (JsonNode part : parts()) {
            JsonNode value = part.get(name);
            if (value != null) {
                return value;
            }
        }
        return Json.MISSING;
    }

    public String format() {
        return Json.text(keyword("format"), "");
    }

    /** The types other than null that a value may have; empty if the schema does not say. */
    public Set<String> types() {
        Set<String> known = types;
        if (known == null) {
            known = findTypes(0);
            types = known = known.equals(TEXT) ? TEXT : known;
        }
        return known;
    }

    /** Whether it takes in the other schema, as a subtype does its parent. */
    public boolean isSubtypeOf(Schema parent) {
        return !parent.roots.isEmpty() && includes(schemas.document.resolveIfPossible(parent.roots.get(0)));
    }

    /** Whether values have this type and no other. */
    public boolean is(String type) {
        Set<String> all = types();
        return all.size() == 1 && all.contains(type);
    }

    /** As {@code is("string")}, for each value of each call. */
    boolean isText() {
        return types() == TEXT;
    }

    /** Whether it stands for raw bytes. */
    public boolean isBinary() {
        return format().equals("binary")
                || (!keyword("contentMediaType").isMissingNode()
                        && keyword("contentEncoding").isMissingNode()
                        && types().isEmpty());
    }

    /** The members that it declares itself, leaving aside those of its alternatives. */
    public Map<String, Schema> properties() {
        Map<String, Schema> known = properties;
        if (known == null) {
            Map<String, List<JsonNode>> nodes = new LinkedHashMap<>();
            all("properties")
                    .forEach(each ->
                            each.forEachEntry((name, node) -> nodes.computeIfAbsent(name, key -> new ArrayList<>())
                                    .add(node)));
            Map<String, Schema> found = new LinkedHashMap<>();
            nodes.forEach((name, list) -> found.put(name, allOf(list, Names.pascal(name))));
            properties = known = Collections.unmodifiableMap(found);
        }
        return known;
    }

    /** The members that it or any of its alternatives declares. */
    public Set<String> memberNames() {
        return new LinkedHashSet<>(members().keySet());
    }

    /** The schema of a member, whether it is declared by name, by an alternative, by pattern or as additional. */
    public Schema property(String name) {
        Schema known = members().get(name);
        if (known != null) {
            return known;
        }
        known = additional;
        if (known != null) {
            return known;
        }
        JsonNode patterns = keyword("patternProperties");
        for (Map.Entry<String, JsonNode> pattern : patterns.properties()) {
            if (schemas.patterns.isUsable(pattern.getKey()) && schemas.patterns.matches(pattern.getKey(), name)) {
                return schemas.of(pattern.getValue(), Names.singular(place));
            }
        }
        JsonNode rest = keyword("additionalProperties");
        known = rest.isObject() ? schemas.of(rest, Names.singular(place)) : schemas.any();
        additional = patterns.isEmpty() ? known : null;
        return known;
    }

    /** The names of an object's members: the declared ones in the schema's order, then the others. */
    public Set<String> inOrder(JsonNode object) {
        Set<String> names = memberNames();
        names.removeIf(name -> !object.has(name));
        names.addAll(object.propertyNames());
        return names;
    }

    public Set<String> required() {
        Set<String> known = required;
        if (known == null) {
            required = known = all("required")
                    .filter(JsonNode::isArray)
                    .flatMap(list -> Json.texts(list).stream())
                    .collect(Collectors.toCollection(LinkedHashSet::new));
        }
        return known;
    }

    public Schema items() {
        Schema known = items;
        if (known == null) {
            List<JsonNode> nodes = variants().stream()
                    .map(variant ->
                            variant.all("items").filter(JsonNode::isObject).toList())
                    .filter(list -> !list.isEmpty())
                    .findFirst()
                    .orElse(List.of());
            items = known = allOf(nodes, Names.singular(name()));
        }
        return known;
    }

    /** The schema of the item at an index, which differs from {@link #items()} in a tuple. */
    public Schema item(int index) {
        JsonNode fixed = Json.or(keyword("prefixItems"), keyword("items")).path(index);
        return fixed.isMissingNode() ? items() : schemas.of(fixed, Names.singular(place));
    }

    /** The branches of its first open {@code oneOf} or {@code anyOf}, each with all that this schema says. */
    public List<Schema> alternatives() {
        List<Schema> known = alternatives;
        if (known == null) {
            alternatives = known = alternativesIn(openGroup());
        }
        return known;
    }

    /** The branches of one of its {@code oneOf} or {@code anyOf} lists. */
    public List<Schema> alternativesIn(JsonNode group) {
        return group.valueStream().map(branch -> narrowedTo(branch, group)).toList();
    }

    /** The branch that a union has beside null, if it has only one; else this schema. */
    public Schema nonNull() {
        Schema known = nonNull;
        if (known == null) {
            List<Schema> others =
                    alternatives().stream().filter(each -> !each.isOnlyNull()).toList();
            boolean wrapper = others.size() == 1
                    && parts().stream()
                            .noneMatch(part -> part.has("discriminator")
                                    && Json.or(part.path("oneOf"), part.path("anyOf")) == openGroup());
            nonNull = known = wrapper ? others.get(0).nonNull() : this;
        }
        return known;
    }

    /** The member that names its branch or subtype, also through a nullable wrapper; null if there is none. */
    public @Nullable Tags tags() {
        if (!tagsKnown) {
            tags = nonNull() != this
                    ? nonNull().tags()
                    : alternatives().isEmpty() ? Tags.ofParent(this) : Tags.ofUnion(this, openGroup(), alternatives());
            tagsKnown = true;
        }
        return tags;
    }

    /** False only if the {@code type} of its first root rules out this one. An integer counts as a number. */
    public boolean admits(String type) {
        List<String> declared = Json.texts(firstRoot().path("type"));
        return declared.isEmpty()
                || !TYPES.containsAll(declared)
                || declared.contains(type)
                || (type.equals("number") && (declared.contains("integer") || isIntOrString(firstRoot())));
    }

    /** Whether the node is a string that may be an integer instead, which OpenAPI 3.0 has no list of types for. */
    public static boolean isIntOrString(JsonNode node) {
        return "int-or-string".equals(Json.text(node.path("format")));
    }

    /** The branches that it chooses from: its alternatives, or else the schemas that its discriminator names. */
    public List<Schema> choices() {
        return alternatives().isEmpty() ? Discriminator.subtypes(this) : alternatives();
    }

    /** The branch that the value is of: the one that its tag names, or else the nearest. Without one, the union. */
    public Schema choose(JsonNode value) {
        return Choice.of(this, value);
    }

    /** Whether {@link #choose} needs nothing of an object but this member. */
    public boolean choosesBy(String property, String tag) {
        return Choice.restsOn(this, property, tag);
    }

    /** The value's tag, if it names no branch and no subtype; else null. */
    public @Nullable String unknownTag(JsonNode value) {
        return Choice.unknownTag(choose(value), value);
    }

    /** This schema and its alternatives at any depth, up to a bound that only contrived documents reach. */
    public List<Schema> variants() {
        List<Schema> variants = new ArrayList<>(List.of(this));
        for (int i = 0; i < variants.size() && variants.size() < 256; i++) {
            variants.addAll(variants.get(i).alternatives());
        }
        return variants;
    }

    /** What is wrong with the value. */
    public List<Violation> validate(JsonNode value, Checking checking, String location) {
        return judge(checking).violations(value, location);
    }

    public List<Violation> validate(JsonNode value, Direction direction, String location) {
        return validate(value, Checking.of(direction), location);
    }

    /** As {@link #validate}, for each item of a list. Before 3.2, documents describe a sequence by one of its items. */
    public List<Violation> validateEach(JsonNode items, Checking checking, String location) {
        return Judge.capped(
                IntStream.range(0, items.size())
                        .boxed()
                        .flatMap(i -> validate(items.get(i), checking, location).stream()
                                .map(each -> new Violation(location, "/" + i + each.pointer(), each.message()))),
                location);
    }

    public boolean accepts(JsonNode value, Direction direction) {
        return judge(Checking.of(direction)).accepts(value);
    }

    public Judge judge(Checking checking) {
        Judge judge = judges.get(checking.index());
        if (judge == null) {
            judge = schemas.judges.of(this, checking);
            judges.set(checking.index(), judge);
        }
        return judge;
    }

    /** Whether it, or a schema that it extends, is that very node. */
    public boolean includes(JsonNode node) {
        return parts().stream().anyMatch(part -> part == node);
    }

    /** The values of a keyword in all parts. */
    public Stream<JsonNode> all(String keyword) {
        return parts().stream().map(part -> part.get(keyword)).filter(Objects::nonNull);
    }

    public Schema narrowedTo(JsonNode branch, JsonNode group) {
        return new Schema(
                schemas,
                Stream.concat(Stream.of(branch), roots.stream()).toList(),
                place,
                Stream.concat(settled.stream(), Stream.of(group)).toList());
    }

    public List<JsonNode> parts() {
        List<JsonNode> known = parts;
        if (known == null) {
            List<JsonNode> found = new ArrayList<>();
            Set<JsonNode> seen = Collections.newSetFromMap(new IdentityHashMap<>());
            roots.forEach(root -> collect(root, found, seen));
            parts = known = found;
        }
        return known;
    }

    /** Whether it was chosen from a union of several. */
    boolean isBranch() {
        Boolean known = branch;
        if (known == null) {
            branch = known = settled.stream()
                    .anyMatch(group -> group.valueStream()
                                    .filter(each -> !schemas.unnamed(each).isOnlyNull())
                                    .count()
                            > 1);
        }
        return known;
    }

    /** Its own members, and then those of its alternatives. */
    private Map<String, Schema> members() {
        Map<String, Schema> known = members;
        if (known == null) {
            Map<String, Schema> found = new LinkedHashMap<>();
            variants().forEach(variant -> variant.properties().forEach(found::putIfAbsent));
            members = known = found;
        }
        return known;
    }

    private JsonNode openGroup() {
        for (String keyword : List.of("oneOf", "anyOf")) {
            for (JsonNode part : parts()) {
                JsonNode list = part.path(keyword);
                if (list.isArray() && !list.isEmpty() && settled.stream().noneMatch(done -> done == list)) {
                    return list;
                }
            }
        }
        return Json.MISSING;
    }

    private JsonNode firstRoot() {
        return roots.isEmpty() ? Json.MISSING : schemas.document.resolveIfPossible(roots.get(0));
    }

    private boolean isOnlyNull() {
        JsonNode own = firstRoot();
        return Json.texts(own.path("type")).equals(List.of("null"))
                || own.path("const").isNull()
                || (own.path("enum").size() == 1 && own.get("enum").path(0).isNull());
    }

    private void collect(JsonNode node, List<JsonNode> found, Set<JsonNode> seen) {
        if (node.isObject() && seen.add(node)) {
            found.add(node);
            if (node.has("$ref")) {
                collect(followed(node), found, seen);
            }
            if (node.has(Document.DYNAMIC_TARGET)) {
                collect(followed(node.get(Document.DYNAMIC_TARGET)), found, seen);
            }
            node.path("allOf").forEach(part -> collect(part, found, seen));
        }
    }

    private JsonNode followed(JsonNode reference) {
        try {
            return schemas.document.follow(reference);
        } catch (DocumentFlaw dangling) {
            // Validation warns of it. Here it is a schema that says nothing.
            return Json.MISSING;
        }
    }

    private Schema allOf(List<JsonNode> nodes, String name) {
        return nodes.isEmpty()
                ? schemas.any()
                : nodes.size() == 1 ? schemas.of(nodes.get(0), name) : new Schema(schemas, nodes, name, List.of());
    }

    private Set<String> findTypes(int depth) {
        Set<String> found = new LinkedHashSet<>();
        // OpenAPI 3.0: a type beside a reference is ignored.
        parts().stream()
                .filter(part -> part.has("type") && (!part.has("$ref") || schemas.document.minorVersion() > 0))
                .map(part -> Json.texts(part.get("type")))
                .filter(TYPES::containsAll)
                .forEach(declared -> {
                    if (found.isEmpty() || (found.contains("number") && declared.contains("integer"))) {
                        found.clear();
                        found.addAll(declared);
                    } else if (!Collections.disjoint(found, declared)) {
                        found.retainAll(declared);
                    }
                });
        if (found.isEmpty() && depth < 4) {
            List<Set<String>> branches = alternatives().stream()
                    .filter(each -> !Json.texts(each.keyword("type")).equals(List.of("null")))
                    .map(each -> each.findTypes(depth + 1))
                    .toList();
            if (branches.stream().noneMatch(Set::isEmpty)) {
                branches.forEach(found::addAll);
            }
        }
        found.remove("null");
        if (found.isEmpty() && alternatives().isEmpty()) {
            String implied = !keyword("properties").isMissingNode()
                    ? "object"
                    : !keyword("items").isMissingNode() ? "array" : null;
            return implied == null ? Set.of() : Set.of(implied);
        }
        return found;
    }
}
