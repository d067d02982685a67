package dev.openapiclient.typed;

import dev.openapiclient.mapping.Fit;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.operation.Content;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.BodyTemplate;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Model;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.settings.Settings;
import java.io.File;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.reactivestreams.Publisher;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpMethod;
import org.springframework.http.codec.multipart.Part;
import org.springframework.web.multipart.MultipartFile;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;

/** Asks the mapping whether the types of one method go with its operation's schemas. */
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

    TypeFit(ValueMapper mapper, Consumer<String> mismatches, Consumer<String> warnings) {
        this.mapper = mapper;
        this.mismatches = mismatches;
        this.warnings = warnings;
    }

    static boolean takesAnything(JavaType type) {
        return type.isJavaLangObject() || ANYTHING.stream().anyMatch(type::isTypeOrSubTypeOf);
    }

    static boolean isScalar(JavaType type) {
        return type.isReferenceType() ? isScalar(type.getContentType()) : !takesAnything(type) && Fit.isScalar(type);
    }

    void mismatch(String problem) {
        mismatches.accept(problem);
    }

    void input(JavaType type, Schema schema, String place) {
        fit(mapper, Direction.REQUEST).compare(type, List.of(schema), place, false);
    }

    void body(JavaType type, Content content, Plan plan) {
        boolean merges = Checking.request(Settings.NONE, content.type()).patch();
        fit(mapper.writing(Direction.REQUEST, merges), Direction.REQUEST)
                .compare(type, List.of(content.schema()), "the body", merges || plan.method() == HttpMethod.PATCH);
    }

    /** @param schemas those of the successful responses, any of which may arrive */
    void result(JavaType type, List<Schema> schemas) {
        fit(mapper, Direction.RESPONSE).compare(type, schemas, "the result", false);
    }

    private Fit fit(ValueMapper values, Direction direction) {
        return new Fit(values, direction, TypeFit::takesAnything, mismatches, warnings);
    }
}
