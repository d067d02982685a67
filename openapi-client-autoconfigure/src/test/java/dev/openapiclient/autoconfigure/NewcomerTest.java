package dev.openapiclient.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.autoconfigure.elsewhere.Shelves;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Names;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.web.service.registry.ImportHttpServices;

/** What people write at first, and what they are told. */
@ExtendWith(OutputCaptureExtension.class)
class NewcomerTest extends WithServer {
    private static final String BOOKS = "openapi.clients.books: {spec: 'classpath:books.yaml', %s}";
    private static final String TWO =
            "openapi: {defaults.spec: 'classpath:books.yaml', clients: {books.timeout: 1s, pet-store.timeout: 1s}}";

    record Service(OpenApiClient books, OpenApiClient petStore) {}

    record Unnamed(OpenApiClient client) {}

    @ComponentScan("dev.openapiclient.autoconfigure.elsewhere")
    static class ByName {}

    @ImportHttpServices(Shelves.class)
    static class StillImported {}

    @ComponentScan(basePackageClasses = Shelves.class)
    static class ByClass {}

    @ParameterizedTest
    @ValueSource(classes = {ByName.class, ByClass.class})
    void anInterfaceIsFoundWhereComponentsAreScanned(Class<?> application) {
        Apps.runner(BOOKS.formatted("base-url: '" + server.url() + "'"))
                .withUserConfiguration(application)
                .run(context -> context.getBean(Shelves.class).deleteBook(3));
        assertThat(server.last().line()).isEqualTo("DELETE /books/3");
    }

    @Test
    void anInterfaceIsCheckedUnderLazyInitialization() {
        Apps.runner("openapi.clients.books: {spec: '{openapi: 3.0.4}', base-url: '" + server.url() + "'}")
                .withUserConfiguration(ByName.class)
                .withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
                .run(context ->
                        assertThat(context).getFailure().rootCause().hasMessageContaining("deleteBook: no operation"));
    }

    @Test
    void anInterfaceThatSpringStillImplementsIsWarnedOf(CapturedOutput log) {
        Apps.runner(BOOKS.formatted(""))
                .withUserConfiguration(ByName.class, StillImported.class)
                .run(context -> assertThat(context).hasSingleBean(Shelves.class));
        assertThat(log).contains("Take it out of @ImportHttpServices");
    }

    @Test
    void thePropertiesOfTheDocsWork() throws IOException {
        String block = Files.readString(Path.of("../docs/configuration.md"))
                .split("```properties")[1]
                .split("```")[0];
        PropertySource<?> file = new PropertiesPropertySourceLoader()
                .load("file", new ByteArrayResource(block.getBytes(StandardCharsets.UTF_8)))
                .get(0);
        Apps.runner("BOOKS_KEY: k")
                .withInitializer(
                        context -> context.getEnvironment().getPropertySources().addLast(file))
                .run(context -> {
                    Settings settings = context.getBean(OpenApiClient.class)
                            .operation("getBook")
                            .invocation()
                            .settings();
                    assertThat(settings.get(Setting.TIMEOUT)).hasSeconds(2);
                    assertThat(settings.get(Setting.RETRY_STATUSES)).containsExactly(429, 503);
                });
    }

    @Test
    void aClientIsInjectedByNameThoughAnotherBeanHasThatName() {
        Apps.runner(TWO)
                .withBean("books", Service.class)
                .withBean("petStore", String.class, () -> "taken")
                .run(context -> assertThat(context.getBean(Service.class))
                        .extracting(each -> each.books().name(), each -> each.petStore()
                                .name())
                        .containsExactly("books", "pet-store"));
    }

    @Test
    void anAmbiguousInjectionIsToldTheQualifiers(CapturedOutput log) {
        assertThatThrownBy(() -> Apps.start(WebApplicationType.NONE, TWO, Unnamed.class));
        assertThat(log).contains("@Qualifier(\"books\"), @Qualifier(\"pet-store\")");
    }

    @Test
    void aClientOutsideClientsIsToldWhereToGo(CapturedOutput log) {
        String yaml = "openapi.books.spec: classpath:books.yaml";
        Apps.runner(yaml).run(context -> assertThat(context).hasNotFailed());
        assertThat(log).contains("write openapi.clients.books.spec");
        assertThatThrownBy(() -> Apps.start(WebApplicationType.NONE, yaml, Unnamed.class));
        assertThat(log.getAll().split("Action:")[1]).contains("write openapi.clients.books.spec");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            credentials.token: s3cret                      | Write openapi.clients.books.credentials.SCHEME.token. Declared:
            credentials: {username: a, password: s3cret}   | apiKey
            environments.prod.credentials.token: s3cret    | environments.prod.credentials.SCHEME.token
            base-url: 'lb://books/v1'                      | Write http://books/v1, declare a @LoadBalanced WebClient.Builder
            """)
    void aSlipIsToldWhatToWrite(String yaml, String remedy) {
        Apps.runner(BOOKS.formatted(yaml)).run(context -> assertThat(context)
                .getFailure()
                .rootCause()
                .hasMessageContaining(remedy)
                .hasMessageNotContaining("s3cret"));
    }

    @Test
    void aSmallBareNumberIsWarnedOfAsMilliseconds(CapturedOutput log) {
        Apps.runner(BOOKS.formatted("timeout: 30, idle-timeout: 5000, read-timeout: 30ms"))
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log)
                .contains("openapi.clients.books.timeout is 30, which means 30 milliseconds. Write 30s")
                .doesNotContain("idle-timeout", "read-timeout");
    }

    @ParameterizedTest
    @CsvSource({
        "createIssue, issues/create",
        "listIssueComments, issues/list-comments",
        "get_repo, repos/get",
        "createIsue, createUser",
        "reps/get, repos/get"
    })
    void aNameIsSuggestedByItsWordsAndElseByItsLetters(String written, String meant) {
        List<String> known =
                List.of("createUser", "issues/create-comment", "issues/create", "issues/list-comments", "repos/get");
        assertThat(Names.suggest(written, known)).startsWith("Declared: " + meant + ",");
    }
}
