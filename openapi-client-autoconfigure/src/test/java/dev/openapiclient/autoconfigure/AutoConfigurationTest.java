package dev.openapiclient.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.openapiclient.BlockingCall;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClientCustomizer;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.exchange.Interceptor;
import dev.openapiclient.response.Callback;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.response.ResponseListener;
import dev.openapiclient.response.StatusHandler;
import dev.openapiclient.response.Statuses;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import reactor.core.publisher.Mono;

class AutoConfigurationTest extends WithServer {
    private static final String TWO = """
            openapi:
              clients:
                books: {spec: 'classpath:books.yaml', base-url: 'URL/books'}
                pet-store: {spec: 'classpath:books.yaml', base-url: 'URL/pets'}
            """;

    record Shop(
            OpenApiClient books,
            OpenApiClient petStore,
            @Qualifier("pet-store") OpenApiClient third) {}

    @Test
    void withNoClientsThereIsOnlyAnEmptyRegistry() {
        runner("other: 1\nopenapi: {petstore: {base-path: /v1}}")
                .run(context -> assertThat(context.getBean(OpenApiClients.class).names())
                        .isEmpty());
    }

    @Test
    void severalClientsAreInjectedByNameOrQualifier() {
        runner(TWO).withBean(Shop.class).run(context -> {
            assertThat(context.getBean(Shop.class))
                    .extracting(
                            shop -> shop.books().name(), shop -> shop.petStore().name(), shop -> shop.third()
                                    .name())
                    .containsExactly("books", "pet-store", "pet-store");
            assertThat(context.getBean(OpenApiClients.class).names()).containsExactly("books", "pet-store");
        });
    }

    @Test
    void theUsersOwnBeanWinsAndAnotherKindOfBeanKeepsItsName() {
        OpenApiClient own = build(books().name("mine"));
        runner(TWO)
                .withBean("books", OpenApiClient.class, () -> own)
                .withBean("pet-store", String.class, () -> "a service")
                .withBean(Shop.class)
                .run(context -> {
                    assertThat(context.getBean(OpenApiClients.class).get("books"))
                            .isSameAs(own);
                    assertThat(context.getBean(Shop.class).third())
                            .isSameAs(context.getBean(OpenApiClients.class).get("pet-store"));
                });
    }

    @Test
    void customizersInterceptorsAndCallbacksAreBeans() {
        server.reply(Loopback.status(404));
        runner(TWO)
                .withBean("all", OpenApiClientCustomizer.class, () -> (name, builder) -> builder.header("X-Name", name))
                .withBean(
                        "one",
                        OpenApiClientCustomizer.class,
                        () -> OpenApiClientCustomizer.forClient("books", builder -> builder.query("only", 1)))
                .withBean(
                        Interceptor.class, () -> (request, next) -> next.exchange(request.withHeader("X-Seen", "yes")))
                .withBean(
                        "wide",
                        Callback.class,
                        () -> Callback.onStatus(Statuses.of(404), Outcome.value("every client")))
                .withBean("narrow", Callback.class, () -> Callback.onStatus(Statuses.all(), Outcome.value("books"))
                        .forClients("books"))
                .run(context -> {
                    assertThat(Stream.of("books", "pet-store").map(name -> context.getBean(name, OpenApiClient.class)
                                    .operation("search")
                                    .blocking()
                                    .retrieve(String.class)))
                            .containsExactly("books", "every client");
                    assertThat(server.requests)
                            .extracting(
                                    Loopback.Request::target,
                                    each -> each.header("X-Name"),
                                    each -> each.header("X-Seen"))
                            .containsExactly(
                                    tuple("/books/books?only=1", "books", "yes"),
                                    tuple("/pets/books", "pet-store", "yes"));
                });
    }

    @Test
    void statusesInYamlNameOutcomesAndBeans() {
        server.reply(Loopback.status(404), Loopback.status(409), Loopback.status(500), Loopback.status(418));
        AtomicInteger heard = new AtomicInteger();
        runner("""
                openapi:
                  defaults: {on-status: {all except 2xx: empty}, after-response: {'404, 409': counter}}
                  clients.books: {spec: 'classpath:books.yaml', base-url: URL, on-status: {404: empty, 5xx: error, 409: conflict}}
                """)
                .withBean("conflict", StatusHandler.class, () -> Outcome.value("held"))
                .withBean("counter", ResponseListener.class, () -> context -> Mono.fromRunnable(heard::incrementAndGet))
                .run(context -> {
                    BlockingCall search = context.getBean(OpenApiClient.class)
                            .operation("search")
                            .blocking();
                    assertThat(search.retrieve(String.class)).isNull();
                    assertThat(search.retrieve(String.class)).isEqualTo("held");
                    assertThatThrownBy(() -> search.retrieve(String.class))
                            .isInstanceOf(HttpStatusException.ServerError.class);
                    assertThat(search.retrieve(String.class)).isNull();
                    assertThat(heard).hasValue(2);
                });
    }

    @ParameterizedTest
    @CsvSource({
        "spring.profiles.active=staging, /staging, staging",
        "'spring.profiles.active=test,staging,other', /staging, staging",
        "'spring.profiles.active=staging,test', /test, client",
        "spring.profiles.active=other, /main, client",
        "openapi.environment=test, /test, client"
    })
    void anEnvironmentOverridesTheClient(String choice, String path, String header) {
        runner("""
                openapi:
                  defaults: {headers: {X-A: defaults, X-B: defaults, X-C: defaults, X-D: defaults}}
                  clients:
                    books:
                      spec: classpath:books.yaml
                      base-url: URL/main
                      headers: {x-b: client, X-C: client, X-D: }
                      operations: {search: {headers: {X-C: operation}}}
                      environments:
                        staging: {base-url: URL/staging, headers: {X-B: staging, X-C: staging}}
                        test: {base-url: URL/test}
                        production: {credentials: {apiKey: {token: '${ONLY_IN_PRODUCTION}'}}}
                """).withPropertyValues(choice).run(context -> {
            assertThat(sent(context.getBean(OpenApiClient.class).operation("search"))
                            .headers())
                    .containsAllEntriesOf(Map.of("x-a", "defaults", "x-b", header, "x-c", "operation"))
                    .doesNotContainKey("x-d");
            assertThat(server.last().target()).isEqualTo(path + "/books");
        });
    }

    @Test
    void keysOfMapsKeepEveryCharacter() {
        runner("""
                openapi.clients.books:
                  spec: classpath:books.yaml
                  baseUrl: URL
                  validation.response: off
                  query: {$top: 5, top: 6, 'filter[a]': x, a.b: [1, 2]}
                  credentials: {query_key: {token: 'a,b'}}
                  operations:
                    GET /books: {headers: {X_Under: 1}}
                    '[GET /books/{id}]': {timeout: 5m, retry.statuses: [500]}
                """.replace("'filter[a]'", "'[filter[a]]'")).run(context -> {
            assertThat(sent(context.getBean(OpenApiClient.class).operation("search"))
                            .target())
                    .isEqualTo("/books?%24top=5&top=6&filter%5Ba%5D=x&a.b=1&a.b=2&k=a%2Cb");
            assertThat(server.last().header("X_Under")).isEqualTo("1");
            assertThat(context.getBean(OpenApiClient.class)
                            .operation("getBook")
                            .example()
                            .invocation()
                            .prepare()
                            .settings()
                            .get(Setting.TIMEOUT))
                    .hasMinutes(5);
        });
    }

    @Test
    void environmentVariablesMatchThoughTheyLoseCase() {
        Map<String, Object> variables = Map.of(
                "OPENAPI_CLIENTS_PET_STORE_BASE_URL",
                server.url() + "/env",
                "OPENAPI_CLIENTS_PETSTORE_CREDENTIALS_APIKEY_TOKEN",
                "k",
                "OPENAPI_CLIENTS_PETSTORE_HEADERS_XTEAM",
                "env",
                "OPENAPI_DEFAULTS_HEADERS_X_NEW",
                "new",
                "OPENAPI_CLIENTS_PETSTORE_OPERATIONS_GETBOOK_QUERY_V",
                "2");
        runner(TWO + "  clients.pet-store.headers.X-Team: yaml")
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new SystemEnvironmentPropertySource("variables", variables)))
                .run(context -> {
                    Loopback.Request sent = sent(context.getBean("pet-store", OpenApiClient.class)
                            .operation("getBook")
                            .param("id", 1));
                    assertThat(sent.target()).isEqualTo("/env/books/1?v=2");
                    assertThat(sent.headers())
                            .containsAllEntriesOf(Map.of("x-books-pass", "k", "x-team", "env", "x-new", "new"))
                            .doesNotContainKey("xteam");
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            spec: classpath:gone.yaml                       | spec                          | does not exist                 | existing file
            base-uri: x                                     | base-uri                      | no key 'base-uri'              | base-url
            retry: {max: 1}                                 | retry.max                     | line 6                         | max-retries
            timeout: soon                                   | timeout                       | 'soon' is not valid            | such as 30s
            timeout: -1s                                    | timeout                       | out of range                   | more than zero
            operations: {getBok: {timeout: 1s}}             | operations.getBok             | no operation 'getBok'          | brackets
            operations: {getBook: {strict: true}}           | operations.getBook.strict     | whole client                   | Set it on the client
            credentials: {key: {token: s3cret}}             | credentials.key               | no security scheme 'key'       | apiKey
            credentials: {apiKey: {token: 's3cret${GONE}'}} | credentials.apiKey.token      | placeholder 'GONE'             | Set that property
            credentials: {apiKey: {token: ''}}              | credentials.apiKey            | empty                          | Give one of
            credentials: {apiKey: s3cret}                   | credentials.apiKey            | takes keys                     | token
            credentials: {apiKey: {username: s3cret}}       | credentials.apiKey            | takes a token                  | apiKey scheme
            environments: {prod: {operations.nope.timeout: 1s}} | environments.prod.operations.nope | no operation 'nope'  | Use an id
            server: Moon                                    | server                        | no server 'Moon'               | Sandbox
            on-status: {404: noBean}                        | on-status[404]                | no StatusHandler bean          | empty, error
            on-status: {40x: empty}                         | on-status.40x                 | selects no statuses            | 4xx
            ssl.bundle: none                                | ssl.bundle                    | no SSL bundle                  | spring.ssl.bundle
            previews: {one: {operation: nope}}              | previews.one.operation        | no operation 'nope'            | Correct
            """)
    void aMistakeFailsStartUpWithPropertyCauseAndRemedy(String yaml, String property, String cause, String remedy) {
        runner("openapi:\n  defaults:\n    spec: classpath:books.yaml\n  clients:\n    books:\n      " + yaml)
                .run(context -> {
                    FailureAnalysis analysis = new ConfigurationFailureAnalyzer().analyze(context.getStartupFailure());
                    assertThat(analysis.getDescription())
                            .contains(
                                    "Property: openapi.clients.books." + property + "\n",
                                    cause.replace("line 6", " 6:"))
                            .doesNotContain("s3cret");
                    assertThat(analysis.getAction()).contains(remedy);
                });
    }

    @Test
    void sharedNamesMustFitSomeClient() {
        runner(TWO + "  environment: qa").run(context -> assertThat(context)
                .getFailure()
                .hasStackTraceContaining("no client declares the environment 'qa'"));
        runner(TWO + "  defaults.credentials.nope.token: x")
                .run(context ->
                        assertThat(context).getFailure().hasMessageContaining("no client's document has 'nope'"));
        runner(
                        TWO
                                + "  defaults.credentials.apiKey.token: x\n  clients.bare: {spec: '{openapi: 3.0.4}', base-url: URL}")
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void bootReportsTheFailure(CapturedOutput log) {
        assertThatThrownBy(() -> Apps.start(WebApplicationType.NONE, "openapi.clients.books.spec: '{openapi: 3.0.4}'"))
                .hasRootCauseInstanceOf(ConfigurationException.class);
        assertThat(log)
                .contains(
                        "APPLICATION FAILED TO START",
                        "Property: openapi.clients.books.base-url",
                        "the document names no server");
    }

    private ApplicationContextRunner runner(String yaml) {
        return Apps.runner(yaml.replace("URL", server.url()));
    }
}
