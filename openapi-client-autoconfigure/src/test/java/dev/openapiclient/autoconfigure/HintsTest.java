package dev.openapiclient.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.WithServer;
import dev.openapiclient.typed.OpenApiInterface;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.generate.NameGenerator;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;

class HintsTest {
    @OpenApiInterface("books")
    interface Titles {
        WithServer.Book getBook(long id);
    }

    @AutoConfigurationPackage
    static class Here {}

    @Test
    void hintsCoverDocumentsProxiesAndProperties() {
        Apps.runner(
                        "openapi.clients.books: {spec: 'classpath:books.yaml', document.fallback: 'classpath:api/old.yaml'}")
                .withUserConfiguration(Here.class)
                .run(context -> {
                    GenerationContext generation = new DefaultGenerationContext(
                            new NameGenerator(org.springframework.javapoet.ClassName.get(Here.class)),
                            new InMemoryGeneratedFiles());
                    RuntimeHints hints = generation.getRuntimeHints();
                    new ApplicationHints()
                            .processAheadOfTime(context.getBeanFactory())
                            .applyTo(generation, null);
                    new ClientHints().registerHints(hints, null);
                    Stream.of(
                                    "books.yaml",
                                    "api/old.yaml",
                                    "api/schemas/book.json",
                                    "dev/openapiclient/actuate/page.js",
                                    "dev/openapiclient/background/schema-h2.sql")
                            .forEach(name -> assertThat(
                                            RuntimeHintsPredicates.resource().forResource(name))
                                    .accepts(hints));
                    Stream.of(
                                    WithServer.Book.class,
                                    ClientProperties.class,
                                    ClientProperties.RetryProperties.class,
                                    CredentialsProperties.class)
                            .forEach(type -> assertThat(
                                            RuntimeHintsPredicates.reflection().onType(type))
                                    .accepts(hints));
                    assertThat(RuntimeHintsPredicates.proxies().forInterfaces(Titles.class))
                            .accepts(hints);
                });
    }
}
