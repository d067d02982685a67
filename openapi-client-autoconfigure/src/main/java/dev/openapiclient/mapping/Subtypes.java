package dev.openapiclient.mapping;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Tags;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;

/** The subtypes of one sealed type, matched to the branches of one shape. */
final class Subtypes {
    final List<Class<?>> all;
    /** The subtype that is marked to take what no other stands for. */
    final @Nullable Class<?> fallback;

    private final Class<?> sealed;
    private final Shape shape;
    private final Mapping mapping;
    private final Map<Schema, Choice> choices = new ConcurrentHashMap<>();
    private final Map<String, Optional<Choice>> byTagAlone = new ConcurrentHashMap<>();
    private final Supplier<List<Branch>> branches;
    private final Supplier<Set<Class<?>>> takenByName = taken(branch -> byName(branch.schema()));
    private final Supplier<Set<Class<?>>> takenByTag = taken(this::byTag);

    /** What a value is read as. */
    record Choice(Class<?> type, Shape shape) {}

    Subtypes(Class<?> sealed, Shape shape, Mapping mapping) {
        this.sealed = sealed;
        this.shape = shape;
        this.mapping = mapping;
        this.branches = SingletonSupplier.of(shape::branches);
        List<Class<?>> leaves = leaves(sealed).distinct().toList();
        this.all = leaves.stream().filter(each -> !isFallback(each)).toList();
        this.fallback = leaves.stream().filter(Subtypes::isFallback).findFirst().orElse(null);
    }

    static boolean isFallback(Class<?> type) {
        return type.isAnnotationPresent(FallbackSubtype.class);
    }

    /** The sealed types that the class is a subtype of, the nearest first. */
    static Stream<Class<?>> parents(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .filter(Class::isSealed)
                .flatMap(parent -> Stream.concat(Stream.of(parent), parents(parent)));
    }

    /** Whether the class has this name, by {@code @JsonTypeName} or else by its own. */
    static boolean isCalled(Class<?> type, String name) {
        JsonTypeName given = type.getAnnotation(JsonTypeName.class);
        String own = given == null || given.value().isEmpty() ? type.getSimpleName() : given.value();
        return own.equals(name)
                || (!Names.uniform(own).isEmpty() && Names.uniform(own).equals(Names.uniform(name)));
    }

    /** The names of a schema. The last is that of its place, which says nothing of one branch among several. */
    static Stream<String> names(Schema schema) {
        List<String> names = schema.names();
        return names.stream().limit(schema.roots.size() > 1 ? names.size() - 1L : names.size());
    }

    /** @throws Misfit if no subtype stands for the value */
    Choice choose(JsonNode value) {
        if (shape.schemas.size() > 1) {
            // The branches of an outer union each declare this member in a way of their own.
            Schema meant = shape.schemas.stream()
                    .filter(each -> each.accepts(value, Direction.RESPONSE))
                    .findFirst()
                    .orElse(shape.schema);
            return mapping.subtypes(sealed, shape.shapes.of(meant)).choose(value);
        }
        Schema chosen = shape.schema.choose(value);
        String unknown = chosen.unknownTag(value);
        if (unknown != null) {
            // The class may know of a subtype that the document does not have yet.
            Class<?> named = only(type -> type.isAnnotationPresent(JsonTypeName.class) && isCalled(type, unknown));
            return orFallback(named, "has a tag that names no branch, so it is no " + sealed.getSimpleName());
        }
        if (!chosen.alternatives().isEmpty()) {
            return orFallback(
                    null,
                    "fits none of "
                            + chosen.alternatives().stream().map(Schema::name).toList() + ", so it is no "
                            + sealed.getSimpleName());
        }
        Tags tags = chosen == shape.schema.nonNull() ? shape.tags() : null;
        if (tags != null && tags.tagIn(value) == null) {
            // The members of a parent are those of each of its subtypes, so they tell none.
            return orFallback(byName(chosen), "has no '" + tags.property() + "' to name a " + sealed.getSimpleName());
        }
        Choice known = choices.get(chosen);
        if (known == null) {
            Class<?> type = typeFor(chosen);
            known = type != null
                    ? new Choice(type, shape.shapes.of(chosen))
                    : orFallback(
                            null,
                            "is a '" + chosen.name() + "', and " + sealed.getSimpleName()
                                    + " has no subtype for that model; name one so, or register one with"
                                    + " model(name, type)");
            choices.put(chosen, known);
        }
        return known;
    }

    /** What any object with this tag is read as; null if the rest of it has a say, or it is no known subtype. */
    @Nullable
    Choice choose(String property, String tag) {
        Optional<Choice> known = byTagAlone.get(tag);
        if (known == null) {
            JsonNode probe = Json.NODES.objectNode().put(property, tag);
            Schema chosen = shape.schema.choosesBy(property, tag) ? shape.schema.choose(probe) : null;
            Class<?> type = chosen == null || chosen.unknownTag(probe) != null ? null : typeFor(chosen);
            known = type == null ? Optional.empty() : Optional.of(choose(probe));
            if (byTagAlone.size() < Shape.MOST_TAGS) {
                byTagAlone.put(tag, known);
            }
        }
        return known.orElse(null);
    }

    /** The subtype that stands for a schema without alternatives; null if none does. */
    @Nullable
    Class<?> typeFor(Schema schema) {
        Stream<Branch> listed = shape.isUnion ? branches.get().stream() : Stream.empty();
        return typeFor(
                listed.filter(each -> each.schema() == schema).findFirst().orElseGet(() -> Branch.of(schema)));
    }

    /** By name, else by tag, else by its members. A subtype that one way gives to a branch is not found by a later one. */
    @Nullable
    Class<?> typeFor(Branch branch) {
        Class<?> named = byName(branch.schema());
        if (named != null) {
            return named;
        }
        Class<?> tagged = byTag(branch);
        if (tagged != null && !takenByName.get().contains(tagged)) {
            return tagged;
        }
        Shape own = shape.shapes.of(branch.schema());
        return only(type -> fits(type, own)
                && !takenByName.get().contains(type)
                && !takenByTag.get().contains(type));
    }

    private @Nullable Class<?> byName(Schema schema) {
        Class<?> registered = mapping.registered(schema);
        return registered != null && sealed.isAssignableFrom(registered) ? registered : called(names(schema));
    }

    private @Nullable Class<?> byTag(Branch branch) {
        return called(branch.tags().values().stream().map(JsonNode::asString));
    }

    private @Nullable Class<?> called(Stream<String> names) {
        return names.<Class<?>>flatMap(name -> Stream.ofNullable(only(type -> isCalled(type, name))))
                .findFirst()
                .orElse(null);
    }

    private Supplier<Set<Class<?>>> taken(Function<Branch, @Nullable Class<?>> way) {
        return SingletonSupplier.of(() -> branches.get().stream()
                .<Class<?>>flatMap(branch -> Stream.ofNullable(way.apply(branch)))
                .collect(Collectors.toSet()));
    }

    /** A branch that is written in place has no name, but a record may have just its members, or wrap its type. */
    private boolean fits(Class<?> type, Shape branch) {
        JavaType wrapped = type.isEnum() ? null : mapping.wrapped(type);
        if (wrapped != null) {
            return !branch.types.isEmpty() && branch.types.stream().allMatch(each -> holds(wrapped, each, branch));
        }
        if (type.isEnum()) {
            Constants constants = mapping.constants(type, branch);
            return branch.constants().keySet().stream().anyMatch(value -> constants.named(value) != null);
        }
        Members members = mapping.plain(mapping.layout(type), branch);
        return type.isRecord() && !members.all.isEmpty() && members.undeclared().isEmpty();
    }

    private static boolean holds(JavaType wrapped, String type, Shape branch) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(wrapped.getRawClass());
        if (Times.isTime(raw)) {
            return !branch.times.isEmpty();
        }
        return switch (type) {
            case "boolean" -> raw == Boolean.class;
            case "integer" -> Number.class.isAssignableFrom(raw);
            case "number" -> Number.class.isAssignableFrom(raw) && !Fit.isWhole(raw);
            case "array" -> raw != byte[].class && (wrapped.isCollectionLikeType() || wrapped.isArrayType());
            case "object" -> wrapped.isMapLikeType() && branch.names.isEmpty();
            default ->
                raw == byte[].class
                        || (Fit.isScalar(wrapped) && raw != Boolean.class && !Number.class.isAssignableFrom(raw));
        };
    }

    private @Nullable Class<?> only(Predicate<Class<?>> test) {
        List<Class<?>> found = all.stream().filter(test).toList();
        return found.size() == 1 ? found.get(0) : null;
    }

    private Choice orFallback(@Nullable Class<?> type, String problem) {
        if (type != null) {
            return new Choice(type, shape);
        }
        if (fallback == null) {
            throw new Misfit(problem + ". A subtype with @FallbackSubtype would take it");
        }
        return new Choice(fallback, shape);
    }

    private static Stream<Class<?>> leaves(Class<?> type) {
        return type.isSealed() && !type.isEnum()
                ? Arrays.stream(type.getPermittedSubclasses()).flatMap(Subtypes::leaves)
                : Stream.of(type);
    }
}
