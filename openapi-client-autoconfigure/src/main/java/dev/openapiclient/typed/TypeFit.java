package dev.openapiclient.typed;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.request.BodyTemplate;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.schema.Coercion;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.Json;
import dev.openapiclient.support.Names;
import java.io.File;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpEntity;
import org.springframework.http.codec.multipart.Part;
import org.springframework.util.ClassUtils;
import org.springframework.web.multipart.MultipartFile;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DatabindContext;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.ClassIntrospector;
import tools.jackson.databind.node.BooleanNode;

/** Compares Java types with schemas, by the members that the application's mapper sees. */
final class TypeFit {
    private static final List<Class<?>> ANYTHING = List.of(
            JsonNode.class,
            Model.class,
            ApiResponse.class,
            Void.class,
            byte[].class,
            Resource.class,
            Path.class,
            File.class,
            InputStream.class,
            Publisher.class,
            HttpEntity.class,
            MultipartFile.class,
            Part.class,
            BodyTemplate.class);

    final ValueMapper mapper;

    private final Consumer<String> mismatches;
    private final Consumer<String> warnings;
    private final Set<List<Object>> visited = new HashSet<>();

    TypeFit(ValueMapper mapper, Consumer<String> mismatches, Consumer<String> warnings) {
        this.mapper = mapper;
        this.mismatches = mismatches;
        this.warnings = warnings;
    }

    static boolean takesAnything(JavaType type) {
        return type.isJavaLangObject() || ANYTHING.stream().anyMatch(type::isTypeOrSubTypeOf);
    }

    static boolean isScalar(JavaType type) {
        return type.hasRawClass(Optional.class)
                ? isScalar(type.containedTypeOrUnknown(0))
                : !type.isArrayType()
                        && !takesAnything(type)
                        && org.springframework.beans.BeanUtils.isSimpleValueType(type.getRawClass());
    }

    void mismatch(String problem) {
        mismatches.accept(problem);
    }

    void input(JavaType type, Schema schema, String place) {
        compare(type, List.of(schema), Direction.REQUEST, place);
    }

    /** @param schemas those of the successful responses, any of which may arrive */
    void result(JavaType type, List<Schema> schemas) {
        compare(type, schemas, Direction.RESPONSE, "the result");
    }

    private void compare(JavaType declared, List<Schema> schemas, Direction direction, String place) {
        JavaType type = declared.hasRawClass(Optional.class) ? declared.containedTypeOrUnknown(0) : declared;
        if (takesAnything(type)
                || schemas.isEmpty()
                || place.length() > 400
                || (!isScalar(type) && !visited.add(List.of(type, schemas, direction)))) {
            return;
        }
        Set<String> possible = jsonTypes(type, direction);
        if (!possible.isEmpty()
                && schemas.stream()
                        .allMatch(schema ->
                                !schema.types().isEmpty() && Collections.disjoint(possible, schema.types()))) {
            mismatch(place + " is " + type.getRawClass().getSimpleName() + ", and the document has "
                    + String.join(" or ", schemas.get(0).types()));
        } else if (type.isCollectionLikeType() || type.isArrayType()) {
            compare(type.getContentType(), schemas.stream().map(Schema::items).toList(), direction, place + "[]");
        } else if (type.isEnumType()) {
            constants(type, schemas, direction, place);
        } else if (isScalar(type)) {
            scalar(type, schemas.get(0), direction, place);
        } else if (type.getRawClass().isSealed()) {
            subtypes(type, schemas, direction, place);
        } else if (possible.contains("object") && !type.isMapLikeType() && !type.isAbstract()) {
            members(type, schemas, direction, place);
        }
    }

    /** The JSON types that go with a Java type; empty if that cannot be told. */
    private Set<String> jsonTypes(JavaType type, Direction direction) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.getRawClass());
        if (raw == Boolean.class) {
            return Set.of("boolean");
        }
        if (Number.class.isAssignableFrom(raw)) {
            boolean whole = raw != Double.class && raw != Float.class && raw != BigDecimal.class && raw != Number.class;
            // A whole number can be sent as any number, and any number can hold one that arrives.
            return whole == (direction == Direction.REQUEST) || raw == BigDecimal.class
                    ? Set.of("integer", "number")
                    : Set.of(whole ? "integer" : "number");
        }
        if (Temporal.class.isAssignableFrom(raw) || Date.class.isAssignableFrom(raw) || raw.isEnum()) {
            return Set.of("string", "integer", "number");
        }
        if (isScalar(type)) {
            return Set.of("string");
        }
        if (type.isCollectionLikeType() || type.isArrayType()) {
            return Set.of("array");
        }
        return type.isMapLikeType() || !isWrittenByHand(type, direction) ? Set.of("object") : Set.of();
    }

    private boolean isWrittenByHand(JavaType type, Direction direction) {
        DatabindContext context = direction == Direction.REQUEST
                ? mapper.jackson()._serializationContext()
                : mapper.jackson()._deserializationContext();
        Object handler = type.isAbstract()
                ? null
                : context instanceof SerializationContext writing
                        ? writing.findValueSerializer(type)
                        : ((DeserializationContext) context).findNonContextualValueDeserializer(type);
        return handler != null
                && (!handler.getClass()
                                .getSimpleName()
                                .matches("(Unrolled)?Bean(Des|S)erializer|BuilderBasedDeserializer")
                        || describe(type, Direction.REQUEST).findJsonValueAccessor() != null);
    }

    private void scalar(JavaType type, Schema schema, Direction direction, String place) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.getRawClass());
        boolean instant = raw == OffsetDateTime.class || raw == Instant.class || raw == ZonedDateTime.class;
        if ((raw == LocalDate.class && schema.format().equals("date-time"))
                || (instant
                        && direction == Direction.RESPONSE
                        && schema.format().equals("date"))) {
            mismatch(place + " is " + raw.getSimpleName() + ", and the document has the format " + schema.format());
        } else if (raw == Integer.class
                && direction == Direction.RESPONSE
                && schema.format().equals("int64")) {
            warnings.accept(place + " is an int, and the document has int64");
        }
    }

    private void constants(JavaType type, List<Schema> schemas, Direction direction, String place) {
        List<JsonNode> listed = schemas.stream()
                .flatMap(schema -> schema.keyword("enum").valueStream())
                .filter(value -> !value.isNull())
                .toList();
        List<JsonNode> unfit = direction == Direction.RESPONSE
                ? listed.stream().filter(value -> !isReadable(value, type)).toList()
                : Arrays.stream(type.getRawClass().getEnumConstants())
                        .map(constant -> mapper.toTree(constant, schemas.get(0)))
                        .filter(value -> !schemas.get(0).accepts(Coercion.textual(value, schemas.get(0)), direction))
                        .toList();
        if (!unfit.isEmpty()) {
            mismatch(place + " is " + type.getRawClass().getSimpleName() + ", which "
                    + (direction == Direction.RESPONSE
                            ? "lacks the document's " + unfit
                            : "has " + unfit + ", and the document does not"));
        }
    }

    private boolean isReadable(JsonNode value, JavaType type) {
        try {
            mapper.jackson().treeToValue(value, type);
            return true;
        } catch (JacksonException unknown) {
            return false;
        }
    }

    private void subtypes(JavaType type, List<Schema> schemas, Direction direction, String place) {
        if (type.getRawClass().isAnnotationPresent(JsonTypeInfo.class)) {
            return;
        }
        for (Schema choice : schemas.stream()
                .flatMap(schema ->
                        schema.alternatives().isEmpty() && !schema.choices().isEmpty()
                                ? schema.choices().stream()
                                : schema.variants().stream()
                                        .filter(each -> each.alternatives().isEmpty()))
                .toList()) {
            Class<?> subtype = mapper.subtype(type.getRawClass(), choice);
            if (subtype != null) {
                compare(mapper.jackson().constructType(subtype), List.of(choice), direction, place);
            } else if (direction == Direction.RESPONSE
                    && !Json.texts(choice.keyword("type")).equals(List.of("null"))) {
                mismatch(place + " is " + type.getRawClass().getSimpleName() + ", which has no subtype for the model '"
                        + choice.name() + "'");
            }
        }
    }

    private void members(JavaType type, List<Schema> schemas, Direction direction, String place) {
        BeanDescription bean = describe(type, direction);
        List<BeanPropertyDefinition> properties = bean.findProperties().stream()
                .filter(each -> direction == Direction.REQUEST ? each.couldSerialize() : each.couldDeserialize())
                .toList();
        String owner = place + " (" + type.getRawClass().getSimpleName() + ")";
        if (direction == Direction.REQUEST && bean.findAnyGetter() == null) {
            Set<String> present =
                    properties.stream().map(BeanPropertyDefinition::getName).collect(Collectors.toSet());
            Schema schema = schemas.get(0);
            String tag = type.getRawClass().isAnnotationPresent(JsonTypeName.class)
                    ? Json.text(schema.keyword("discriminator").path("propertyName"), "")
                    : "";
            schema.required().stream()
                    .filter(name ->
                            !present.contains(name) && !name.equals(tag) && !direction.leavesOut(schema.property(name)))
                    .forEach(name -> mismatch(owner + " lacks the required member '" + name + "'"));
        }
        List<Schema> all = schemas.stream()
                .flatMap(schema -> Stream.concat(
                        Stream.of(schema),
                        schema.alternatives().isEmpty() ? schema.choices().stream() : Stream.empty()))
                .toList();
        for (BeanPropertyDefinition property : properties) {
            List<String> names = Stream.concat(
                            Stream.of(property.getName()),
                            property.findAliases().stream().map(PropertyName::getSimpleName))
                    .toList();
            List<Schema> found = all.stream()
                    .flatMap(schema -> names.stream()
                            .filter(schema.memberNames()::contains)
                            .map(schema::property))
                    .filter(each -> direction == Direction.REQUEST || !direction.leavesOut(each))
                    .distinct()
                    .toList();
            if (!found.isEmpty()) {
                compare(property.getPrimaryType(), found, direction, place + "." + property.getName());
            } else if (schemas.stream().allMatch(schema -> excludes(schema, direction))) {
                mismatch(owner + " has the member '" + property.getName() + "', which the "
                        + (direction == Direction.REQUEST ? "request may not" : "response can never") + " have. "
                        + Names.suggest(property.getName(), schemas.get(0).memberNames()));
            }
        }
    }

    /** A request may have more than is declared unless that is forbidden. A response has only what it promises. */
    private static boolean excludes(Schema schema, Direction direction) {
        JsonNode additional = schema.keyword("additionalProperties");
        boolean patterned = !schema.keyword("patternProperties").isMissingNode();
        return !patterned
                && (additional.equals(BooleanNode.FALSE)
                        || (direction == Direction.RESPONSE
                                && additional.isMissingNode()
                                && !schema.memberNames().isEmpty()));
    }

    private BeanDescription describe(JavaType type, Direction direction) {
        ClassIntrospector introspector = (direction == Direction.REQUEST
                        ? mapper.jackson().serializationConfig()
                        : mapper.jackson().deserializationConfig())
                .classIntrospectorInstance();
        return direction == Direction.REQUEST
                ? introspector.introspectForSerialization(type, introspector.introspectClassAnnotations(type))
                : introspector.introspectForDeserialization(type, introspector.introspectClassAnnotations(type));
    }
}
