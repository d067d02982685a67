package dev.openapiclient.mapping;

import dev.openapiclient.schema.Coercion;
import dev.openapiclient.support.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;

/** The constants of one enum, matched to the values of one shape. */
final class Constants {
    final Enum<?>[] all;
    /** The constant that is marked to take unknown values. */
    final @Nullable Enum<?> fallback;
    /** Why the names cannot be matched; empty if they can. Each continues the name of the enum. */
    final List<String> doubts = new ArrayList<>(0);

    private final Class<?> type;
    private final JsonNode[] values;
    private final Map<String, Enum<?>> byText = new HashMap<>();
    /** Where the schema lists no values: the constants that no annotation names. */
    private final Map<String, Enum<?>> unlisted = new HashMap<>();

    Constants(Class<?> type, Shape shape, ObjectMapper mapper, Aliases aliases) {
        this.type = type;
        this.all = (Enum<?>[]) type.getEnumConstants();
        this.values = new JsonNode[all.length];
        SerializationConfig config = mapper.serializationConfig();
        AnnotationIntrospector annotations = config.getAnnotationIntrospector();
        BeanDescription bean = Layout.describe(mapper.constructType(type), config);
        this.fallback = annotations.findDefaultEnumValue(config, bean.getClassInfo(), all);
        @Nullable
        String[] annotated = annotations.findEnumValues(config, bean.getClassInfo(), all, new String[all.length]);
        boolean namedByClass = bean.findJsonValueAccessor() != null
                || annotations.findEnumNamingStrategy(config, bean.getClassInfo()) != null
                || annotations.findSerializer(config, bean.getClassInfo()) != null;
        Map<String, JsonNode> declared = shape.constants();
        for (Enum<?> constant : all) {
            JsonNode own = mapper.valueToTree(constant);
            String text = Json.text(own);
            boolean explicit = namedByClass || annotated[constant.ordinal()] != null || !own.isString();
            List<String> found = text == null
                    ? List.of()
                    : aliases.find(
                            text,
                            explicit ? List.of() : List.of(constant.name(), text),
                            type,
                            shape,
                            declared.keySet(),
                            Spelling::constant);
            if (found.size() > 1) {
                doubts.add("has the constant " + constant.name() + ", which may mean any of " + found
                        + "; say which with @JsonProperty or 'model-aliases'");
            }
            values[constant.ordinal()] = found.size() == 1
                    ? declared.getOrDefault(found.get(0), own)
                    : Coercion.scalar(own, shape.types, true);
            if (text != null) {
                index(constant, values[constant.ordinal()].asString(), text);
            }
            if (declared.isEmpty() && !explicit) {
                unlisted.put(constant.name(), constant);
            }
        }
    }

    /** @throws Misfit if a name has several candidates */
    Constants certain() {
        if (!doubts.isEmpty()) {
            throw new Misfit("has the class " + type.getSimpleName() + ", which " + doubts.get(0));
        }
        return this;
    }

    JsonNode valueOf(Enum<?> constant) {
        return values[constant.ordinal()];
    }

    /** The constant that a value names; null if it names none. */
    @Nullable
    Enum<?> named(String text) {
        Enum<?> known = byText.get(text);
        if (known != null || unlisted.isEmpty()) {
            return known;
        }
        List<String> spelled = Spelling.constant(text, unlisted.keySet());
        return spelled.size() == 1 ? unlisted.get(spelled.get(0)) : null;
    }

    /** Of two constants for one value, the one that has its very name is read. */
    private void index(Enum<?> constant, String value, String own) {
        if (value.equals(own) || !byText.containsKey(value)) {
            byText.put(value, constant);
        }
    }
}
