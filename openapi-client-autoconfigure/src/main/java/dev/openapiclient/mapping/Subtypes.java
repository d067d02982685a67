package dev.openapiclient.mapping;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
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

    /** What a value is read as. */
    record Choice(Class<?> type, Shape shape) {}

    Subtypes(Class<?> sealed, Shape shape, Mapping mapping) {
        this.sealed = sealed;
        this.shape = shape;
        this.mapping = mapping;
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

    /** @throws Misfit if no subtype stands for the value */
    Choice choose(JsonNode value) {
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

    /** The subtype that stands for a schema without alternatives; null if none does. */
    @Nullable
    Class<?> typeFor(Schema schema) {
        return typeFor(
                shape.schema.nonNull().alternatives().isEmpty()
                        ? Branch.of(schema)
                        : Branch.within(shape.schema).stream()
                                .filter(each -> each.schema() == schema)
                                .findFirst()
                                .orElseGet(() -> Branch.of(schema)));
    }

    @Nullable
    Class<?> typeFor(Branch branch) {
        Schema schema = branch.schema();
        Class<?> registered = mapping.registered(schema);
        if (registered != null && sealed.isAssignableFrom(registered)) {
            return registered;
        }
        // The last name is that of the place, which all the branches that are written there share.
        List<String> names = schema.names();
        Stream<String> tags = branch.tags().values().stream().map(JsonNode::asString);
        for (String name : Stream.of(
                        names.stream().limit(names.size() - 1L), tags, Stream.of(names.get(names.size() - 1)))
                .flatMap(each -> each)
                .toList()) {
            Class<?> named = only(type -> isCalled(type, name));
            if (named != null) {
                return named;
            }
        }
        Shape own = shape.shapes.of(schema);
        return only(type -> fits(type, own));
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
