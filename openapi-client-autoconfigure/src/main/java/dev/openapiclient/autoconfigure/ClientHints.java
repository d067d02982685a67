package dev.openapiclient.autoconfigure;

import dev.openapiclient.exchange.BuilderFields;
import dev.openapiclient.schema.Model;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.util.ClassUtils;

/** What a native image needs to know of the library's own reflection and resources. */
final class ClientHints implements RuntimeHintsRegistrar {
    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        Stream.concat(
                        Stream.of(OpenApiProperties.class, ClientProperties.class),
                        Arrays.stream(ClientProperties.class.getDeclaredClasses()))
                .forEach(type -> hints.reflection().registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS));
        BuilderFields.READ.forEach((type, fields) ->
                hints.reflection().registerType(TypeReference.of(type), hint -> fields.forEach(hint::withField)));
        hints.reflection().registerType(Model.class, MemberCategory.INVOKE_PUBLIC_METHODS);
        new BindingReflectionHintsRegistrar()
                .registerReflectionHints(
                        hints.reflection(),
                        ClassUtils.resolveClassName("dev.openapiclient.background.StoredCall", loader));
        hints.resources()
                .registerPattern("dev/openapiclient/**/*.html")
                .registerPattern("dev/openapiclient/**/*.css")
                .registerPattern("dev/openapiclient/**/*.js")
                .registerPattern("dev/openapiclient/**/*.svg")
                .registerPattern("dev/openapiclient/**/*.sql");
    }
}
