package dev.openapiclient.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClientCustomizer;
import dev.openapiclient.actuate.EffectiveSetting;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SimpleCommandLinePropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

@ExtendWith(OutputCaptureExtension.class)
class PrecedenceTest extends WithServer {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            base-url: URL/staging                            | base-url=URL/mine                                        | /mine/books
            base-url: '${ONLY_ON_STAGING}'                   | base-url=URL/mine                                        | /mine/books
            server: Sandbox                                  | base-url=URL/mine                                        | /mine/books
            origin: 'http://127.0.0.1:1', base-path: /old    | base-url=URL/mine                                        | /mine/books
            base-url: 'http://127.0.0.1:1/staging'           | origin=URL                                               | /staging/books
            base-url: URL/staging                            | server=Sandbox origin=URL                                | /v1/books
            operations.search.base-url: URL/staging          | base-url=URL/mine                                        | /mine/books
            query: {a: 1, b: 1}                              | query.a=2                                                | /main/books?a=2&b=1
            operations.search.query.a: 1                     | operations.search.query.a=2                              | /main/books?a=2
            credentials.query_key.token: '${ONLY_ON_STAGING}' | credentials.query_key.token=mine                        | /main/books?k=mine
            base-url: URL/staging                            | base-url=URL/mine environments.staging.base-url=URL/both | /both/books
            base-url: URL/staging                            | timeout=5s                                               | /staging/books
            """)
    void theCommandLineBeatsAnEnvironmentInAFile(String staging, String arguments, String target, CapturedOutput log) {
        with(staging, commandLine(arguments.split(" ")))
                .run(context -> assertThat(search(context).target()).isEqualTo(target));
        assertThat(log).doesNotContain("overruled");
    }

    @Test
    void aPasswordAloneGoesWithTheEnvironmentsUser() {
        with("credentials.basic: {username: ann, password: '${GONE}'}", commandLine("credentials.basic.password=p"))
                .run(context ->
                        assertThat(search(context).header("Authorization")).isEqualTo("Basic YW5uOnA="));
    }

    @Test
    void theEnvironmentOfTheDefaultsIsBeatenToo() {
        with("timeout: 5s", commandLine("headers.x-team=mine"))
                .withInitializer(Apps.yaml("openapi.defaults.environments.staging.headers.X-Team: staging\n---\na: b"))
                .run(context -> assertThat(search(context).header("X-Team")).isEqualTo("mine"));
    }

    @Test
    void aVariableStillLosesAndTheWarningNamesBoth(CapturedOutput log) {
        with(
                        "base-url: URL/staging",
                        new SystemEnvironmentPropertySource(
                                "variables", Map.of("OPENAPI_CLIENTS_BOOKS_BASEURL", server.url() + "/mine")))
                .run(context -> assertThat(search(context).target()).isEqualTo("/staging/books"));
        assertThat(log)
                .contains("OPENAPI_CLIENTS_BOOKS_BASEURL (from variables) is overruled by"
                        + " openapi.clients.books.environments.staging.base-url (from Byte array resource");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            timeout: 5s                      | base-url=  | base-url
            base-url: ''                     | timeout=1s | environments.staging.base-url
            base-url: '${GONE:}'             | timeout=1s | environments.staging.base-url
            base-url: URL/staging            | base-url=  | base-url
            server: ''                       | timeout=1s | environments.staging.server
            origin: ''                       | timeout=1s | environments.staging.origin
            operations.search.base-url: ''   | timeout=1s | environments.staging.operations.search.base-url
            """)
    void anEmptyAddressFailsStartUp(String staging, String argument, String property) {
        with(staging, commandLine(argument)).run(context -> assertThat(context)
                .getFailure()
                .rootCause()
                .hasMessageContainingAll("'openapi.clients.books." + property + "'", "is set, but empty"));
    }

    @Test
    void anEmptyAddressThatTheEnvironmentReplacesIsNoFault() {
        Apps.runner("openapi: {environment: a, clients.books: {spec: 'classpath:books.yaml', base-url: '',"
                        + " environments: {a.base-url: '" + server.url() + "', b.base-url: ''}}}")
                .run(context -> assertThat(search(context).target()).isEqualTo("/books"));
    }

    @Test
    void eachEffectiveSettingHasItsLevelAndSource() {
        with(
                        "base-url: URL/staging, credentials.apiKey.token: s3cret, headers: {X-Books-Pass: s3cret, X-A: a},"
                                + " proxy.password: s3cret, operations.search.query.k: s3cret, logging: basic",
                        commandLine("logging=none", "idle-timeout=9s"))
                .withBean(OpenApiClientCustomizer.class, () -> (name, builder) -> builder.header("x-a", "b"))
                .run(context -> {
                    List<EffectiveSetting> settings =
                            context.getBean(Registry.class).settings("books");
                    assertThat(settings)
                            .extracting(EffectiveSetting::name, EffectiveSetting::value, EffectiveSetting::level)
                            .contains(
                                    tuple("base-url", server.url() + "/staging", "environment staging"),
                                    tuple("credentials.apiKey.token", "******", "environment staging"),
                                    tuple("logging", "none", "client, over environment staging"),
                                    tuple("headers.x-a", "b", "customizer"),
                                    tuple("timeout", "30s", "built-in"));
                    assertThat(settings)
                            .contains(new EffectiveSetting("idle-timeout", "9s", "client", "commandLineArgs"));
                    assertThat(settings).extracting(EffectiveSetting::name).doesNotHaveDuplicates();
                    assertThat(settings.toString()).doesNotContain("s3cret", "headers.X-A", "/main");
                });
    }

    @Test
    void aValueThatTheDocumentCallsAPasswordIsMasked() {
        Apps.runner("""
                        openapi.clients.vault:
                          base-url: http://127.0.0.1:9
                          params: {pin: s3cret, shelf: top}
                          spec: '{openapi: 3.1.1, paths: {/a: {get: {parameters: [{name: pin, in: query, schema: {format: password}}]}}}}'
                        """)
                .run(context -> assertThat(context.getBean(Registry.class).settings("vault"))
                        .extracting(EffectiveSetting::name, EffectiveSetting::value)
                        .contains(tuple("params.pin", "******"), tuple("params.shelf", "top")));
    }

    private Loopback.Request search(ApplicationContext context) {
        return sent(context.getBean(OpenApiClient.class).operation("search"));
    }

    private PropertySource<?> commandLine(String... arguments) {
        return new SimpleCommandLinePropertySource(Arrays.stream(arguments)
                .map(each -> "--openapi.clients.books." + each.replace("URL", server.url()))
                .toArray(String[]::new));
    }

    private ApplicationContextRunner with(String staging, PropertySource<?> higher) {
        return Apps.runner("""
                        openapi:
                          environment: staging
                          clients.books: {spec: 'classpath:books.yaml', base-url: URL/main, environments.staging: {%s}}
                        """.formatted(staging).replace("URL", server.url()))
                .withInitializer(
                        context -> context.getEnvironment().getPropertySources().addFirst(higher));
    }
}
