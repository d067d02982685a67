package dev.openapiclient.scaffold;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.springframework.util.ClassUtils;

/** The imports of one file. */
final class Imports {
    /** Every name that a file may use for a type that is not its own. They are kept free, for the user's edits too. */
    static final Set<String> RESERVED = Set.of(("BigDecimal BigInteger Body Boolean Builder Deprecated FallbackSubtype"
                    + " Flux HttpHeaders Instant Integer JsonAnyGetter JsonAnySetter JsonEnumDefaultValue JsonInclude"
                    + " JsonNullable JsonProperty JsonTypeName JsonValue List LocalDate LocalDateTime Long Map Model Mono"
                    + " NullMarked Nullable Object OffsetDateTime OpenApiInterface Operation Optional Param Resource"
                    + " Stream String UUID Void")
            .split(" "));

    private final Set<String> names = new TreeSet<>();

    /** Imports the class, and gives its simple name. */
    String of(Class<?> type) {
        return type.isArray() || type.isPrimitive() || type.getPackageName().equals("java.lang")
                ? type.getSimpleName()
                : of(type.getName());
    }

    String of(String qualified) {
        names.add(qualified);
        return ClassUtils.getShortName(qualified);
    }

    String lines() {
        return names.stream().map(name -> "import " + name + ";\n").collect(Collectors.joining());
    }
}
