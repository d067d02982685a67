package dev.openapiclient.scaffold;

import dev.openapiclient.mapping.Branch;
import dev.openapiclient.scaffold.Declaration.Kind;
import dev.openapiclient.scaffold.Member.Presence;
import dev.openapiclient.scaffold.Site.Medium;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Tags;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Chooses the type for a {@code oneOf}, an {@code anyOf} or a parent with a discriminator: a sealed one where that works. */
final class Unions {
    private static final Map<String, String> WRAPPERS =
            Map.of("string", "Text", "number", "Numeric", "boolean", "Flag", "array", "Items", "object", "Entries");

    /** More would bury the file, as where every model of an API extends one parent. */
    private static final int MOST_HEIRS = 40;

    private final Types types;

    /** Finding a model's heirs reads every component, so it is done once for a document. */
    private record Heirs(Map<String, List<Schema>> byModel) {}

    Unions(Types types) {
        this.types = types;
    }

    /** The schemas that extend this one and that its discriminator tells apart. */
    static List<Schema> heirs(Schema schema) {
        String model = schema.keyword("discriminator").isMissingNode() ? null : Facts.model(schema);
        if (model == null) {
            return List.of();
        }
        JsonNode parent = schema.schemas.components().get(model);
        return schema.schemas
                .derived(Heirs.class, () -> new Heirs(new ConcurrentHashMap<>()))
                .byModel()
                .computeIfAbsent(model, key -> schema.choices().stream()
                        .filter(each ->
                                each.includes(parent) && each.alternatives().isEmpty())
                        .toList());
    }

    static @Nullable String tagOf(Schema schema) {
        Tags tags = schema.tags();
        return tags == null ? null : tags.property();
    }

    /** The members that the client fills in for a subtype that is used under its own schema. */
    static Set<String> filledAlone(Schema schema) {
        return filled(Branch.of(schema), schema);
    }

    Use of(Schema union, Site site) {
        List<Branch> branches = Branch.within(union).stream()
                .filter(each -> !isNull(each.schema(), site))
                .toList();
        List<Schema> leaves = branches.stream().map(Branch::schema).toList();
        Set<String> kinds = leaves.stream().map(Facts::type).collect(Collectors.toSet());
        if (leaves.isEmpty()) {
            return types.scalar(union, List.of(union), site);
        }
        if (leaves.size() == 1 && union.tags() == null) {
            return types.leaf(leaves.get(0), site);
        }
        if (kinds.equals(Set.of("array"))) {
            return types.list(leaves, site);
        }
        List<Branch> objects = branches.stream().filter(Unions::isRecord).toList();
        boolean toldApart =
                objects.stream().allMatch(each -> key(each, branches) != null || hasOwnShape(each, objects));
        if (kinds.equals(Set.of("object"))) {
            // A value of an anyOf may have the members of several branches, and a subtype would keep those of one.
            boolean overlap = union.tags() == null && union.keyword("oneOf").isMissingNode();
            if (objects.isEmpty() || overlap || !toldApart) {
                return types.object(union, leaves, site);
            }
        }
        boolean structured = !objects.isEmpty()
                || leaves.stream().anyMatch(each -> !each.items().memberNames().isEmpty());
        if (!structured || kinds.contains("") || leaves.stream().anyMatch(Schema::isBinary)) {
            return types.scalar(union, leaves, site);
        }
        return toldApart ? sealed(union, branches, site, false) : new Use.Untyped(false);
    }

    Use ofParent(Schema parent, List<Schema> schemas, Site site) {
        if (schemas.size() > MOST_HEIRS) {
            return new Use.Untyped(true);
        }
        List<Branch> heirs = schemas.stream().map(Branch::of).toList();
        return heirs.stream().allMatch(each -> key(each, heirs) != null)
                ? sealed(parent, heirs, site, true)
                : new Use.Untyped(true);
    }

    private Use sealed(Schema whole, List<Branch> branches, Site site, boolean isParent) {
        Object key = Facts.identity(whole, "oneOf", "anyOf", "discriminator", "properties", "required");
        Declaration sealed = types.declare(Kind.SEALED, key, whole, site, made -> {
            Site inside = new Site(made.wanted, made.wanted, site.medium(), site.depth(), 0);
            Map<String, List<Schema>> wrapped = new LinkedHashMap<>();
            for (Branch branch : branches) {
                Stream.concat(branch.schema().names().stream(), names(branch))
                        .forEach(name -> made.branchNames.add(Names.uniform(name)));
                if (isRecord(branch)) {
                    made.subtypes.add(record(made, branch, branches, whole, inside));
                } else {
                    wrapped.merge(
                            Facts.type(branch.schema()).replace("integer", "number"),
                            List.of(branch.schema()),
                            (first, second) -> Stream.concat(first.stream(), second.stream())
                                    .toList());
                }
            }
            wrapped.forEach((type, leaves) -> made.subtypes.add(wrapper(made, type, leaves, inside)));
            made.subtypes.add(fallback(made, isParent ? whole : null, inside));
        });
        return sealed != null
                ? new Use.Declared(sealed)
                : types.cut(branches.stream().allMatch(Unions::isRecord));
    }

    /** A model's record is shared with its other uses. One that is written in place stands inside the sealed type. */
    private Declaration record(Declaration sealed, Branch branch, List<Branch> all, Schema whole, Site site) {
        Schema schema = branch.schema();
        String key = key(branch, all);
        Declaration record;
        if (key != null && key.equals(Facts.model(schema))) {
            record = Objects.requireNonNull(types.record(schema, List.of(schema), site));
        } else {
            String name = key != null && key.length() <= 40
                    ? key
                    : all.stream().filter(Unions::isRecord).count() == 1 ? "Details" : "With " + ownMember(schema, all);
            record = inside(sealed, Kind.RECORD, name);
            record.comment = Facts.description(schema);
            types.fillLater(record, List.of(schema), site);
        }
        record.branchName = key;
        record.usedWith(filled(branch, whole));
        return record;
    }

    /** The client finds a wrapper by the JSON type that it holds, so the branches of one type share one. */
    private Declaration wrapper(Declaration sealed, String type, List<Schema> leaves, Site site) {
        List<String> constants = type.equals("string") ? Types.constants(leaves) : List.of();
        if (!constants.isEmpty()) {
            Declaration listed = inside(sealed, Kind.ENUM, "Choice");
            listed.values.addAll(constants);
            return listed;
        }
        boolean whole = leaves.stream().allMatch(each -> Facts.type(each).equals("integer"));
        Use value =
                switch (type) {
                    case "array" -> types.list(leaves, site.named(sealed.wanted + "Items"));
                    case "object" -> types.map(leaves, site.named(sealed.wanted + "Values"));
                    default -> new Use.Existing(Types.plain(whole ? "integer" : type));
                };
        return wrap(inside(sealed, Kind.WRAPPER, WRAPPERS.getOrDefault(type, type)), value);
    }

    /** For a parent it has the parent's members, and so serves for the parent itself too. */
    private Declaration fallback(Declaration sealed, @Nullable Schema parent, Site site) {
        Declaration fallback = parent != null
                ? inside(sealed, Kind.RECORD, "Other")
                : wrap(inside(sealed, Kind.WRAPPER, "Unknown"), new Use.Untyped(false));
        fallback.isFallback = true;
        if (parent != null) {
            types.fillLater(fallback, List.of(parent), site);
        }
        return fallback;
    }

    private Declaration inside(Declaration sealed, Kind kind, String name) {
        String wanted = JavaNames.type(name);
        Declaration inner = types.add(new Declaration(kind, wanted.isEmpty() ? "Variant" : wanted, sealed.wanted));
        inner.outer = sealed;
        return inner;
    }

    private static Declaration wrap(Declaration wrapper, Use value) {
        wrapper.members.add(new Member("value", "value", false, value, Presence.REQUIRED, null));
        return wrapper;
    }

    /** A tag for which the branch has several values stays a member, since the type alone cannot say which it was. */
    private static Set<String> filled(Branch branch, Schema whole) {
        Set<String> filled = new HashSet<>(branch.tags().keySet());
        String model = Facts.model(branch.schema());
        whole.all("discriminator")
                .filter(each -> each.path("mapping")
                                .valueStream()
                                .map(target -> "/" + Json.text(target))
                                .filter(target -> target.endsWith("/" + model))
                                .count()
                        > 1)
                .forEach(each -> filled.remove(Json.text(each.path("propertyName"), "")));
        return filled;
    }

    private static boolean isRecord(Branch branch) {
        return Facts.type(branch.schema()).equals("object")
                && (!branch.schema().properties().isEmpty() || !branch.tags().isEmpty());
    }

    private static boolean isNull(Schema leaf, Site site) {
        List<JsonNode> listed = Facts.listed(leaf).toList();
        boolean onlyNull = listed.isEmpty()
                && (leaf.keyword("const").isNull() || !leaf.keyword("enum").isEmpty());
        return onlyNull || (site.medium() == Medium.FORM && listed.equals(List.of(Json.NODES.stringNode(""))));
    }

    /** A name by which the client finds the subtype for this branch and for no other; null if there is none. */
    private static @Nullable String key(Branch branch, List<Branch> all) {
        Set<String> others = all.stream()
                .filter(each -> each != branch)
                .flatMap(Unions::names)
                .map(Names::uniform)
                .collect(Collectors.toSet());
        String model = Facts.model(branch.schema());
        return Stream.of(Stream.ofNullable(model), tagValues(branch), names(branch))
                .flatMap(each -> each)
                .filter(name -> !Names.uniform(name).isEmpty() && !others.contains(Names.uniform(name)))
                .findFirst()
                .orElse(null);
    }

    /** All but the name of its place, which the branches share. */
    private static Stream<String> names(Branch branch) {
        List<String> names = branch.schema().names();
        return Stream.concat(names.stream().limit(names.size() - 1L), tagValues(branch));
    }

    private static Stream<String> tagValues(Branch branch) {
        return branch.tags().values().stream().map(JsonNode::asString);
    }

    /** Whether the client can find the branch's record by its members: no other record has only members of this branch. */
    private static boolean hasOwnShape(Branch branch, List<Branch> objects) {
        Set<String> own = branch.schema().properties().keySet();
        return !branch.tags().keySet().containsAll(own)
                && own.containsAll(branch.schema().required())
                && objects.stream()
                        .filter(each -> each != branch)
                        .allMatch(each -> each.schema().properties().keySet().stream()
                                .anyMatch(name -> !own.contains(name)
                                        && !each.tags().containsKey(name)
                                        && !Json.isTrue(
                                                each.schema().property(name).keyword("readOnly"))));
    }

    private static String ownMember(Schema schema, List<Branch> all) {
        return schema.properties().keySet().stream()
                .filter(name -> all.stream()
                        .allMatch(each -> each.schema() == schema
                                || !each.schema().properties().containsKey(name)))
                .findFirst()
                .orElse("Members");
    }
}
