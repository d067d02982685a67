package dev.openapiclient.scaffold;

import dev.openapiclient.mapping.Formats;
import dev.openapiclient.scaffold.Declaration.Kind;
import dev.openapiclient.scaffold.Site.Medium;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import tools.jackson.databind.JsonNode;

/** Chooses the Java type for a schema, and declares the types that are needed, level by level. */
final class Types {
    /** A longer list is data, such as countries or time zones. */
    private static final int MOST_CONSTANTS = 40;
    /** Ends a list or a map that holds itself. */
    private static final int DEEPEST_NESTING = 4;

    final List<Declaration> all = new ArrayList<>();
    private final Map<Object, Declaration> known = new HashMap<>();
    private final Map<Declaration, Pending> pending = new LinkedHashMap<>();
    private final Unions unions = new Unions(this);
    private final Records records = new Records(this);
    private boolean isCut;

    /** A record whose members wait for their turn. */
    private record Pending(List<Schema> branches, Site site) {}

    /** The greatest depth at which the types for a schema take no more than so many lines, and at least 1. */
    static int depthWithin(int lines, Schema schema, Site site) {
        for (int depth = 1; ; depth++) {
            Types trial = new Types();
            trial.of(schema, site.at(depth));
            if (!trial.finish(lines)) {
                return Math.max(1, depth - 1);
            }
            if (!trial.isCut) {
                return depth;
            }
        }
    }

    Use of(Schema declared, Site site) {
        Schema schema = declared.nonNull();
        if (site.nesting() > DEEPEST_NESTING) {
            return Use.Existing.OBJECT;
        }
        return schema.alternatives().isEmpty() ? leaf(schema, site) : unions.of(schema, site);
    }

    /** For a value that may be of any of the schemas, as when several branches declare one member. */
    Use ofAny(List<Schema> schemas, Site site) {
        if (schemas.stream().map(each -> each.roots).distinct().count() == 1) {
            return of(schemas.get(0), site);
        }
        List<Schema> leaves = schemas.stream()
                .flatMap(each -> each.variants().stream())
                .filter(each -> each.alternatives().isEmpty()
                        && !Json.texts(each.keyword("type")).equals(List.of("null")))
                .toList();
        if (leaves.isEmpty() || site.nesting() > DEEPEST_NESTING) {
            return Use.Existing.OBJECT;
        }
        if (leaves.stream().allMatch(each -> Facts.type(each).equals("array"))) {
            return list(leaves, site);
        }
        return leaves.stream().allMatch(each -> Facts.type(each).equals("object"))
                ? object(schemas.get(0), leaves, site)
                : scalar(schemas.get(0), leaves, site);
    }

    /** Gives every record its members. The upper levels come first, so a type is cut only where no shorter way leads to it. */
    boolean finish(int mostLines) {
        while (!pending.isEmpty() && lines() <= mostLines) {
            Declaration next = pending.entrySet().stream()
                    .max(Comparator.comparingInt(each -> each.getValue().site().depth()))
                    .orElseThrow()
                    .getKey();
            Pending work = Objects.requireNonNull(pending.remove(next));
            records.fill(next, work.branches(), work.site());
        }
        return lines() <= mostLines;
    }

    Use leaf(Schema schema, Site site) {
        return switch (Facts.type(schema)) {
            case "array" -> list(List.of(schema), site);
            case "object" -> {
                List<Schema> heirs = Unions.heirs(schema);
                yield heirs.isEmpty() ? object(schema, List.of(schema), site) : unions.ofParent(schema, heirs, site);
            }
            default -> scalar(schema, List.of(schema), site);
        };
    }

    Use list(List<Schema> arrays, Site site) {
        List<Schema> items = arrays.stream().map(Schema::items).toList();
        boolean tuple = arrays.stream().anyMatch(each -> Json.or(each.keyword("prefixItems"), each.keyword("items"))
                .isArray());
        String model = Facts.model(arrays.get(0));
        Site inner = (model == null ? site : site.named(model)).item();
        return container(List.class, tuple ? Use.Existing.OBJECT : ofAny(items, inner), items);
    }

    /** One record with the members of all the branches, or a map if they name none. */
    Use object(Schema whole, List<Schema> branches, Site site) {
        if (branches.stream().allMatch(each -> each.properties().isEmpty())) {
            return map(branches, site);
        }
        Declaration record = record(whole, branches, site);
        if (record == null) {
            return cut(true);
        }
        record.usedWith(branches.size() == 1 ? Unions.filledAlone(whole) : Set.of());
        return new Use.Declared(record);
    }

    /** Null below the depth. */
    @Nullable
    Declaration record(Schema whole, List<Schema> branches, Site site) {
        Object key = branches.stream()
                .map(each -> Facts.identity(each, "properties", "required", "additionalProperties"))
                .toList();
        Declaration record = declare(Kind.RECORD, key, whole, site, made -> fillLater(made, branches, site));
        if (record != null) {
            pending.computeIfPresent(
                    record, (same, work) -> work.site().depth() < site.depth() ? new Pending(branches, site) : work);
        }
        return record;
    }

    void fillLater(Declaration record, List<Schema> branches, Site site) {
        pending.put(record, new Pending(branches, site));
    }

    /** The map for the members that the objects do not name. */
    Use map(List<Schema> objects, Site site) {
        boolean typed = objects.stream()
                .allMatch(each -> each.keyword("additionalProperties").isObject()
                        && each.keyword("patternProperties").isMissingNode());
        List<Schema> values = !typed
                ? List.of()
                : objects.stream()
                        .map(each -> each.schemas.of(each.keyword("additionalProperties"), "Value"))
                        .toList();
        return container(Map.class, typed ? ofAny(values, site.value()) : Use.Existing.OBJECT, values);
    }

    Use scalar(Schema whole, List<Schema> leaves, Site site) {
        if (site.medium() == Medium.FORM && leaves.stream().allMatch(Schema::isBinary)) {
            return new Use.Existing(Resource.class);
        }
        if (leaves.stream().anyMatch(each -> Facts.types(each).isEmpty())) {
            return Use.Existing.OBJECT;
        }
        Set<String> types = leaves.stream()
                .flatMap(each -> Facts.types(each).stream())
                .collect(Collectors.toCollection(TreeSet::new));
        if (types.contains("number")) {
            types.remove("integer");
        }
        if (types.size() > 1) {
            return new Use.Loose(String.join(" or ", types));
        }
        String type = types.iterator().next();
        List<String> values = type.equals("string") ? constants(leaves) : List.of();
        Declaration listed = values.isEmpty()
                ? null
                : declare(
                        Kind.ENUM,
                        List.of(values, name(whole, site)),
                        whole,
                        site.at(1),
                        made -> made.values.addAll(values));
        if (listed != null) {
            return new Use.Declared(listed);
        }
        Set<Class<?>> classes =
                leaves.stream().map(each -> formatted(each, type)).collect(Collectors.toSet());
        return new Use.Existing(classes.size() == 1 ? classes.iterator().next() : plain(type));
    }

    /** The values of an enum for these strings; none if any other text is allowed too. */
    static List<String> constants(List<Schema> strings) {
        List<JsonNode> listed =
                strings.stream().flatMap(Facts::listed).distinct().toList();
        boolean closed = strings.stream()
                .allMatch(each -> Facts.listed(each).findAny().isPresent()
                        && !Json.isTrue(each.keyword("x-ms-enum").path("modelAsString")));
        return closed && listed.size() <= MOST_CONSTANTS && listed.stream().allMatch(JsonNode::isString)
                ? listed.stream().map(JsonNode::asString).toList()
                : List.of();
    }

    static Class<?> plain(String type) {
        return switch (type) {
            case "string" -> String.class;
            case "integer" -> Long.class;
            case "number" -> BigDecimal.class;
            case "boolean" -> Boolean.class;
            default -> Object.class;
        };
    }

    /** The declaration with this key, which is made unless the site lies below the depth. */
    @Nullable
    Declaration declare(Kind kind, Object key, Schema schema, Site site, Consumer<Declaration> start) {
        Object full = List.of(kind, key, site.medium());
        Declaration found = known.get(full);
        if (found == null && site.depth() > 0) {
            boolean patch = site.medium() == Medium.PATCH || site.medium() == Medium.MERGE_PATCH;
            found = add(new Declaration(kind, name(schema, site), Facts.model(schema) != null ? "" : site.owner()));
            found.comment = Facts.description(schema);
            found.isPatch = patch;
            known.put(full, found);
            start.accept(found);
        }
        return found;
    }

    Declaration add(Declaration declaration) {
        all.add(declaration);
        return declaration;
    }

    Use cut(boolean isObject) {
        isCut = true;
        return new Use.Untyped(isObject);
    }

    private static String name(Schema schema, Site site) {
        String model = Objects.requireNonNullElse(Facts.model(schema), "");
        // Of a name with a namespace, such as io.k8s.api.core.v1.Pod, the last part says enough.
        String last = model.matches("([\\w-]+\\.)+\\p{Lu}\\w*") ? model.substring(model.lastIndexOf('.') + 1) : model;
        // OpenAPI 3.0 makes authors copy a model to allow null. The copy then merges with its original.
        return List.of(last.replaceFirst("^[Nn]ullable(?=[-_\\p{Lu}])", ""), Facts.title(schema), site.name(), "Value")
                .stream()
                .map(JavaNames::type)
                .filter(each -> !each.isEmpty())
                .findFirst()
                .orElseThrow();
    }

    private static Use container(Class<?> type, Use content, List<Schema> schemas) {
        return new Use.Container(
                type,
                content,
                !content.equals(Use.Existing.OBJECT) && schemas.stream().anyMatch(Facts::meansNull));
    }

    /** A format counts only where it goes with the type. */
    private static Class<?> formatted(Schema schema, String type) {
        Class<?> named = Formats.javaType(schema);
        if (named == null) {
            return plain(type);
        }
        boolean count = named == Instant.class && !schema.format().contains("date");
        boolean fits =
                switch (type) {
                    case "string" -> !count;
                    case "integer" -> count || Number.class.isAssignableFrom(named);
                    case "number" -> count;
                    default -> false;
                };
        return fits ? named : plain(type);
    }

    /** Roughly, since equal types are not merged yet. */
    private int lines() {
        return all.stream()
                .mapToInt(each -> 3 + each.members.size() + each.values.size() / 5)
                .sum();
    }
}
