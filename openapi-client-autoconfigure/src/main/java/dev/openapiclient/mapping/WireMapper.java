package dev.openapiclient.mapping;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.openapiclient.schema.Model;
import java.io.File;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.reactivestreams.Publisher;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpEntity;
import org.springframework.http.codec.multipart.Part;
import org.springframework.web.multipart.MultipartFile;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/**
 * Makes the mapper for another's API out of the one that the application has for its own. Modules, mix-ins and
 * annotations stay. What would make the wire differ from the document goes.
 */
final class WireMapper {
    /** What is sent as it is. */
    static final List<Class<?>> CONTENT = List.of(
            Path.class,
            File.class,
            Resource.class,
            Publisher.class,
            InputStream.class,
            HttpEntity.class,
            MultipartFile.class,
            Part.class);

    private WireMapper() {}

    static JsonMapper from(JsonMapper application, boolean classesRegistered) {
        SimpleModule module = new SimpleModule("openapi-client");
        CONTENT.forEach(type -> module.addSerializer(type, new GuidedSerializers.AsItIs()));
        module.setSerializerModifier(new GuidedSerializers());
        module.setDeserializerModifier(new GuidedDeserializers());
        module.addDeserializer(Model.class, WholeReader.model());
        if (classesRegistered) {
            module.addDeserializer(Object.class, WholeReader.untyped());
        }
        JsonMapper.Builder builder = application.rebuild();
        ThreeStates.register(application, builder);
        return builder.addModule(module)
                .deactivateDefaultTyping()
                .disable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.UNWRAP_ROOT_VALUE)
                // The parser refuses a fraction, and so lets 19.0 be 19.
                .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .enable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .disable(SerializationFeature.WRAP_ROOT_VALUE, SerializationFeature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED)
                .enable(SerializationFeature.WRITE_EMPTY_JSON_ARRAYS)
                .disable(EnumFeature.WRITE_ENUMS_USING_INDEX)
                .enable(EnumFeature.READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE)
                .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
                .enable(JsonNodeFeature.READ_NULL_PROPERTIES, JsonNodeFeature.WRITE_NULL_PROPERTIES)
                .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .changeDefaultPropertyInclusion(WireMapper::onlyOfNulls)
                .withConfigOverride(
                        Optional.class,
                        override -> override.setIncludeAsProperty(JsonInclude.Value.construct(
                                JsonInclude.Include.NON_ABSENT, JsonInclude.Include.USE_DEFAULTS)))
                .build();
    }

    /** Leaving out false, 0 or an empty list would change what a body says, and a null in a map is always meant. */
    private static JsonInclude.Value onlyOfNulls(JsonInclude.Value usual) {
        JsonInclude.Include members = usual.getValueInclusion();
        boolean wider = members == JsonInclude.Include.NON_EMPTY || members == JsonInclude.Include.NON_DEFAULT;
        return usual.withValueInclusion(wider ? JsonInclude.Include.NON_NULL : members)
                .withContentInclusion(JsonInclude.Include.ALWAYS);
    }
}
