package dev.openapiclient.mapping;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;
import org.openapitools.jackson.nullable.JsonNullable;
import org.openapitools.jackson.nullable.JsonNullableJackson3Module;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.json.JsonMapper;

/** Support for {@code JsonNullable}, which tells unset, null and a value apart. Its library is optional. */
final class ThreeStates {
    private static final String NAME = "org.openapitools.jackson.nullable.JsonNullable";
    private static final boolean PRESENT =
            ClassUtils.isPresent(NAME + "Jackson3Module", ThreeStates.class.getClassLoader());

    private ThreeStates() {}

    static boolean is(Class<?> type) {
        return PRESENT && type.getName().equals(NAME);
    }

    /** Whether it is a {@code JsonNullable} of a release that Jackson 3 would take for a bean. */
    static boolean isTooOld(Class<?> type) {
        return !PRESENT && type.getName().equals(NAME);
    }

    static boolean isUnset(Object value) {
        return is(value.getClass()) && !Library.isPresent(value);
    }

    /** What a {@code JsonNullable} that is set holds. */
    static @Nullable Object content(Object value) {
        return Library.content(value);
    }

    static void register(JsonMapper application, JsonMapper.Builder builder) {
        if (PRESENT) {
            Library.register(application, builder);
        }
    }

    /** Loaded only where the library is. */
    private static final class Library {
        static boolean isPresent(Object value) {
            return ((JsonNullable<?>) value).isPresent();
        }

        static @Nullable Object content(Object value) {
            return ((JsonNullable<?>) value).get();
        }

        static void register(JsonMapper application, JsonMapper.Builder builder) {
            if (application.registeredModules().stream().noneMatch(JsonNullableJackson3Module.class::isInstance)) {
                builder.addModule(new JsonNullableJackson3Module());
            }
            // The module leaves out what is unset. A wider rule, such as NON_EMPTY, would drop the null as well.
            builder.withConfigOverride(
                    JsonNullable.class,
                    override -> override.setIncludeAsProperty(
                            JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS)));
        }
    }
}
