package dev.openapiclient;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.openapiclient");

    /** From the top. The root package is the empty name. */
    private static final List<Set<String>> ROWS = List.of(
            Set.of("autoconfigure"),
            Set.of("actuate"),
            Set.of("scaffold"),
            Set.of("typed", "resource", "background"),
            Set.of(""),
            Set.of("engine"),
            Set.of("exchange", "paging", "polling"),
            Set.of("response"),
            Set.of("request"),
            Set.of("codec"),
            Set.of("operation"),
            Set.of("mapping", "example"),
            Set.of("validation"),
            Set.of("schema"),
            Set.of("document"),
            Set.of("jsonpath"),
            Set.of("settings"),
            Set.of("error"),
            Set.of("support"));

    @Test
    void aPackageImportsOnlyFromRowsBelowItsOwn() {
        assertThat(CLASSES).allMatch(each -> row(each) >= 0);
        assertThat(dependencies()
                        .filter(each -> each.getTargetClass().getPackageName().startsWith("dev.openapiclient")
                                && !name(each.getTargetClass()).equals(name(each.getOriginClass()))
                                && row(each.getTargetClass()) <= row(each.getOriginClass())))
                .isEmpty();
    }

    @Test
    void onlyTheTopRowAndTheActuatorKnowBoot() {
        assertThat(dependencies()
                        .filter(each -> each.getTargetClass().getPackageName().startsWith("org.springframework.boot"))
                        .map(each -> name(each.getOriginClass())))
                .containsOnly("autoconfigure", "actuate");
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(CLASSES).allMatch(each -> each.getPackage().isAnnotatedWith(NullMarked.class));
    }

    private static Stream<Dependency> dependencies() {
        return CLASSES.stream().flatMap(each -> each.getDirectDependenciesFromSelf().stream());
    }

    private static String name(JavaClass type) {
        return type.getPackageName().replaceFirst("dev\\.openapiclient\\.?", "");
    }

    private static int row(JavaClass type) {
        return IntStream.range(0, ROWS.size())
                .filter(i -> ROWS.get(i).contains(name(type)))
                .findFirst()
                .orElse(-1);
    }
}
