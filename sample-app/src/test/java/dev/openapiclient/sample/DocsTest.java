package dev.openapiclient.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles each Java block of the docs, as statements or else as members of a class. A block that is a whole file is
 * built and run by the release check.
 */
class DocsTest {
    private static final String SURROUNDINGS = Stream.of(
                            "com.fasterxml.jackson.annotation",
                            "dev.openapiclient",
                            "dev.openapiclient.actuate",
                            "dev.openapiclient.background",
                            "dev.openapiclient.error",
                            "dev.openapiclient.exchange",
                            "dev.openapiclient.mapping",
                            "dev.openapiclient.request",
                            "dev.openapiclient.resource",
                            "dev.openapiclient.response",
                            "dev.openapiclient.schema",
                            "dev.openapiclient.settings",
                            "dev.openapiclient.test",
                            "dev.openapiclient.typed",
                            "java.math",
                            "java.nio.file",
                            "java.time",
                            "java.util",
                            "java.util.stream",
                            "org.jspecify.annotations",
                            "org.junit.jupiter.api",
                            "org.junit.jupiter.api.extension",
                            "org.openapitools.jackson.nullable",
                            "org.springframework.beans.factory.annotation",
                            "org.springframework.http",
                            "org.springframework.web.bind.annotation",
                            "org.springframework.web.service.annotation",
                            "reactor.core.publisher",
                            "io.github.resilience4j.circuitbreaker",
                            "io.github.resilience4j.reactor.circuitbreaker.operator")
                    .map(name -> "import " + name + ".*;")
                    .collect(Collectors.joining())
            + """
            import org.springframework.context.annotation.Bean;
            import static org.assertj.core.api.Assertions.assertThat;
            class Given {
                record Book(long id, String title) {}
                OpenApiClient books;
                BackgroundCalls background;
                ApiMock apis;
                Book draft;
                String userKey;
            }
            """;

    static Stream<Named<String>> blocks() throws IOException {
        List<Named<String>> blocks = new ArrayList<>();
        try (Stream<Path> pages = Stream.concat(Stream.of(Path.of("../README.md")), Files.list(Path.of("../docs")))) {
            for (Path page :
                    pages.filter(each -> each.toString().endsWith(".md")).toList()) {
                Pattern.compile("(?s)```java\\R(?!package )(.*?)```")
                        .matcher(Files.readString(page))
                        .results()
                        .forEach(block -> blocks.add(Named.of(page.getFileName().toString(), block.group(1))));
            }
        }
        return blocks.stream();
    }

    @ParameterizedTest
    @MethodSource("blocks")
    void compiles(String code, @TempDir Path folder) throws IOException {
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        boolean compiled = compile("void run() {\n" + code + "}", folder, errors) || compile(code, folder, errors);
        assertThat(compiled).as(errors.toString(UTF_8)).isTrue();
    }

    private static boolean compile(String members, Path folder, OutputStream errors) throws IOException {
        Path source = Files.writeString(
                folder.resolve("Example.java"), SURROUNDINGS + "class Example extends Given {\n" + members + "}");
        return ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                errors,
                                "-proc:none",
                                "-encoding",
                                "UTF-8",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString())
                == 0;
    }
}
