package dev.openapiclient.mapping;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.openapiclient.mapping.Formats.Time;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.DateTimeFeature;

/** Tells before any call where a Java type and a schema do not go together, from the bindings that the calls will use. */
@Internal
public final class Fit {
    /** The constant that takes unknown values in an enum of openapi-generator's, which does not mark it. */
    private static final String GENERATED_FALLBACK = "UNKNOWN_DEFAULT_OPEN_API";

    private final ValueMapper mapper;
    private final Mapping mapping;
    private final Direction direction;
    private final Predicate<JavaType> anything;
    private final Consumer<String> mismatches;
    private final Consumer<String> warnings;
    private final Set<List<Object>> visited;

    /**
     * Where in a value a type stands.
     *
     * @param name its place, for messages
     * @param changes whether its members are changes to a resource, so that a null clears one
     */
    private record Place(String name, boolean changes) {
        Place member(String member) {
            return new Place(name + "." + member, changes);
        }

        /** A list is replaced whole. */
        Place items() {
            return new Place(name + "[]", false);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    /** @param anything the types that serve for any schema */
    public Fit(
            ValueMapper mapper,
            Direction direction,
            Predicate<JavaType> anything,
            Consumer<String> mismatches,
            Consumer<String> warnings) {
        this(mapper, direction, anything, mismatches, warnings, new HashSet<>());
    }

    private Fit(
            ValueMapper mapper,
            Direction direction,
            Predicate<JavaType> anything,
            Consumer<String> mismatches,
            Consumer<String> warnings,
            Set<List<Object>> visited) {
        this.visited = visited;
        this.mapper = mapper;
        this.mapping = mapper.mapping;
        this.direction = direction;
        this.anything = anything;
        this.mismatches = mismatches;
        this.warnings = warnings;
    }

    /**
     * @param schemas those that a value may be of
     * @param changes whether the value is the body of a PATCH or a merge patch
     */
    public void compare(JavaType type, List<Schema> schemas, String place, boolean changes) {
        if (!schemas.isEmpty()) {
            Shape shape = Shapes.shapeOf(schemas.get(0)).shapes.anyOf(schemas);
            String wrapper = mapping.wrapper(type.getRawClass(), shape, direction);
            compare(type, wrapper == null ? shape : shape.member(wrapper), new Place(place, changes));
        }
    }

    /** Whether a value of the type is one string, number or boolean. */
    public static boolean isScalar(JavaType type) {
        return type.isReferenceType()
                ? isScalar(type.getContentType())
                : !type.isArrayType()
                        && (BeanUtils.isSimpleValueType(type.getRawClass()) || Times.isTime(type.getRawClass()));
    }

    static boolean isWhole(Class<?> number) {
        return number != Double.class && number != Float.class && number != BigDecimal.class && number != Number.class;
    }

    private void compare(JavaType type, Shape shape, Place place) {
        if (type.isReferenceType()) {
            compare(type.getContentType(), shape, place);
            return;
        }
        if (anything.test(type) || (!isScalar(type) && !visited.add(List.of(type, shape, place.changes())))) {
            return;
        }
        try {
            Layout layout = isScalar(type) || type.isContainerType() ? null : layout(type);
            annotatedSubtypes(type, shape, place);
            Set<String> possible = jsonTypes(type, shape, layout);
            if (!possible.isEmpty() && !shape.types.isEmpty() && Collections.disjoint(possible, shape.types)) {
                mismatch(place, type, "and the document has " + String.join(" or ", shape.types));
            } else if (type.isCollectionLikeType() || type.isArrayType()) {
                compare(type.getContentType(), shape.item(Integer.MAX_VALUE), place.items());
            } else if (type.isMapLikeType()) {
                if (!isScalar(type.getContentType()) && shape.names.isEmpty()) {
                    compare(type.getContentType(), shape.member(""), place.member("*"));
                }
            } else if (type.isEnumType()) {
                constants(type, shape, place);
            } else if (isScalar(type)) {
                scalar(type, shape, place);
            } else if (layout != null) {
                members(mapping.bind(layout, shape), place);
            } else if (type.getRawClass().isSealed() && type.isAbstract()) {
                subtypes(type, shape, place);
            }
        } catch (Misfit misfit) {
            mismatches.accept(place + " " + misfit.getMessage());
        } catch (JacksonException unusable) {
            mismatch(place, type, "which the mapper cannot use: " + unusable.getOriginalMessage());
        }
    }

    /** Null if the type is abstract, or is written or read by hand. */
    private @Nullable Layout layout(JavaType type) {
        if (direction == Direction.REQUEST) {
            Layout layout = type.isAbstract() ? null : mapping.layout(type);
            return layout != null && layout.isBean ? layout : null;
        }
        return !type.isAbstract()
                        && mapping.jackson._deserializationContext().findNonContextualValueDeserializer(type)
                                instanceof BeanReader reader
                        && mapping.wrapped(type.getRawClass()) == null
                ? reader.layout
                : null;
    }

    /** The JSON types that go with a Java type; empty if that cannot be told. */
    private Set<String> jsonTypes(JavaType type, Shape shape, @Nullable Layout layout) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.getRawClass());
        if (raw == Boolean.class) {
            return Set.of("boolean");
        }
        if (Number.class.isAssignableFrom(raw)) {
            if (shape.numerals && (direction == Direction.REQUEST || !isWhole(raw) || hasFormat(shape, "u?int\\d+"))) {
                return Set.of("string");
            }
            // A whole number can be sent as any number, and any number can hold one that arrives.
            return isWhole(raw) == (direction == Direction.REQUEST) || raw == BigDecimal.class
                    ? Set.of("integer", "number")
                    : Set.of(isWhole(raw) ? "integer" : "number");
        }
        if (Times.isTime(raw) || Temporal.class.isAssignableFrom(raw) || raw.isEnum()) {
            return Set.of("string", "integer", "number");
        }
        if (isScalar(type)) {
            return Set.of("string");
        }
        if (type.isCollectionLikeType() || type.isArrayType()) {
            return Set.of("array");
        }
        return type.isMapLikeType() || layout != null ? Set.of("object") : Set.of();
    }

    private void scalar(JavaType type, Shape shape, Place place) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.getRawClass());
        if (Times.isTime(raw)) {
            time(type, shape, place);
        } else if (raw == Integer.class && direction == Direction.RESPONSE && hasFormat(shape, "u?int64")) {
            warnings.accept(place + " is an int, and the document has int64");
        }
    }

    private void time(JavaType type, Shape shape, Place place) {
        Class<?> raw = type.getRawClass();
        Time format = Times.formatOf(shape);
        boolean sent = direction == Direction.REQUEST;
        boolean zoned = mapper.options.zone() != null;
        boolean point = raw == OffsetDateTime.class || raw == Instant.class || raw == ZonedDateTime.class;
        if (format == null) {
            if (sent
                    && !shape.takes("string")
                    && !mapping.jackson.isEnabled(DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS)) {
                mismatch(
                        place,
                        type,
                        "and the document has a number without a unit; use a number, or give it the format"
                                + " 'unix-time' or 'unix-time-millis' with an overlay");
            }
        } else if ((raw == LocalDate.class && !shape.times.contains(Time.DATE) && (sent || !zoned))
                || (point && !sent && format == Time.DATE)) {
            mismatch(place, type, "and the document has the format " + formats(shape));
        } else if (raw == LocalDateTime.class && !zoned && Times.needsZone(shape)) {
            // Servers that call a local time date-time are common, and then it arrives without an offset.
            boolean mayWork = format == Time.DATE_TIME
                    && (!sent || mapper.options.sendsLocalTimes() || mapping.hasOwnSerializer(raw));
            String problem = place + " is LocalDateTime, and the document has the format " + formats(shape)
                    + ", which is a point in time; " + Times.NEEDS_ZONE;
            (mayWork ? warnings : mismatches).accept(problem);
        } else if (point && !zoned && format == Time.LOCAL_DATE_TIME) {
            mismatch(place, type, "and the document has a local time; set 'time-zone', or use LocalDateTime");
        }
    }

    private void constants(JavaType type, Shape shape, Place place) {
        Constants constants = mapping.constants(type.getRawClass(), shape).certain();
        List<JsonNode> unfit = direction == Direction.RESPONSE
                ? shape.constants().values().stream()
                        .filter(value -> !isReadable(value, type, shape))
                        .toList()
                : Arrays.stream(constants.all)
                        .filter(constant -> constant != constants.fallback
                                && !constant.name().equals(GENERATED_FALLBACK))
                        .map(constants::valueOf)
                        .filter(value -> shape.leaves.stream()
                                .noneMatch(leaf -> leaf.accepts(Coercion.textual(value, leaf), direction)))
                        .toList();
        if (!unfit.isEmpty() && !shape.leaves.isEmpty()) {
            mismatch(
                    place,
                    type,
                    direction == Direction.RESPONSE
                            ? "which lacks the document's " + unfit
                            : "which has " + unfit + ", and the document does not");
        }
    }

    private boolean isReadable(JsonNode value, JavaType type, Shape shape) {
        try {
            mapper.read(value, type, shape.schema);
            return true;
        } catch (IllegalArgumentException unknown) {
            return mapping.constants(type.getRawClass(), shape).named(Json.text(value, "")) != null;
        }
    }

    private void subtypes(JavaType type, Shape shape, Place place) {
        if (type.getRawClass().isAnnotationPresent(JsonTypeInfo.class)
                || (direction == Direction.RESPONSE
                        && !(mapping.jackson._deserializationContext().findNonContextualValueDeserializer(type)
                                instanceof SealedReader))) {
            return;
        }
        for (Schema declared : shape.schemas) {
            Shape one = shape.shapes.of(declared);
            Subtypes subtypes = mapping.subtypes(type.getRawClass(), one);
            List<Branch> branches = one.varies ? Branch.within(declared) : List.of();
            for (Branch branch : branches.isEmpty() ? List.of(Branch.of(declared.nonNull())) : branches) {
                Class<?> subtype = subtypes.typeFor(branch);
                if (subtype != null) {
                    // What is sent is bound through its union, which gives it its tag.
                    JavaType full = mapping.jackson.constructType(subtype);
                    boolean throughUnion = direction == Direction.REQUEST && !subtype.isEnum();
                    compare(full, throughUnion ? one : shape.shapes.of(branch.schema()), place);
                } else if (direction == Direction.RESPONSE && subtypes.fallback == null) {
                    mismatch(
                            place,
                            type,
                            "which has no subtype for the model '"
                                    + branch.schema().name() + "'");
                }
            }
        }
    }

    /** Jackson chooses among these by itself, and the document may know less than they do. So faults are warnings. */
    private void annotatedSubtypes(JavaType type, Shape shape, Place place) {
        JsonTypeInfo typing = type.getRawClass().getDeclaredAnnotation(JsonTypeInfo.class);
        JsonSubTypes listed = type.getRawClass().getDeclaredAnnotation(JsonSubTypes.class);
        if (typing == null
                || typing.property().isEmpty()
                || (typing.include() != JsonTypeInfo.As.PROPERTY
                        && typing.include() != JsonTypeInfo.As.EXISTING_PROPERTY)
                || shape.isOpen()) {
            return;
        }
        Consumer<String> warn = text -> warnings.accept(text.replaceFirst("\\.$", ""));
        if (!shape.names.contains(typing.property())) {
            warn.accept(place + " has its tag in '" + typing.property() + "' by @JsonTypeInfo, which the document"
                    + " does not declare. "
                    + Names.suggest(typing.property(), shape.names));
        } else if (listed != null) {
            Fit lenient = new Fit(mapper, direction, anything, warn, warnings, visited);
            for (JsonSubTypes.Type subtype : listed.value()) {
                Shape branch = shape.branch(subtype.name());
                if (branch != shape) {
                    lenient.compare(mapping.jackson.constructType(subtype.value()), branch, place);
                }
            }
        }
    }

    private void members(Members members, Place place) {
        Shape shape = members.shape;
        Layout layout = members.layout;
        String owner = place + " (" + layout.type.getSimpleName() + ")";
        members.doubts.forEach(doubt -> mismatches.accept(owner + " " + doubt));
        if (!members.doubts.isEmpty()) {
            return;
        }
        if (members.areHidden()) {
            warnings.accept(owner + " " + Members.HIDDEN);
        }
        boolean patch = place.changes() && mapper.options.patch();
        if (direction == Direction.REQUEST && !layout.isOpen() && !patch) {
            shape.schema.nonNull().required().stream()
                    .filter(name -> members.onWire(name) == null
                            && !members.tags.containsKey(name)
                            && !name.equals(layout.typeProperty)
                            && !direction.leavesOut(shape.member(name).schema))
                    .forEach(name -> mismatches.accept(owner + " lacks the required member '" + name + "'"));
        }
        for (Member member : members.undeclared()) {
            String stray = owner + " has the member '" + member.name + "', which the ";
            String nearest = Names.suggest(member.name, shape.names);
            // A request may have more than is declared unless that is forbidden. A response has only what it promises.
            if (shape.isClosed() || (direction == Direction.RESPONSE && !shape.isOpen())) {
                mismatches.accept(stray + (direction == Direction.REQUEST ? "request may not" : "response can never")
                        + " have. " + nearest);
            } else if (!shape.isOpen()) {
                warnings.accept(stray + "document does not declare, so the server may ignore it. "
                        + nearest.substring(0, nearest.length() - 1));
            }
        }
        for (Member member : members.all) {
            String name = member.declared || direction == Direction.REQUEST
                    ? member.name
                    : member.property.aliases().stream()
                            .filter(shape.names::contains)
                            .findFirst()
                            .orElse(member.name);
            if (shape.names.contains(name) && !member.property.custom()) {
                compare(member.property.type(), shape.member(name), place.member(member.property.name()));
            }
        }
        if (place.changes() && !patch) {
            warnOfNulls(members, owner);
        }
    }

    private void warnOfNulls(Members members, String owner) {
        List<String> cleared = members.all.stream()
                .filter(member -> !member.property.type().isPrimitive()
                        && !member.hasThreeStates
                        && !member.property.omitsNull()
                        && !members.tags.containsKey(member.name)
                        && member.takesNull(direction))
                .map(member -> member.name)
                .toList();
        if (!cleared.isEmpty() && !mapper.options.omitsNulls()) {
            warnings.accept(owner + " sends " + cleared + " as null when unset, which a PATCH takes for clearing them;"
                    + " use JsonNullable or @JsonInclude(NON_NULL), or set 'nulls' to omit");
        }
    }

    private void mismatch(Place place, JavaType type, String problem) {
        mismatches.accept(place + " is " + type.getRawClass().getSimpleName() + ", " + problem);
    }

    private static boolean hasFormat(Shape shape, String pattern) {
        return shape.leaves.stream().anyMatch(leaf -> leaf.format().matches(pattern));
    }

    private static String formats(Shape shape) {
        return String.join(
                " or ",
                shape.leaves.stream()
                        .filter(leaf -> Formats.time(leaf) != null)
                        .map(Schema::format)
                        .distinct()
                        .toList());
    }
}
