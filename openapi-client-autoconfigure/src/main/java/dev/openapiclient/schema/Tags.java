package dev.openapiclient.schema;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.JsonNode;

/**
 * Which branch of a union, or which subtype of a parent, each value of one member names. That member, the tag, is
 * declared by a discriminator, inherited from a parent that has one, or implied by the values that the branches fix.
 */
@Internal
public final class Tags {
    private final Schema owner;
    /** The {@code oneOf} or {@code anyOf}; missing for a parent. */
    private final JsonNode group;
    /** The branches that may be objects. */
    private final List<Schema> branches;

    private final String property;
    /** The nodes that have a discriminator for the tag, the nearest first. */
    private final List<JsonNode> holders;

    private final List<Schema> open;
    private final List<Schema> fallback;
    private final Supplier<List<Schema>> subtypes;
    /** Holds known tags only, so that a server cannot make it grow. */
    private final Map<String, List<Schema>> found = new ConcurrentHashMap<>();

    private Tags(Schema owner, JsonNode group, List<Schema> branches, String property, Stream<JsonNode> parts) {
        this.owner = owner;
        this.group = group;
        this.branches = branches;
        this.property = property.intern();
        this.holders = parts.filter(part -> property.equals(tagOf(part))).toList();
        this.subtypes = SingletonSupplier.of(() -> Discriminator.subtypes(owner));
        this.open = branches.stream().filter(this::isOpen).toList();
        this.fallback = discriminators()
                .flatMap(each -> related(Discriminator.reference(owner.schemas, each.path("defaultMapping")), true))
                // A subtype does not become its parent's default.
                .filter(each -> !group.isMissingNode() || each.includes(substance(owner)))
                .limit(1)
                .toList();
    }

    /** The tags of one {@code oneOf} or {@code anyOf} of the owner, whose alternatives are given; null if it has none. */
    public static @Nullable Tags ofUnion(Schema owner, JsonNode group, List<Schema> alternatives) {
        List<Schema> objects =
                alternatives.stream().filter(each -> each.admits("object")).toList();
        List<JsonNode> own = owner.parts().stream()
                .filter(part -> holds(part, group) && tagOf(part) != null)
                .toList();
        List<JsonNode> holders = own.isEmpty() ? inherited(owner, objects) : own;
        String property =
                !holders.isEmpty() ? tagOf(holders.get(0)) : objects.size() > 1 ? FixedValues.implied(objects) : null;
        return property == null ? null : new Tags(owner, group, objects, property, holders.stream());
    }

    /** The tags that name the schemas that extend this one; null if it has no discriminator. */
    public static @Nullable Tags ofParent(Schema parent) {
        return parent.parts().stream()
                .map(Tags::tagOf)
                .filter(Objects::nonNull)
                .findFirst()
                .map(property -> new Tags(parent, Json.MISSING, List.of(), property, parent.parts().stream()))
                .orElse(null);
    }

    /** A tag as text, in which 1 and 1.0 are the same; null for a value that can be no tag. */
    public static @Nullable String text(JsonNode value) {
        return value.isFloatingPointNumber() && value.canConvertToExactIntegral() && value.canConvertToLong()
                ? Long.toString(value.longValue())
                : Json.text(value);
    }

    /** The name of the member that is the tag. */
    public String property() {
        return property;
    }

    /** The value's tag; null if it has none. */
    public @Nullable String tagIn(JsonNode value) {
        return text(value.path(property));
    }

    /** The one branch that the tag names, or else the default; null if there is none, or more than one. */
    public @Nullable Schema branch(@Nullable String tag) {
        List<Schema> named = named(tag);
        return named.size() == 1 ? named.get(0) : null;
    }

    /** The branches that the tag names, or else the default. The first root of each is the branch's own node. */
    public List<Schema> named(@Nullable String tag) {
        List<Schema> named = tag == null ? fallback : found.get(tag);
        if (named == null) {
            named = find(requireNonNull(tag));
            if (named.isEmpty()) {
                return fallback;
            }
            List<Schema> earlier = found.size() < 10_000 ? found.putIfAbsent(tag, named) : null;
            return earlier == null ? named : earlier;
        }
        return named;
    }

    /** The branches that no tag names, and which may therefore have any. */
    public List<Schema> open() {
        return open;
    }

    /** Whether the union has a discriminator of its own. */
    public boolean isDeclared() {
        return !holders.isEmpty() && holds(holders.get(0), group);
    }

    /** Whether there is no discriminator, and only fixed values tell the branches apart. */
    public boolean isImplied() {
        return holders.isEmpty();
    }

    /** The tags that the document gives. */
    public List<String> known() {
        Set<String> known = new LinkedHashSet<>();
        for (Schema branch : group.isMissingNode() ? subtypes.get() : branches) {
            Set<String> fixed = FixedValues.of(branch, property).keySet();
            known.addAll(fixed);
            Optional.ofNullable(fixed.isEmpty() ? valueFor(branch) : null).ifPresent(tag -> known.add(tag.asString()));
        }
        discriminators()
                .flatMap(each -> each.path("mapping").propertyNames().stream())
                .filter(tag -> !find(tag).isEmpty())
                .forEach(known::add);
        return List.copyOf(known);
    }

    /** The tag that a value of the branch is sent with; null if the document does not settle it. */
    public @Nullable JsonNode valueFor(Schema branch) {
        Map<String, JsonNode> fixed = FixedValues.of(branch, property);
        List<String> tags = fixed.size() == 1
                ? List.copyOf(fixed.keySet())
                : discriminators()
                        .map(each -> Discriminator.tagOf(branch, each))
                        .filter(Objects::nonNull)
                        .flatMap(
                                tag -> (fixed.isEmpty() ? List.of(tag) : Names.spellings(tag, fixed.keySet())).stream())
                        .toList();
        if (tags.isEmpty()) {
            return null;
        }
        // A mapping of a farther parent comes before the mere name, which a nearer one without a mapping gives.
        String tag = tags.stream()
                .filter(each -> !owner.schemas.components().has(each))
                .findFirst()
                .orElse(tags.get(0));
        return Coercion.scalar(
                fixed.getOrDefault(tag, Json.NODES.stringNode(tag)),
                branch.property(property).types(),
                true);
    }

    private List<Schema> find(String tag) {
        Optional<Schema> mapped = discriminators()
                .flatMap(each -> related(
                        Discriminator.reference(
                                owner.schemas, each.path("mapping").path(tag)),
                        true))
                .findFirst();
        if (mapped.isPresent()) {
            return List.of(mapped.get());
        }
        List<Schema> fixing = fixing(branches, tag);
        if (isImplied() || fixing.size() == 1) {
            return fixing;
        }
        List<Schema> byName =
                related(Discriminator.component(owner.schemas, tag), false).toList();
        if (!byName.isEmpty()) {
            return byName;
        }
        if (group.isMissingNode() && (isSpelled(owner, tag) || isOwn(tag))) {
            return List.of(owner);
        }
        boolean unmapped =
                discriminators().allMatch(each -> each.path("mapping").isEmpty());
        List<Schema> all = !group.isMissingNode() ? branches : unmapped ? subtypes.get() : List.of();
        fixing = group.isMissingNode() ? fixing(all, tag) : fixing;
        // Where all inherit one list of tags, or none has any, "dog" still means Dog.
        List<Schema> spelled = (fixing.isEmpty() ? all : fixing)
                .stream().filter(each -> isSpelled(each, tag)).toList();
        return spelled.size() == 1 ? spelled : fixing;
    }

    private boolean isOwn(String tag) {
        return FixedValues.of(owner, property).keySet().equals(Set.of(tag));
    }

    private static boolean isSpelled(Schema schema, String tag) {
        return schema.names().stream()
                .anyMatch(name -> schema.schemas.components().has(name)
                        && Names.uniform(name).equals(Names.uniform(tag)));
    }

    private List<Schema> fixing(List<Schema> candidates, String tag) {
        List<Schema> fixing = candidates.stream()
                .filter(each -> FixedValues.of(each, property).containsKey(tag))
                .toList();
        // A subtype's own subtypes inherit its tag.
        return !group.isMissingNode()
                ? fixing
                : fixing.stream()
                        .filter(each ->
                                fixing.stream().noneMatch(other -> other != each && each.includes(substance(other))))
                        .toList();
    }

    /** The schema that the reference names, if it has a place in this union. */
    private Stream<Schema> related(@Nullable JsonNode reference, boolean mapped) {
        if (reference == null) {
            return Stream.empty();
        }
        Schemas schemas = owner.schemas;
        JsonNode target = schemas.document.resolveIfPossible(reference);
        Schema named = schemas.of(target, new Schema(schemas, List.of(reference), "", List.of()).name());
        boolean extending = holders.stream().anyMatch(named::includes);
        if (group.isMissingNode()) {
            return extending ? Stream.of(named) : Stream.empty();
        }
        List<Schema> listed =
                branches.stream().filter(each -> substance(each) == target).toList();
        if (listed.isEmpty()) {
            listed = branches.stream()
                    .filter(each -> schemas.unnamed(each.roots.get(0)).includes(target))
                    .toList();
        }
        if (listed.size() == 1 || (!listed.isEmpty() && substance(listed.get(0)) == target)) {
            return Stream.of(listed.get(0));
        }
        boolean belongs = (isDeclared() && (mapped || extending))
                || branches.stream().anyMatch(each -> named.includes(substance(each)));
        return belongs ? Stream.of(owner.narrowedTo(reference, group)) : Stream.empty();
    }

    private boolean isOpen(Schema branch) {
        if (!FixedValues.of(branch, property).isEmpty()) {
            return false;
        }
        Schema alone = owner.schemas.unnamed(branch.roots.get(0));
        boolean nested =
                !alone.alternatives().isEmpty() && !alone.parts().stream().anyMatch(part -> holds(part, group));
        return isImplied() || !branch.roots.get(0).has("$ref") || nested;
    }

    private Stream<JsonNode> discriminators() {
        return holders.stream().map(holder -> holder.get("discriminator"));
    }

    /** The nodes with a discriminator that the owner, or else each of the branches, takes from a parent. */
    private static List<JsonNode> inherited(Schema owner, List<Schema> branches) {
        if (branches.size() < 2 || branches.stream().noneMatch(each -> substance(each) != each.roots.get(0))) {
            return List.of();
        }
        return Stream.concat(
                        owner.parts().stream().filter(part -> !part.has("oneOf") && !part.has("anyOf")),
                        owner.schemas.unnamed(branches.get(0).roots.get(0)).parts().stream()
                                .filter(part -> branches.stream().allMatch(each -> each.includes(part))))
                .filter(part -> tagOf(part) != null)
                .toList();
    }

    private static JsonNode substance(Schema schema) {
        return schema.roots.isEmpty() ? Json.MISSING : schema.schemas.document.resolveIfPossible(schema.roots.get(0));
    }

    private static boolean holds(JsonNode part, JsonNode group) {
        return part.get("oneOf") == group || part.get("anyOf") == group;
    }

    private static @Nullable String tagOf(JsonNode part) {
        return Discriminator.property(part.path("discriminator"));
    }
}
