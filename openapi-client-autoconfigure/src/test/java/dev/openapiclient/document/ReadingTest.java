package dev.openapiclient.document;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ReadingTest extends WithServer {
    private static final String JSON =
            "{\"openapi\":\"3.0.4\",\n\"paths\":{\"/café\":{\"get\":{\"operationId\":\"run\",\"summary\":\"€\"}}}}";
    private static final String YAML =
            "openapi: 3.0\nx-base: &base {operationId: run, summary: no}\npaths:\n  /café:\n    get:\n      summary: €\n      <<: *base\n";

    @TempDir
    Path folder;

    static Stream<Arguments> saved() {
        return Stream.of(JSON, YAML)
                .flatMap(text -> Stream.of(
                        text.getBytes(UTF_8),
                        ("\uFEFF" + text).getBytes(UTF_8),
                        ("\uFEFF" + text).getBytes(UTF_16LE),
                        ("\uFEFF" + text).getBytes(UTF_16BE),
                        text.getBytes(UTF_16LE),
                        text.getBytes(Charset.forName("UTF-32")),
                        text.getBytes(Charset.forName("windows-1252")),
                        text.replace("\n", "\r\n").getBytes(UTF_8),
                        (text.equals(JSON)
                                        ? "// note\n"
                                                + text.replace("\n", "\n\t").replace("}}}}", "},}}}")
                                        : "---\n" + text + "...\n---\n")
                                .getBytes(UTF_8)))
                .map(bytes -> Arguments.of((Object) bytes));
    }

    @ParameterizedTest
    @MethodSource("saved")
    void aFileGivesTheSameClientHoweverItWasSaved(byte[] bytes) throws IOException {
        OpenApiClient client =
                build(spec(Files.write(folder.resolve("my api.txt"), bytes).toString()));
        assertThat(client.operations()).extracting(OperationInfo::summary).containsExactly("€");
        assertThat(sent(client.operation("run")).target()).isEqualTo("/caf%C3%A9");
    }

    @Test
    void oneWindowsByteDoesNotGarbleTheUtf8AroundIt() {
        assertThat(Encodings.toUtf8(new byte[] {'a', 'b', (byte) 0xC3, (byte) 0xA9, (byte) 0x80, 'c'}))
                .asString(UTF_8)
                .isEqualTo("abé€c");
    }

    @Test
    void yamlIsReadByThe12Rules() {
        assertThat(Yaml.read("[NO, on, 010, 0x1F, 1_000, 1.10, 2031-02-03, 12:30, ~, !!str 5, 18446744073709551615]"))
                .hasToString(
                        "[\"NO\",\"on\",10,31,\"1_000\",1.10,\"2031-02-03\",\"12:30\",null,\"5\",18446744073709551615]");
        assertThat(Yaml.read("a: " + "🌲".repeat(300_000)).get("a").stringValue())
                .hasSize(600_000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <!DOCTYPE html><html></html>              | is an HTML page
            {"info":{"_postman_id":"1"},"item":[]}    | is a Postman file
            asyncapi: 2.0.0                           | is an AsyncAPI document
            swaggerVersion: "1.2"                     | has the version 1.2
            just words                                | no 'openapi' or 'swagger' member
            ` `                                       | is empty
            {"openapi":"3.0.0",~"paths":{"a"}}        | not valid JSON at line 2
            {"openapi":"3.0.0",~"paths":{"/a":{~      | not valid JSON at line 3
            openapi: 3.0.0~paths:~  a: b: c           | not valid YAML at line 3
            openapi: 3.0.0~a: &a [*a]                 | line 2, column 8: the alias *a
            """)
    void somethingElseIsNamedForWhatItIs(String text, String reason) throws IOException {
        String file = Files.writeString(folder.resolve("api.json"), text.replace('~', '\n'))
                .toString();
        assertThatThrownBy(() -> spec(file).build())
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContainingAll("'spec'", "api.json", reason);
    }

    @Test
    void aFlawStopsOnlyItsOwnOperation() {
        String document = """
                openapi: 3.0.4
                info: {title: t, version: '1'}
                paths:
                  /bad: {get: {operationId: bad, parameters: [{$ref: '#/gone'}]}, put: null}
                  /worse: {$ref: '#/gone'}
                  /odd: 7
                  /good: {get: {operationId: good, responses: {'200': {$ref: '#/gone'}}}}
                """;
        OpenApiClient client = build(spec(document));
        assertThat(sent(client.operation("good")).target()).isEqualTo("/good");
        assertThatThrownBy(client.operation("bad")::preview)
                .hasMessageContainingAll("operation 'bad'", "'#/gone' leads nowhere", "overlays");
        assertThat(client.findings())
                .anyMatch(each -> each.contains("/worse"))
                .anyMatch(each -> each.contains("responses is missing"));
        assertThatThrownBy(() -> spec(document).set(Setting.STRICT, true).build())
                .hasMessageContainingAll("'strict'", "responses is missing");
    }

    @Test
    void strictPassesASoundDocumentOf32() {
        OpenApiClient client = build(spec("""
                openapi: 3.2.0
                $self: https://apis.example/x
                info: {title: t, version: '1'}
                servers: [{url: 'https://a.example', name: main}]
                paths:
                  /x:
                    query: {responses: {'200': {content: {application/jsonl: {itemSchema: {}}}}}}
                    additionalOperations: {COPY: {operationId: copy}}
                """).set(Setting.STRICT, true));
        assertThat(sent(client.operation("copy")).line()).isEqualTo("COPY /x");
        assertThat(client.mutate().set(Setting.SERVER, "main").build().baseUrl())
                .isEqualTo("https://a.example");
    }

    @Test
    void theSwaggerModelGoesOutAndComesIn() {
        io.swagger.v3.oas.models.OpenAPI model =
                build(books().set(Setting.STRICT, true)).openApi();
        model.getPaths().get("/books/{id}").getGet().setOperationId("renamed");
        Call call = build(books().spec(model)).operation("renamed");
        assertThat(sent(call.param("id", 1)).target()).isEqualTo("/books/1");
        assertThat(refusals(call.param("id", "x"))).singleElement().asString().contains("integer");
    }

    @Test
    void clientsOfTheSameDocumentShareIt() {
        assertThat(build(books()).core().catalog().document())
                .isSameAs(build(books().name("other")).core().catalog().document());
    }

    @Test
    void discoveryHasNestedResourcesMultiSegmentNamesAndMedia() {
        OpenApiClient client = build(spec("""
                {"kind": "discovery#restDescription", "rootUrl": "https://g.example/", "servicePath": "store/v1/",
                 "parameters": {"fields": {"type": "string", "location": "query"}},
                 "resources": {"a": {"resources": {"b": {"methods": {
                   "get": {"id": "s.a.b.get", "path": "{+name}", "httpMethod": "GET", "supportsMediaDownload": true, "useMediaDownloadService": true,
                     "parameters": {"name": {"type": "string", "location": "path"}, "n": {"type": "integer", "location": "query", "repeated": true, "maximum": "5"}}},
                   "other": {"id": "s.a.b.other", "path": "{+name}", "httpMethod": "GET", "parameters": {"name": {"location": "path"}}},
                   "put": {"id": "s.a.b.put", "path": "o", "httpMethod": "POST", "request": {"$ref": "O"},
                     "mediaUpload": {"accept": ["*/*"], "protocols": {"simple": {"multipart": true, "path": "/upload/store/v1/o"}}}}}}}}},
                 "schemas": {"O": {"type": "object"}}}""").baseUrl(server.url() + "/store/v1"));
        Call get = client.operation("s.a.b.get").param("name", "p/a b");
        assertThat(sent(get.param("n", List.of(1, 2)).param("fields", "x")).target())
                .isEqualTo("/store/v1/p/a%20b?n=1&n=2&fields=x");
        assertThat(refusals(get.param("n", 6))).hasSize(1);
        assertThat(refusals(get.param("name", "p/../q"))).hasSize(1);
        assertThat(sent(client.operation("s.a.b.other").param("name", "q/r")).target())
                .isEqualTo("/store/v1/q/r");
        assertThat(sent(client.operation("s.a.b.get.download").param("name", "p"))
                        .target())
                .isEqualTo("/download/store/v1/p?alt=media");
        assertThat(sent(client.operation("s.a.b.put.upload").body(new byte[] {1}))
                        .target())
                .isEqualTo("/upload/store/v1/o?uploadType=media");
        assertThat(sent(client.operation("s.a.b.put.uploadMultipart")
                                .body(Map.of("media", new byte[] {'x'}, "metadata", Map.of("a", 1))))
                        .text())
                .containsSubsequence("application/json", "{\"a\":1}", "octet-stream", "x");
    }
}
