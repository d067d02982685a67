package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;

class PreviewTest extends WithServer {
    private static final String AWKWARD = "@it's \"x\" !! $HOME `id` $(id) \\n [1-2] {a,b} %s é森🌲\n-";

    @TempDir
    Path folder;

    @Test
    void showsTheRequestAndSendsNothing() {
        Preview preview = build(books().credentials("apiKey", Credentials.token("s3cret")))
                .operation("addBook")
                .body(Map.of("title", "It's"))
                .preview();
        assertThat(preview.curl()).isEqualTo("""
                curl -X POST '%s/books' \\
                  -H 'Accept: application/json' \\
                  -H 'Content-Type: application/json' \\
                  -H 'X-Books-Pass: ******' \\
                  --data-raw '{"title":"It'\\''s"}'""".formatted(server.url()));
        assertThat(preview.revealSecrets().curl()).contains("X-Books-Pass: s3cret");
        assertThat(preview.revealSecrets().toString()).doesNotContain("s3cret");
        assertThat(server.requests).isEmpty();
    }

    @Test
    void masksEveryKindOfSecret() {
        Call call = operation("3.1.1", "POST /x/{code}", """
                parameters:
                  - {name: code, in: path, schema: {format: password}}
                  - {name: X-Pin, in: header, schema: {$ref: '#/components/schemas/Pin'}}
                  - {name: filter, in: query, style: deepObject}
                  - {name: pageToken, in: query}
                  - {name: sid, in: cookie}
                requestBody:
                  content:
                    application/json: &media {schema: {oneOf: [{properties: {cards: {items: {properties: {pin: {$ref: '#/components/schemas/Pin'}}}}}}]}}
                    application/x-www-form-urlencoded: *media
                    multipart/form-data: *media
                    application/xml: *media
                """, "components: {schemas: {Pin: {format: password}}}")
                .param("code", "s3cret")
                .param("X-Pin", "s3cret")
                .param("filter", Map.of("password", "s3cret"))
                .param("pageToken", "shown")
                .param("sid", "s3cret")
                .header("Authorization", "Bearer s3cret")
                .header("Ocp-Apim-Subscription-Key", "s3cret")
                .query("access_token", "s3cret")
                .set(Setting.SECRET_NAMES, List.of("iban"));
        Map<String, Object> body = Map.of(
                "cards",
                List.of(Map.of("pin", "s3cret")),
                "client_secret",
                "s3cret",
                "IBAN",
                "s3cret",
                "note",
                "shown");
        for (Call each : List.of(
                call.body(body),
                call.body(Json.MAPPER.writeValueAsString(body)),
                call.body(body).contentType(MediaType.APPLICATION_FORM_URLENCODED),
                call.body(body).contentType(MediaType.MULTIPART_FORM_DATA),
                call.body(body).contentType(MediaType.APPLICATION_XML))) {
            assertThat(each.preview().curl() + each.preview().body() + each)
                    .doesNotContain("s3cret")
                    .contains("pageToken=shown", "Bearer ******", "/x/******");
            assertThat(each.preview().body()).contains("shown");
        }
    }

    @Test
    void exampleFillsOnlyWhatIsRequiredAndUnset() {
        OpenApiClient books = build(books());
        assertThat(books.operation("getBook").example().preview().url()).endsWith("/books/7");
        assertThat(books.operation("getBook").example().param("id", 8).preview().url())
                .endsWith("/books/8");
        assertThat(books.operation("search").example().preview().url()).endsWith("/books");
        assertThat(sent(books.operation("addBook").example()).text()).isEqualTo("{\"title\":\"Emma\"}");
    }

    @Tag("external")
    @Test
    void curlSendsWhatTheClientSends() throws Exception {
        byte[] everyByte = new byte[256];
        IntStream.range(0, 256).forEach(i -> everyByte[i] = (byte) i);
        Path file = Files.write(folder.resolve("-a;b,'c' $d.bin"), everyByte);
        OpenApiClient books = build(books());
        Call post = books.raw(HttpMethod.POST, "/x/{v}")
                .param("v", AWKWARD)
                .query("q[]", AWKWARD)
                .header("X-Odd", "it's \"$x\" `y` !z \\")
                .header("X-Empty", "");
        for (Call call : List.of(
                post,
                books.raw(HttpMethod.HEAD, "/x"),
                books.raw(HttpMethod.GET, "/x").body(Map.of("a", 1)),
                post.body(AWKWARD),
                post.body("a\r\n\t\u001b[0m\n"),
                post.body("é".repeat(200_000)),
                post.body(Map.of("k", AWKWARD)),
                post.body(everyByte),
                post.body(file),
                post.contentType(MediaType.MULTIPART_FORM_DATA)
                        .body(Map.of("a=\"b", AWKWARD, "bytes", everyByte, "files", List.of(file, file))))) {
            String direct = shape(sent(call));
            server.requests.clear();
            Programs.shell(call.preview().revealSecrets().curl());
            assertThat(server.requests)
                    .singleElement()
                    .extracting(PreviewTest::shape)
                    .isEqualTo(direct);
        }
    }

    private static String shape(Loopback.Request request) {
        Map<String, String> headers = new TreeMap<>(request.headers());
        headers.keySet().removeAll(List.of("user-agent", "accept-encoding", "expect"));
        return (request.line() + headers + new String(request.body(), ISO_8859_1))
                .replaceAll("[0-9a-f-]{36,38}", "BOUNDARY");
    }
}
