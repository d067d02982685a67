package dev.openapiclient.mapping;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.ClassIntrospector;
import tools.jackson.databind.util.NameTransformer;

/** The members of a class as the application's mapper writes or reads them, with unwrapped ones laid flat. */
final class Layout {
    private static final int DEEPEST_UNWRAPPING = 8;

    final Class<?> type;
    /** Whether it is the layout for writing. */
    final boolean writes;
    /** False for a class that is written by hand. */
    final boolean isBean;

    final List<Property> properties = new ArrayList<>();
    /** The member in which {@code @JsonTypeInfo} puts the tag, or empty where it has another way; else null. */
    final @Nullable String typeProperty;

    private final MapperConfig<?> config;
    private final AnnotationIntrospector annotations;
    private final List<UnaryOperator<@Nullable Object>> anyGetters = new ArrayList<>(0);
    private boolean open;

    /**
     * @param name what the mapper calls it
     * @param javaNames what the source calls it; empty if an annotation names it
     * @param aliases other names that the mapper reads
     * @param custom whether an annotation says how its value is written or read
     * @param omitsNull whether the mapper leaves it out when it is null
     * @param getter its value in an instance; null where there is none, and in a layout for reading
     */
    record Property(
            String name,
            List<String> javaNames,
            List<String> aliases,
            JavaType type,
            boolean custom,
            boolean omitsNull,
            UnaryOperator<@Nullable Object> getter) {
        /** Whether it is a number or holds numbers, and no annotation says how they are written. */
        boolean holdsNumbers() {
            JavaType inner = type;
            for (int depth = 0; inner.getContentType() != null && depth < 8; depth++) {
                inner = inner.getContentType();
            }
            return !custom
                    && Number.class.isAssignableFrom(ClassUtils.resolvePrimitiveIfNecessary(inner.getRawClass()));
        }
    }

    /** @param bean null for a class that is written by hand, of whose members nothing is known */
    Layout(Class<?> type, @Nullable BeanDescription bean, MapperConfig<?> config) {
        this.type = type;
        this.isBean = bean != null;
        this.config = config;
        this.annotations = config.getAnnotationIntrospector();
        this.writes = config instanceof SerializationConfig;
        JsonTypeInfo.Value typing =
                bean == null ? null : annotations.findPolymorphicTypeInfo(config, bean.getClassInfo());
        this.typeProperty = typing == null || typing.getIdType() == JsonTypeInfo.Id.NONE
                ? null
                : typing.getPropertyName() == null ? "" : typing.getPropertyName();
        if (bean != null) {
            add(bean, NameTransformer.NOP, UnaryOperator.identity(), 0);
        }
    }

    static BeanDescription describe(JavaType type, MapperConfig<?> config) {
        ClassIntrospector introspector = config.classIntrospectorInstance();
        AnnotatedClass annotated = introspector.introspectClassAnnotations(type);
        return config instanceof SerializationConfig
                ? introspector.introspectForSerialization(type, annotated)
                : introspector.introspectForDeserialization(type, annotated);
    }

    /** Whether {@code @JsonFormat} gives the member a pattern or a shape. */
    static boolean hasFormat(@Nullable AnnotatedMember member, MapperConfig<?> config) {
        JsonFormat.Value format =
                member == null ? null : config.getAnnotationIntrospector().findFormat(config, member);
        // Text is what an enum is anyway, so that shape says nothing of its spelling.
        boolean idle = member != null
                && member.getRawType().isEnum()
                && format != null
                && format.getShape() == JsonFormat.Shape.STRING;
        return format != null && !idle && (format.hasPattern() || format.hasShape());
    }

    /** Whether it takes members of any name, by {@code @JsonAnyGetter} or {@code @JsonAnySetter}. */
    boolean isOpen() {
        return open;
    }

    /** Whether an instance has a member of that name among those of its {@code @JsonAnyGetter}. */
    boolean holdsAny(@Nullable Object instance, String name) {
        for (UnaryOperator<@Nullable Object> getter : anyGetters) {
            Object more = getter.apply(instance);
            if (more instanceof Map<?, ?> map
                    ? map.get(name) != null
                    : more instanceof JsonNode tree && tree.hasNonNull(name)) {
                return true;
            }
        }
        return false;
    }

    private void add(BeanDescription bean, NameTransformer affixes, UnaryOperator<@Nullable Object> owner, int depth) {
        AnnotatedMember any = writes ? bean.findAnyGetter() : bean.findAnySetterAccessor();
        open |= any != null;
        if (any != null && writes) {
            anyGetters.add(getter(any, owner));
        }
        var ignoral = config.getDefaultPropertyIgnorals(bean.getBeanClass(), bean.getClassInfo());
        Set<String> ignored = ignoral == null
                ? Set.of()
                : writes ? ignoral.findIgnoredForSerialization() : ignoral.findIgnoredForDeserialization();
        boolean namedByClass = annotations.findNamingStrategy(config, bean.getClassInfo()) != null;
        for (BeanPropertyDefinition property : bean.findProperties()) {
            AnnotatedMember member = writes ? property.getAccessor() : property.getMutator();
            if (member == null || ignored.contains(property.getName()) || isFilledByMapper(member)) {
                continue;
            }
            if (Boolean.TRUE.equals(
                    writes ? annotations.hasAnyGetter(config, member) : annotations.hasAnySetter(config, member))) {
                open = true;
                continue;
            }
            UnaryOperator<@Nullable Object> getter = getter(member, owner);
            NameTransformer unwrapping = annotations.findUnwrappingNameTransformer(config, member);
            JavaType declared = property.getPrimaryType();
            if (unwrapping != null && depth < DEEPEST_UNWRAPPING) {
                JavaType inner = declared.isReferenceType() ? declared.getContentType() : declared;
                add(
                        describe(inner, config),
                        NameTransformer.chainedTransformer(affixes, unwrapping),
                        declared.isReferenceType() ? instance -> null : getter,
                        depth + 1);
                continue;
            }
            properties.add(new Property(
                    affixes.transform(property.getName()),
                    namedByClass || property.isExplicitlyNamed()
                            ? List.of()
                            : javaNames(property).map(affixes::transform).toList(),
                    property.findAliases().stream()
                            .map(PropertyName::getSimpleName)
                            .map(affixes::transform)
                            .toList(),
                    declared,
                    isCustom(member),
                    writes && omitsNull(bean, property),
                    getter));
        }
    }

    /** The mapper calls the property of {@code isFrozen()} frozen, and a document may call it {@code is_frozen}. */
    private static Stream<String> javaNames(BeanPropertyDefinition property) {
        String getter = property.hasGetter() ? property.getGetter().getName() : "";
        return Stream.of(property.getInternalName(), getter.matches("is\\p{Lu}.*") ? getter : property.getName())
                .distinct();
    }

    private UnaryOperator<@Nullable Object> getter(AnnotatedMember member, UnaryOperator<@Nullable Object> owner) {
        if (!writes) {
            return instance -> null;
        }
        if (config.canOverrideAccessModifiers()) {
            member.fixAccess(true);
        }
        return instance -> {
            Object holder = owner.apply(instance);
            return holder == null ? null : member.getValue(holder);
        };
    }

    /** Whether it is a back reference or is injected, and so is not on the wire. */
    private boolean isFilledByMapper(AnnotatedMember member) {
        AnnotationIntrospector.ReferenceProperty reference = annotations.findReferenceType(config, member);
        return (reference != null && reference.isBackReference())
                || (!writes && annotations.findInjectableValue(config, member) != null);
    }

    private boolean omitsNull(BeanDescription bean, BeanPropertyDefinition property) {
        JsonInclude.Value usual = bean.findPropertyInclusion(config.getDefaultPropertyInclusion(bean.getBeanClass()));
        JsonInclude.Include include = config.getDefaultInclusion(Object.class, property.getRawPrimaryType(), usual)
                .withOverrides(property.findInclusion())
                .getValueInclusion();
        return include != JsonInclude.Include.ALWAYS && include != JsonInclude.Include.USE_DEFAULTS;
    }

    private boolean isCustom(AnnotatedMember member) {
        return hasFormat(member, config)
                || (writes
                        ? annotations.findSerializer(config, member) != null
                                || annotations.findContentSerializer(config, member) != null
                                || annotations.findSerializationConverter(config, member) != null
                        : annotations.findDeserializer(config, member) != null
                                || annotations.findContentDeserializer(config, member) != null
                                || annotations.findDeserializationConverter(config, member) != null);
    }
}
