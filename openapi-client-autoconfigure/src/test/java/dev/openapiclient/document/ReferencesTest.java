package dev.openapiclient.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ReferencesTest extends WithServer {
    private static final String USES =
            "{openapi: 3.1.1, paths: {/x: {post: {operationId: run, parameters: [{$ref: '%s'}]}}, /y: {get: {operationId: other}}}}";

    @TempDir
    Path folder;

    @Test
    void followsFilesWithCyclesAndSameNamedSchemas() throws IOException {
        write(
                "paths/x y.yaml",
                "post: {operationId: run, requestBody: {content: {application/json: {schema: {$ref: '../a/Node.yaml'}}}}}");
        write(
                "a/Node.yaml",
                "properties: {n: {type: integer}, $ref: {type: string}, next: {$ref: '../b/Node.yaml'}}\nexample: {$ref: not-a-file}");
        write("b/Node.yaml", "properties: {n: {type: boolean}, next: {$ref: '../a/Node.yaml'}}");
        OpenApiClient client = build(
                spec(
                        write(
                                "api.yaml",
                                "openapi: 3.0.4\npaths: {/x: {$ref: 'paths/x%20y.yaml'}}\ncomponents: {schemas: {Flag: {$ref: b/Node.yaml}}}")));
        assertThat(refusals(client.operation("run")
                        .body(Map.of("n", 1, "next", Map.of("n", 1, "next", Map.of("n", true))))))
                .containsExactlyInAnyOrder(
                        "body at /next/n: integer found, [boolean] expected",
                        "body at /next/next/n: boolean found, [integer] expected");
        assertThat(client.model("Flag").with("n", true).isValid()).isTrue();
        assertThat(client.findings()).noneMatch(each -> each.contains("not-a-file"));
    }

    @Test
    void knowsSelfIdsAndAnchors() throws IOException {
        write("more.yaml", "{$anchor: deep, maximum: 3}");
        Call call = build(spec(write("api.yaml", """
                openapi: 3.2.0
                $self: https://apis.example/api.yaml
                paths:
                  /x:
                    get:
                      operationId: run
                      parameters:
                        - {name: a, in: query, schema: {$ref: 'https://apis.example/api.yaml#/components/schemas/A'}}
                        - {name: b, in: query, schema: {$ref: schemas/b}}
                        - {name: c, in: query, schema: {$ref: 'more.yaml#deep'}}
                components:
                  schemas:
                    A: {maximum: 1}
                    B: {$id: 'https://apis.example/schemas/b', $ref: '#/$defs/inner', $defs: {inner: {maximum: 2}}}
                """))).operation("run");
        assertThat(refusals(call.params(Map.of("a", 9, "b", 9, "c", 9))))
                .map(each -> each.replaceAll("\\D", ""))
                .containsExactly("1", "2", "3");
    }

    @Test
    void aRemoteDocumentHasItsHeadersOnItsOwnOriginOnly() {
        try (Loopback other = new Loopback().reply(Loopback.json(200, "{\"name\":\"q\",\"in\":\"query\"}"))) {
            server.reply(Loopback.by(request -> Loopback.json(
                    200,
                    request.target().equals("/api")
                            ? USES.formatted("near.json")
                            : request.target().equals("/near.json")
                                    ? "{\"$ref\":\"" + other.url() + "/far\"}"
                                    : "{}")));
            OpenApiClient.Builder builder = spec(server.url() + "/api")
                    .set(Setting.DOCUMENT_TOKEN, "s3cret")
                    .set(Setting.DOCUMENT_HEADERS, Map.of("X-Doc", "1"));
            OpenApiClient refusing = build(builder);
            assertThatThrownBy(refusing.operation("run")::preview)
                    .hasMessageContaining("add " + other.url() + " to 'document.allowed-origins'");
            assertThat(other.requests).isEmpty();
            assertThat(server.requests)
                    .hasSize(2)
                    .allMatch(each ->
                            "Bearer s3cret".equals(each.header("authorization")) && "1".equals(each.header("x-doc")));
            assertThat(sent(refusing.operation("other")).headers()).doesNotContainKeys("authorization", "x-doc");
            assertThat(build(builder.set(Setting.DOCUMENT_ALLOWED_ORIGINS, List.of(other.url())))
                            .operation("run")
                            .param("q", 1)
                            .preview()
                            .url())
                    .endsWith("/x?q=1");
            assertThat(other.last().headers()).doesNotContainKeys("authorization", "x-doc");
        }
    }

    @Test
    void aRemoteDocumentReadsNoFileAndALocalOneNoServer() throws IOException {
        String local = Path.of(write("q.json", "{\"name\":\"q\",\"in\":\"query\"}"))
                .toUri()
                .toString();
        server.reply(Loopback.json(200, USES.formatted(local)));
        assertThatThrownBy(build(spec(server.url()).set(Setting.DOCUMENT_ALLOWED_ORIGINS, List.of(server.url())))
                        .operation("run")::preview)
                .hasMessageContaining("never reads a local file");
        server.requests.clear();
        for (String remote : List.of(server.url() + "/q", "jar:" + server.url() + "/q.jar!/q")) {
            assertThatThrownBy(build(spec(write("api.yaml", USES.formatted(remote))))
                            .operation("run")::preview)
                    .hasMessageMatching(".*(another origin|neither a local file).*");
        }
        assertThat(server.requests).isEmpty();
    }

    @Test
    void aRedirectCannotLeadAReferenceAway() {
        try (Loopback other = new Loopback()) {
            server.reply(Loopback.json(200, USES.formatted("q")), Loopback.status(302, "Location: " + other.url()));
            assertThatThrownBy(build(spec(server.url())).operation("run")::preview)
                    .hasMessageContaining("not followed");
            assertThat(other.requests).isEmpty();
        }
    }

    @Test
    void overlaysMendADocumentAndAnIdleTargetIsWarnedOf(CapturedOutput log) throws IOException {
        String overlay = write("mend.yaml", """
                overlay: 1.1.0
                actions:
                  - {target: "$.paths['/books'].get.parameters[?@.name == 'page_size'].schema.maximum", update: 500}
                  - {target: "$.paths['/books'].get.parameters[?@.name == 'q' || @.name == '$top']", remove: true}
                  - {target: "$.paths['/books'].get.parameters", update: {name: isbn, in: query}}
                  - {target: $.paths, update: {/v2/books: {}}}
                  - {target: "$.paths['/v2/books']", copy: "$.paths['/books']"}
                  - {target: $.nothing, remove: true}
                """);
        Call search = build(books().set(Setting.OVERLAYS, List.of(overlay))).operation("GET /v2/books");
        assertThat(sent(search.param("page_size", 400).param("isbn", 1)).target())
                .isEqualTo("/v2/books?page_size=400&isbn=1");
        assertThat(refusals(search.param("q", 1).param("$top", 1))).hasSize(2);
        assertThat(log.getOut()).containsOnlyOnce("matches nothing").contains("'$.nothing'");
        String invalid = write("bad.yaml", "{overlay: 1.0.0, actions: [{target: '$.paths[', remove: true}]}");
        assertThatThrownBy(() -> books().set(Setting.OVERLAYS, List.of(invalid)).build())
                .hasMessageContainingAll("'overlays'", "no valid JSONPath");
    }

    private String write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text).toString();
    }
}
