package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CredentialsChoiceTest extends WithServer {
    private static final String NO_SCHEMES = "classpath:no-schemes.yaml";

    @Test
    void theAlternativeThatTheNarrowestLevelMeetsWins() {
        OpenApiClient books = build(books().credentials("apiKey", Credentials.token("service"))
                .credentials("basic", Credentials.basic("u", "p")));
        Call search = books.operation("search");
        assertThat(sent(search).headers())
                .containsEntry("x-books-pass", "service")
                .doesNotContainKey("authorization");
        assertThat(sent(search.credentials("oauth", Credentials.token("user"))).headers())
                .containsEntry("authorization", "Bearer user")
                .doesNotContainKey("x-books-pass");
        Call ofACopy = books.mutate()
                .credentials("oauth", Credentials.token("user"))
                .build()
                .operation("search");
        assertThat(sent(ofACopy).headers())
                .containsEntry("authorization", "Bearer user")
                .doesNotContainKey("x-books-pass");
        assertThat(sent(ofACopy.credentials("query_key", Credentials.token("q")))
                        .headers())
                .doesNotContainKeys("authorization", "x-books-pass");
        assertThat(server.last().target()).isEqualTo("/books?k=q");
    }

    @Test
    void aSchemeThatIsRequiredNowhereGoesToOperationsThatStateNoSecurity() {
        OpenApiClient client = build(
                spec("""
                openapi: 3.1.0
                paths:
                  /silent: {get: {operationId: silent}}
                  /open: {get: {operationId: open, security: []}}
                  /admin: {get: {operationId: admin, security: [{admin: []}]}}
                components:
                  securitySchemes:
                    unused: {type: http, scheme: bearer}
                    admin: {type: apiKey, in: header, name: X-Admin}
                """).credentials("unused", Credentials.token("t1")).credentials("admin", Credentials.token("a1")));
        assertThat(sent(client.operation("silent")).headers())
                .containsEntry("authorization", "Bearer t1")
                .doesNotContainKey("x-admin");
        assertThat(sent(client.operation("open")).headers()).doesNotContainKeys("authorization", "x-admin");
        assertThat(sent(client.operation("admin")).headers())
                .containsEntry("x-admin", "a1")
                .doesNotContainKey("authorization");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {token: t1}                        | authorization | Bearer t1    | /x
            {token: Bearer t1}                 | authorization | Bearer t1    | /x
            {token: t1, prefix: Bot}           | authorization | Bot t1       | /x
            {token: t1, prefix: ""}            | authorization | t1           | /x
            {username: u, password: p}         | authorization | Basic dTpw   | /x
            {token: t1, header: X-Pass}        | x-pass        | t1           | /x
            {token: t1, cookie: pass}          | cookie        | pass=t1      | /x
            {token: t1, query: pass}           | authorization |              | /x?pass=t1
            {client-id: a, client-secret: b, token-url: /token} | authorization | Bearer t1 | /x
            """)
    void yamlDeclaresASchemeWhereTheDocumentHasNone(String credentials, String header, String value, String target) {
        server.reply(Loopback.json(200, "{\"access_token\":\"t1\"}"));
        Apps.runner("openapi.clients.hub: {spec: '%s', base-url: '%s', credentials.mine: %s}"
                        .formatted(NO_SCHEMES, server.url(), credentials))
                .run(context -> {
                    Call call = context.getBean(OpenApiClient.class).operation("run");
                    assertThat(sent(call).header(header)).isEqualTo(value);
                    assertThat(server.last().target()).isEqualTo(target);
                    assertThat(call.preview().curl()).doesNotContain("t1", "dTpw");
                });
    }

    @Test
    void aUsersKeyGoesWhereTheClientsWouldHaveGone() {
        Call call = build(spec(NO_SCHEMES)
                        .credentials(
                                "mine",
                                Credentials.token("service").inHeader("X-Pass").withPrefix("Key")))
                .operation("run");
        assertThat(sent(call.credentials("mine", Credentials.token("user"))).headers())
                .containsEntry("x-pass", "Key user")
                .doesNotContainKey("authorization");
    }

    @Test
    void aFetchedTokenDoesNotTakeThePrefixOfAKey() {
        server.reply(Loopback.json(200, "{\"access_token\":\"t1\"}"));
        Call call = build(spec(NO_SCHEMES)
                        .credentials("mine", Credentials.token("service").withPrefix("Bot")))
                .operation("run");
        assertThat(sent(call.credentials("mine", Credentials.oauth2("id", "pw", "/token", null)))
                        .header("authorization"))
                .isEqualTo("Bearer t1");
    }

    @Test
    void credentialsForEveryClientStayAwayFromADocumentWithoutTheirScheme() {
        Apps.runner("""
                openapi.defaults: {base-url: '%s', credentials.apiKey.token: for-books}
                openapi.clients: {books.spec: 'classpath:books.yaml', hub.spec: '%s'}
                """.formatted(server.url(), NO_SCHEMES)).run(context -> {
            OpenApiClients clients = context.getBean(OpenApiClients.class);
            assertThat(sent(clients.get("books").operation("search")).headers()).containsValue("for-books");
            assertThat(sent(clients.get("hub").operation("run")).headers().toString())
                    .doesNotContain("for-books");
        });
    }

    @Test
    void aFetchedTokenInAuthorizationHasBearerOnceAndAKeyIsSentAsItIs() {
        server.reply(Loopback.json(200, "{\"access_token\":\"t1\"}"));
        Call call = operation(
                "3.1.0",
                "GET /x",
                "security: [{jwt: []}]",
                "components: {securitySchemes: {jwt: {type: apiKey, in: header, name: Authorization}}}");
        Credentials fetched = Credentials.oauth2("id", "pw", "/token", null);
        assertThat(sent(call.credentials("jwt", fetched)).header("authorization"))
                .isEqualTo("Bearer t1");
        assertThat(sent(call.credentials("jwt", Credentials.token("k1"))).header("authorization"))
                .isEqualTo("k1");
        server.reply(Loopback.json(200, "{\"access_token\":\"bearer t2\"}"));
        assertThat(sent(call.credentials("jwt", fetched.withTokenParam("a", "b")))
                        .header("authorization"))
                .isEqualTo("bearer t2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {token: t, header: A, query: b}                                   | several places
            {token: t, header: "a b"}                                         | no valid name
            {token: t, token-params.audience: a}                              | no use for it
            {client-id: a, client-secret: b}                                  | no token URL
            {client-id: a, client-secret: b, client-authentication: postal}   | client_secret_post
            {client-id: a, private-key: hunter22, token-url: /t}              | no private key can be read
            {signer: nobody}                                                  | no Signer bean named 'nobody'
            """)
    void whatCannotWorkFailsTheStart(String credentials, String problem) {
        Apps.runner("openapi.clients.hub: {spec: '%s', base-url: '%s', credentials.mine: %s}"
                        .formatted(NO_SCHEMES, server.url(), credentials))
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining(problem)
                        .satisfies(failure -> assertThat(failure.toString())
                                .contains("credentials.mine")
                                .doesNotContain("hunter22")));
    }
}
