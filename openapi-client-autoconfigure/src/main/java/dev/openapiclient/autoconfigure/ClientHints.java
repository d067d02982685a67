package dev.openapiclient.autoconfigure;

import dev.openapiclient.exchange.BuilderFields;
import dev.openapiclient.schema.Model;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.core.ResolvableType;

/** What a native image needs to know of the library's own reflection and resources. */
final class ClientHints implements RuntimeHintsRegistrar {
    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        registerRecords(hints, ResolvableType.forClass(OpenApiProperties.class));
        BuilderFields.READ.forEach((type, fields) ->
                hints.reflection().registerType(TypeReference.of(type), hint -> fields.forEach(hint::withField)));
        hints.reflection().registerType(Model.class, MemberCategory.INVOKE_PUBLIC_METHODS);
        hints.resources()
                .registerPattern("dev/openapiclient/**/*.html")
                .registerPattern("dev/openapiclient/**/*.css")
                .registerPattern("dev/openapiclient/**/*.js")
                .registerPattern("dev/openapiclient/**/*.svg")
                .registerPattern("dev/openapiclient/**/*.sql");
    }

    /** The record of properties, or the one that a map holds, and all those below it. */
    private static void registerRecords(RuntimeHints hints, ResolvableType type) {
        Class<?> record = (type.toClass() == Map.class ? type.getGeneric(1) : type).toClass();
        if (record.isRecord() && hints.reflection().getTypeHint(record) == null) {
            hints.reflection().registerType(record, MemberCategory.INVOKE_PUBLIC_METHODS);
            PropertyTree.keys(record).values().forEach(inner -> registerRecords(hints, inner));
        }
    }
}
