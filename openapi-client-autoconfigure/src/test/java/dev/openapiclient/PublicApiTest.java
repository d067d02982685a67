package dev.openapiclient;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.openapiclient.support.Internal;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The release check holds the public API to the released one. This keeps internal types out of it. */
class PublicApiTest {
    @Test
    void thePublicApiShowsNoInternalType() {
        List<Class<?>> types = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("dev.openapiclient").stream()
                        .<Class<?>>map(JavaClass::reflect)
                        .toList();
        List<String> lines = types.stream()
                .filter(PublicApiTest::isPublic)
                .flatMap(PublicApiTest::describe)
                .sorted()
                .toList();
        assertThat(types).filteredOn(type -> !isPublic(type)).noneMatch(type -> lines.stream()
                .anyMatch(line -> line.matches(".*" + Pattern.quote(type.getName()) + "(?![\\w$]).*")));
    }

    private static boolean isPublic(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && !type.isAnnotationPresent(Internal.class)
                && type != Internal.class
                && (type.getEnclosingClass() == null || isPublic(type.getEnclosingClass()));
    }

    private static Stream<String> describe(Class<?> type) {
        Stream<String> code = Stream.concat(
                        Arrays.stream(type.getDeclaredMethods()), Arrays.stream(type.getDeclaredConstructors()))
                .filter(PublicApiTest::isPublic)
                .map(java.lang.reflect.Executable::toGenericString);
        return Stream.of(
                        Stream.of(type.getName()),
                        code,
                        Arrays.stream(type.getDeclaredFields())
                                .filter(PublicApiTest::isPublic)
                                .map(Field::toGenericString))
                .flatMap(lines -> lines);
    }

    private static <M extends Member & AnnotatedElement> boolean isPublic(M member) {
        return Modifier.isPublic(member.getModifiers())
                && !member.isSynthetic()
                && !member.isAnnotationPresent(Internal.class)
                && !member.getName().matches("equals|hashCode|toString");
    }
}
