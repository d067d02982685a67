package dev.openapiclient.typed;

import dev.openapiclient.operation.Content;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.support.MediaTypes;
import dev.openapiclient.support.Names;
import dev.openapiclient.typed.Signature.Argument;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.MultiValueMap;
import org.springframework.web.multipart.MultipartFile;

/** The arguments that together are a form or a multipart body, as {@code @RequestParam} and {@code @RequestPart} make them. */
final class FormFields {
    private final Slots slots;
    private final String contentType;
    private final Map<String, Argument> fields = new LinkedHashMap<>();
    private final List<Argument> maps = new ArrayList<>();
    private boolean parts;

    /** @param contentType the one that the method names; empty if none */
    FormFields(Slots slots, String contentType) {
        this.slots = slots;
        this.contentType = contentType;
    }

    static boolean isFile(Class<?> type) {
        return MultipartFile.class.isAssignableFrom(type);
    }

    /** The entries of a map or of headers that have a value. A list of one is that one. */
    static Map<String, Object> entries(@Nullable Object given) {
        Map<String, Object> entries = new LinkedHashMap<>();
        if (given instanceof HttpHeaders headers) {
            headers.forEach((name, values) -> entries.put(name, values.size() == 1 ? values.get(0) : values));
        } else if (given instanceof Map<?, ?> map) {
            map.forEach((name, value) -> {
                Object one = map instanceof MultiValueMap<?, ?> && value instanceof List<?> list && list.size() == 1
                        ? list.get(0)
                        : value;
                if (!Slots.isAbsent(one)) {
                    entries.put(String.valueOf(name), one);
                }
            });
        }
        return entries;
    }

    /** Whether a {@code @RequestParam} of this name is a field, and no query value. */
    boolean takes(String name, boolean declaredInQuery) {
        return !declaredInQuery
                && (takesMap()
                        || slots.plan.body().contents().stream()
                                .anyMatch(each -> isForm(each.type())
                                        && each.schema().memberNames().contains(name)));
    }

    boolean takesMap() {
        MediaType named = MediaTypes.parse(contentType);
        return named != null && MediaType.APPLICATION_FORM_URLENCODED.isCompatibleWith(named);
    }

    void add(String name, Argument argument, boolean part) {
        parts |= part;
        if (fields.put(name, argument) != null) {
            slots.fit.mismatch("two arguments give the field '" + name + "'");
        }
    }

    void addAll(Argument map) {
        maps.add(map);
    }

    /** Binds the body, if any argument is a field of it. */
    void finish() {
        if (fields.isEmpty() && maps.isEmpty()) {
            return;
        }
        String wanted = !contentType.isEmpty()
                ? contentType
                : slots.plan.body().contents().stream()
                        .map(Content::type)
                        .filter(type -> parts ? type.getType().equals("multipart") : isForm(type))
                        .map(MediaType::toString)
                        .findFirst()
                        .orElse(MediaType.MULTIPART_FORM_DATA_VALUE);
        Content content = slots.body(new Argument(null, Object.class, Object.class, false, this::body), wanted);
        if (content != null) {
            check(content.schema());
        }
    }

    private void check(Schema schema) {
        fields.forEach((name, argument) -> {
            if (schema.memberNames().contains(name)) {
                boolean content = isFile(slots.typeOf(argument).getRawClass())
                        || (slots.typeOf(argument).isContainerType()
                                && isFile(
                                        slots.typeOf(argument).getContentType().getRawClass()));
                if (!content && argument.type() != String.class) {
                    slots.input(argument, schema.property(name), "the field '" + name + "'");
                }
            } else if (!schema.memberNames().isEmpty()
                    && !schema.keyword("additionalProperties").isObject()
                    && !schema.keyword("additionalProperties").asBoolean(false)) {
                slots.fit.mismatch(
                        "the body has no field '" + name + "'. " + Names.suggest(name, schema.memberNames()));
            }
        });
        schema.required().stream()
                .filter(name -> maps.isEmpty()
                        && !fields.containsKey(name)
                        && !Direction.REQUEST.leavesOut(schema.property(name)))
                .forEach(name ->
                        slots.fit.mismatch("the body needs the field '" + name + "', and no argument gives it"));
    }

    private Map<String, Object> body(@Nullable Object[] values) {
        Map<String, Object> body = new LinkedHashMap<>();
        maps.forEach(map -> body.putAll(entries(map.value().apply(values))));
        fields.forEach((name, argument) -> {
            Object given = argument.value().apply(values);
            Object value = given instanceof Optional<?> optional ? optional.orElse(null) : given;
            if (value != null) {
                body.put(name, part(value));
            }
        });
        return body;
    }

    private static Object part(Object value) {
        if (value instanceof MultipartFile file) {
            HttpHeaders headers = new HttpHeaders();
            Optional.ofNullable(file.getContentType()).ifPresent(type -> headers.set(HttpHeaders.CONTENT_TYPE, type));
            return new HttpEntity<>(file.getResource(), headers);
        }
        List<?> several = value instanceof Object[] array
                ? Arrays.asList(array)
                : value instanceof List<?> list ? list : List.of();
        return !several.isEmpty() && several.stream().allMatch(MultipartFile.class::isInstance)
                ? several.stream().map(FormFields::part).toList()
                : value;
    }

    private static boolean isForm(MediaType type) {
        return type.getType().equals("multipart") || type.equalsTypeAndSubtype(MediaType.APPLICATION_FORM_URLENCODED);
    }
}
