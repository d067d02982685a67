package dev.openapiclient.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtensionsTest extends WithServer {
    record Jar(String fruit) {}

    @ParameterizedTest
    @ValueSource(strings = {"swagger: '2.0'", "openapi: 3.0.4"})
    void operationsUnderMsPathsSendTheirParametersAndNotTheWordsThatTellThemApart(String version) {
        OpenApiClient client = build(spec(version + """

                paths:
                  /{shelf}: {get: {operationId: get}}
                x-ms-paths:
                  /{shelf}: {put: {operationId: put}}
                  /{shelf}?view=labels&flat:
                    get:
                      operationId: labels
                      parameters: [{name: view, in: query, required: true, schema: {enum: [labels]}}]
                  /{shelf}?_overload=count&sum=all: {get: {operationId: count}}
                """));
        assertThat(client.operations()).extracting(OperationInfo::id).containsExactly("get", "put", "labels", "count");
        client.operations().forEach(each -> sent(client.operation(each.id()).param("shelf", "top")));
        sent(client.operation("GET /{shelf}?view=labels&flat")
                .param("shelf", "a")
                .param("view", "labels"));
        assertThat(server.targets())
                .containsExactly("/top", "/top", "/top?view=labels", "/top?sum=all", "/a?view=labels");
    }

    @Test
    void aParameterizedHostIsAServerWithVariables() {
        String document = """
                swagger: '2.0'
                host: unused.invalid
                basePath: /v1
                x-ms-parameterized-host:
                  hostTemplate: '{account}.{suffix}'
                  parameters: [{$ref: '#/parameters/Account'}, {name: suffix, in: path, default: jars.invalid}]
                parameters: {Account: {name: account, in: path, required: true, type: string}}
                paths: {/jars: {get: {operationId: list, parameters: [$ref: '#/parameters/Account']}}}
                """;
        OpenApiClient.Builder builder = OpenApiClient.builder().spec(document);
        assertThatThrownBy(() -> build(builder).operation("list").preview())
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("server-variables.account");
        assertThat(build(builder.set(Setting.SERVER_VARIABLES, Map.of("account", "ada")))
                        .operation("list")
                        .preview()
                        .url())
                .isEqualTo("https://ada.jars.invalid/v1/jars");
        String whole = document.replace("'{account}.{suffix}'", "'{account}'\n  useSchemePrefix: false");
        OpenApiClient client = build(
                OpenApiClient.builder().spec(whole).set(Setting.SERVER_VARIABLES, Map.of("account", server.url())));
        assertThat(sent(client.operation("list")).target()).isEqualTo("/v1/jars");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x-ms-skip-url-encoding", "x-multi-segment", "x-reservedExpansion"})
    void aMarkedPathParameterSpansSegmentsAndCannotLeaveThem(String mark) {
        Call call = operation("3.0.4", "GET /{p}/labels", "parameters: [{name: p, in: path, " + mark + ": true}]", "");
        assertThat(sent(call.param("p", "a/b c/d?e#f")).target()).isEqualTo("/a/b%20c/d%3Fe%23f/labels");
        assertThat(refusals(call.param("p", "a/../b"))).hasSize(1);
    }

    @Test
    void aValueThatSkipsEncodingKeepsItsEscapes() {
        Call call = operation("3.0.4", "GET /{p}/labels", """
                parameters:
                  - {name: p, in: path, x-ms-skip-url-encoding: true}
                  - {name: q, in: query, x-ms-skip-url-encoding: true}""", "");
        assertThat(sent(call.param("p", "/cellars/a%20b").param("q", "x%2Fy&z")).target())
                .isEqualTo("/cellars/a%20b/labels?q=x%2Fy%26z");
        assertThat(refusals(call.param("p", "a/%2e%2E/b"))).hasSize(1);
    }

    @Test
    void aHeaderCollectionIsOneHeaderForEachEntry() {
        Call call = operation(
                "3.0.4",
                "PUT /x",
                "parameters: [{name: x-meta, in: header, schema: {type: string}, x-ms-header-collection-prefix: x-meta-}]",
                "");
        assertThat(sent(call.param("x-meta", Map.of("fruit", "fig", "year", "2031")))
                        .headers())
                .containsEntry("x-meta-fruit", "fig")
                .containsEntry("x-meta-year", "2031")
                .doesNotContainKey("x-meta");
        assertThat(refusals(call.param("x-meta", Map.of("a", "b\r\nHost: c")))).hasSize(1);
        assertThat(refusals(call.param("x-meta", Map.of("a: b", "c")))).hasSize(1);
        assertThat(refusals(call.param("x-meta", "fig")))
                .containsExactly("header.x-meta: must be a map, whose entries become headers");
    }

    @Test
    void aRequiredParameterWithOneAllowedValueIsFilledIn() {
        Call call = operation("3.1.1", "GET /x", """
                parameters:
                  - {name: v, in: query, required: true, schema: {type: integer, enum: [2]}}
                  - {name: X-Kind, in: header, required: true, schema: {const: jar}}
                  - {name: optional, in: query, schema: {enum: [yes]}}
                  - {name: either, in: query, required: true, schema: {enum: [a, b], default: a}}""", "");
        assertThat(refusals(call)).singleElement().asString().startsWith("query.either: is required");
        assertThat(sent(call.param("either", "b")).target()).isEqualTo("/x?v=2&either=b");
        assertThat(server.last().header("x-kind")).isEqualTo("jar");
        assertThat(refusals(call.param("either", "b").param("v", 3))).hasSize(1);
    }

    @Test
    void aSubtypeMayGiveItsOwnDiscriminatorValue() {
        Call call = post("3.0.4", "application/json", "{schema: {$ref: '#/components/schemas/Jar'}}", """
                components:
                  schemas:
                    Jar: {discriminator: {propertyName: kind}, properties: {kind: {type: string}}}
                    Sweet: {allOf: [$ref: '#/components/schemas/Jar']}
                    Jam:
                      x-ms-discriminator-value: '#Pantry.Jam'
                      allOf: [$ref: '#/components/schemas/Sweet']
                      properties: {grams: {type: integer}}
                """);
        assertThat(sent(call.body(Map.of("kind", "#Pantry.Jam", "grams", 5))).text())
                .contains("\"grams\":5");
        assertThat(refusals(call.body(Map.of("kind", "#Pantry.Jam", "grams", List.of()))))
                .singleElement()
                .asString()
                .contains("/grams");
    }

    @Test
    void discoverysDataWrapperGoesAroundRequestsAndResponses() {
        Call call = build(spec("""
                {"discoveryVersion": "v1", "rootUrl": "https://pantry.invalid/", "features": ["dataWrapper"],
                 "methods": {"add": {"path": "jars", "httpMethod": "POST", "request": {"$ref": "Jar"}, "response": {"$ref": "Jar"}}},
                 "schemas": {"Jar": {"type": "object", "properties": {"fruit": {"type": "string"}}}}}""").set(Setting.RESPONSE_VALIDATION, Validation.FAIL))
                .operation("add");
        String wrapped = "{\"data\":{\"fruit\":\"fig\"}}";
        server.reply(Loopback.json(200, wrapped));
        for (Object body : List.of(new Jar("fig"), Map.of("fruit", "fig"), "{\"fruit\":\"fig\"}", wrapped)) {
            assertThat(call.body(body).blocking().retrieve(Jar.class)).isEqualTo(new Jar("fig"));
            assertThat(server.last().text()).isEqualTo(wrapped);
        }
        assertThat(call.blocking().execute().text()).isEqualTo(wrapped);
        server.reply(Loopback.json(200, "{\"data\":{\"fruit\":7}}"));
        assertThatThrownBy(() -> call.blocking().retrieve(Jar.class)).hasMessageContaining("/fruit");
    }

    @Test
    void noOperationIsLostWithoutAWarning() {
        assertThat(warnings("openapi: 3.1.0\npaths: {}")).containsExactly("the document has no operations");
        assertThat(warnings("openapi: 3.1.0\nwebhooks: {filled: {post: {}}}")).isEmpty();
        assertThat(warnings("swagger: '2.0'\npaths:\n  /a: {get: {}, POST: {}}"))
                .containsExactly(
                        "the operation 'POST' of the path /a is left out, since that is no method in lower case");
        assertThat(warnings("openapi: 3.1.0\npaths:\n  /a: {get: {}}\n  /a: {put: {},\n    put: {}}"))
                .containsExactlyInAnyOrder(
                        "'/a' stands a second time at line 4, so what the first one holds is lost",
                        "'put' stands a second time at line 5, so what the first one holds is lost");
        assertThat(warnings("{\"swagger\": \"2.0\", \"paths\": {\"/a\": {\"get\": {}},\n\"/a\": {\"put\": {}}}}"))
                .containsExactly("'/a' stands a second time at line 2, so what the first one holds is lost");
    }

    private List<String> warnings(String document) {
        OpenApiClient client = build(spec(document));
        List<String> warnings = client.core().catalog().document().warnings();
        assertThat(client.findings()).containsAll(warnings);
        return warnings;
    }
}
