package dev.openapiclient.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.util.ClassUtils;

/** Tests that are written against public-api.txt must keep working: lines may be added to it, and never removed. */
class KitApiTest {
    /** Run with -Dreference.update=true to rewrite the file. */
    @Test
    void thePublicApiIsTheListedOne() throws IOException {
        List<String> lines;
        try (Stream<Path> sources = Files.list(Path.of("src/main/java/dev/openapiclient/test"))) {
            lines = sources.map(file -> file.getFileName().toString().replace(".java", ""))
                    .filter(name -> !name.equals("package-info"))
                    .map(name -> ClassUtils.resolveClassName("dev.openapiclient.test." + name, null))
                    .flatMap(KitApiTest::describe)
                    .map(line -> line.replaceAll("public |dev\\.openapiclient\\.|java\\.(lang|util|time)\\.", ""))
                    .sorted()
                    .toList();
        }
        Path listed = Path.of("src/test/resources/public-api.txt");
        if (Boolean.getBoolean("reference.update")) {
            Files.write(listed, lines);
        }
        assertThat(lines).containsExactlyInAnyOrderElementsOf(Files.readAllLines(listed));
    }

    private static Stream<String> describe(Class<?> type) {
        if (!Modifier.isPublic(type.getModifiers())) {
            return Stream.empty();
        }
        Stream<String> members = Stream.<Executable>concat(
                        Arrays.stream(type.getDeclaredMethods()), Arrays.stream(type.getDeclaredConstructors()))
                .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
                .map(Executable::toGenericString);
        return Stream.of(
                        Stream.of(type.getName()),
                        members,
                        Arrays.stream(type.getDeclaredClasses()).flatMap(KitApiTest::describe))
                .flatMap(lines -> lines);
    }
}
