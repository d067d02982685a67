package dev.openapiclient.actuate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.autoconfigure.OpenApiClientActuatorAutoConfiguration;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.databind.JsonNode;

class EndpointTest extends WithServer {
    static final String YAML = """
            openapi.clients.books:
              spec: classpath:books.yaml
              base-url: URL
              credentials: {apiKey: {token: s3cret}}
              validation.response: warn
              previews:
                a locked book: {operation: addBook, body: {title: Diary, pin: s3cret}}
              environments:
                staging: {base-url: 'https://staging.example', credentials.apiKey.token: '${STAGING_KEY}'}
            """;

    @Configuration(proxyBeanMethods = false)
    static class Previews {
        @Bean
        NamedPreview dune(OpenApiClient books) {
            return new NamedPreview("the desert one", books.operation("addBook").body(new Book(null, "Dune")));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void showsClientsOperationsAndMaskedRequests(WebApplicationType type) throws Exception {
        try (ConfigurableApplicationContext app = Apps.start(type, YAML.replace("URL", server.url()), Previews.class)) {
            String root = Apps.url(app) + "/actuator/openapiclients";
            assertThat(Apps.json(root).at("/clients/0/baseUrl").asString()).isEqualTo(server.url());
            JsonNode client = Apps.json(root + "/books");
            assertThat(client.get("operations").findValuesAsString("id")).contains("getBook", "addBook");
            assertThat(client.get("previews").findValuesAsString("name"))
                    .containsExactly("a locked book", "the desert one");
            assertThat(client.get("findings")).isEmpty();
            assertThat(client.get("settings").toString())
                    .contains("{\"name\":\"validation.response\",\"value\":\"warn\",\"level\":\"client\",\"source\":")
                    .doesNotContain("s3cret");
            JsonNode get = Apps.json(root + "/books/getBook");
            assertThat(get.get("url").asString()).isEqualTo(server.url() + "/books/7");
            assertThat(get.at("/headers/X-Books-Pass").asString()).isEqualTo("******");
            assertThat(get.get("body").isNull()).isTrue();
            assertThat(Apps.json(root + "/books/search?environment=staging&params="
                                    + Apps.encode("{\"q\":\"a, b\",\"$top\":9007199254740993}"))
                            .get("url")
                            .asString())
                    .isEqualTo("https://staging.example/books?q=a%2C%20b&%24top=9007199254740993");
            JsonNode post =
                    Apps.json(root + "/books/addBook?body=" + Apps.encode("{\"title\":\"A\",\"pin\":\"s3cret\"}"));
            assertThat(post.toString()).doesNotContain("s3cret");
            assertThat(post.get("java").asString())
                    .isEqualTo(
                            "books.operation(\"addBook\")\n    .body(Map.of(\"title\", \"A\", \"pin\", \"******\"))\n    .blocking()\n    .execute();");
            assertThat(Json.texts(post.at("/operation/previews")))
                    .containsExactly("a locked book", "the desert one", "classic");
            assertThat(Apps.json(root + "/books/addBook?preview=a+locked+book").toString())
                    .contains("Diary")
                    .doesNotContain("s3cret");
            assertThat(Apps.json(root + "/books/addBook?environment=staging&preview=the+desert+one")
                            .get("curl")
                            .asString())
                    .contains("staging.example", "Dune");
            checkBadInput(root);
            assertThat(Apps.get(root + "/books", "text/html,*/*;q=0.8").body()).startsWith("<!DOCTYPE html>");
            assertThat(server.requests).isEmpty();
            checkDrift(app, root);
        }
    }

    @ParameterizedTest
    @CsvSource({"always, s3cret", "when-authorized, ******"})
    void secretsShowOnlyWhereThatIsAllowed(String show, String value) throws Exception {
        try (ConfigurableApplicationContext app = Apps.start(
                WebApplicationType.SERVLET,
                YAML.replace("URL", server.url()) + "management.endpoint.openapiclients.show-values: " + show)) {
            assertThat(Apps.json(Apps.url(app) + "/actuator/openapiclients/books/search")
                            .get("curl")
                            .asString())
                    .contains("X-Books-Pass: " + value);
        }
    }

    @Test
    void showsHowAnOperationIsPaged() throws Exception {
        try (ConfigurableApplicationContext app = Apps.start(
                WebApplicationType.REACTIVE,
                YAML.replace("URL", server.url()) + "  operations.search.paging.next-url: /next")) {
            String root = Apps.url(app) + "/actuator/openapiclients/books";
            JsonNode paging = Apps.json(root + "/search").at("/operation/paging");
            assertThat(paging.get("kind").asString()).isEqualTo("next-url");
            assertThat(paging.at("/settings/next-url").asString()).isEqualTo("/next");
            assertThat(Apps.json(root + "/getBook").get("operation").has("paging"))
                    .isFalse();
        }
    }

    @Test
    void isAbsentUntilExposedAndActuatorIsOptional() {
        ApplicationContextRunner runner = Apps.runner(YAML.replace("URL", server.url()))
                .withConfiguration(AutoConfigurations.of(OpenApiClientActuatorAutoConfiguration.class));
        runner.run(context ->
                assertThat(context).hasSingleBean(OpenApiClient.class).doesNotHaveBean(OpenApiClientsEndpoint.class));
        runner.withPropertyValues("management.endpoints.web.exposure.include=*")
                .withClassLoader(
                        new FilteredClassLoader("org.springframework.boot.actuate", "org.springframework.boot.health"))
                .run(context -> assertThat(context)
                        .hasSingleBean(OpenApiClient.class)
                        .doesNotHaveBean(OpenApiClientsEndpoint.class));
    }

    private static void checkBadInput(String root) throws Exception {
        Map<String, String> reasons = Map.of(
                "/bookz",
                "404 Declared: books",
                "/books/getBok",
                "404 Declared: getBook",
                "/books/addBook/schema?key=x",
                "404 has no schema",
                "/books/addBook/schema?key=body+application/json&at=99",
                "400 no part of the schema",
                "/books/addBook?preview=x",
                "404 no preview",
                "/books/search?params=%7B",
                "400 not valid JSON",
                "/books/search?params=1",
                "400 must be a JSON object",
                "/books/search?environment=qa",
                "400 Declared: staging",
                "/books/addBook?body=%7B%7D",
                "400 required property 'title'");
        for (Map.Entry<String, String> each : reasons.entrySet()) {
            var response = Apps.get(root + each.getKey(), "application/json");
            assertThat(response.statusCode())
                    .as(each.getKey())
                    .hasToString(each.getValue().substring(0, 3));
            assertThat(response.body()).contains(each.getValue().substring(4));
        }
    }

    private void checkDrift(ConfigurableApplicationContext app, String root) throws Exception {
        server.reply(Loopback.json(200, "[{\"id\":\"s3cret\",\"title\":\"a\"},{\"id\":\"x\",\"title\":\"b\"}]"));
        sent(app.getBean(OpenApiClient.class).operation("search"));
        sent(app.getBean(OpenApiClient.class).operation("search"));
        JsonNode drift = Apps.json(root + "/books").get("drift");
        assertThat(drift)
                .singleElement()
                .extracting(each -> each.get("pointer").asString(), each -> each.get("count")
                        .asInt())
                .containsExactly("/*/id", 2);
        assertThat(drift.toString()).doesNotContain("s3cret");
        MeterRegistry meters = app.getBean(MeterRegistry.class);
        assertThat(meters.get("openapi.client.violations")
                        .tags("client", "books", "operation", "search")
                        .counter()
                        .count())
                .isEqualTo(2);
        assertThat(meters.get("openapi.client.calls")
                        .tags("client", "books", "operation", "search", "uri", "/books", "status", "200")
                        .timer()
                        .count())
                .isEqualTo(2);
    }
}
