package dev.openapiclient.background;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import reactor.core.publisher.Mono;

/** What a row holds: all that a direct call would send, and no secret. */
class StoredValuesTest extends WithQueue {
    private static final String DOCUMENT = """
            openapi: 3.1.0
            components:
              securitySchemes:
                service: {type: apiKey, in: header, name: X-Service-Key}
                user: {type: http, scheme: bearer}
                other: {type: apiKey, in: query, name: k}
              schemas:
                Jar:
                  type: object
                  properties:
                    net_grams: {type: number}
                    sealed_at: {type: integer, format: unix-time}
                    seal: {type: string, format: byte}
            paths:
              /jars:
                post:
                  operationId: addJar
                  security: [{service: []}, {user: []}]
                  requestBody:
                    content:
                      application/json: {schema: {$ref: '#/components/schemas/Jar'}}
                      application/xml: {schema: {$ref: '#/components/schemas/Jar'}}
                      application/x-www-form-urlencoded: {schema: {$ref: '#/components/schemas/Jar'}}
                      multipart/form-data: {schema: {$ref: '#/components/schemas/Jar'}}
                      text/plain: {schema: {type: string, format: byte}}
                      application/json-patch+json: {schema: {type: array}}
                      application/merge-patch+json: {schema: {$ref: '#/components/schemas/Jar'}}
                      application/octet-stream: {}
              /feeds/{token}:
                get:
                  operationId: feed
                  parameters:
                    - {name: token, in: path, required: true, schema: {type: string}}
                    - {name: pin, in: query, schema: {type: string, format: password}}
                    - {name: filter, in: query, style: deepObject, schema: {type: object}}
                    - {name: more, in: query, schema: {type: object}}
                    - {name: since, in: query, schema: {type: string, format: date-time}}
                    - {name: days, in: query, explode: false, schema: {type: array, items: {type: string, format: date}}}
                    - {name: wait, in: query, schema: {type: string, format: duration}}
                    - {name: seal, in: query, schema: {type: string, format: byte}}
                    - {name: amount, in: query, schema: {type: number}}
                    - {name: jar, in: query, content: {application/json: {schema: {$ref: '#/components/schemas/Jar'}}}}
                    - {name: X-Amount, in: header, schema: {type: number}}
                    - {name: theme, in: cookie, schema: {type: string}}
            """;
    private static final String SECRET = "quince42";

    @TempDir
    Path folder;

    private Instance app;
    private OpenApiClient pantry;
    private Call feed;

    record Jar(BigDecimal net_grams, Instant sealed_at, byte[] seal) {}

    @Test
    void aQueuedCallSendsTheBytesOfADirectOne() throws IOException {
        open(Map.of());
        Jar jar = new Jar(new BigDecimal("1E+3"), Instant.parse("2031-02-03T04:05:06Z"), new byte[] {-5, -1});
        Call add = pantry.operation("addJar");
        for (Call call : List.of(
                add.body(jar),
                add.body(Map.of("net_grams", 1e21, "x", List.of(-0.0, 0.1f))),
                add.body(" {\"net_grams\" : 1.50e1}\n"),
                add.body(Files.writeString(folder.resolve("a.json"), "{\"net_grams\":\"many\"}")),
                add.body(Files.writeString(folder.resolve("b.json"), "not JSON")),
                add.body(Files.writeString(folder.resolve("empty.json"), "")),
                add.contentType(MediaType.APPLICATION_XML).body(jar),
                add.contentType(MediaType.valueOf("application/json-patch+json"))
                        .body(List.of(Map.of("op", "remove", "path", "/seal"))),
                add.contentType(MediaType.valueOf("application/merge-patch+json"))
                        .body(Map.of("seal", Json.NODES.nullNode())),
                add.contentType(MediaType.IMAGE_PNG).body(new byte[] {1}),
                add.contentType(MediaType.APPLICATION_FORM_URLENCODED).body(jar),
                add.contentType(MediaType.MULTIPART_FORM_DATA).body(jar),
                add.contentType(MediaType.TEXT_PLAIN).body(new byte[] {0, -1}),
                feed.param("since", Instant.parse("2031-02-03T04:05:06.100Z"))
                        .param("days", List.of(LocalDate.of(2031, 2, 3), LocalDate.of(2031, 2, 4)))
                        .param("wait", Duration.ofSeconds(90))
                        .param("seal", new byte[] {-5, -1})
                        .param("jar", jar),
                feed.param("amount", 1e21).param("X-Amount", 1e-7).query("n", 100.0),
                feed.param("amount", new BigDecimal("1E+3")).param("X-Amount", 0.1f),
                feed.param("amount", -0.0).param("filter", Map.of("a", List.of(1.0, 1e10))),
                feed.param("jar", Map.of("net_grams", 1e21)).header("X-Amount", "1.0e3"))) {
            Call keyed = call.header("Idempotency-Key", "mine");
            String direct = shape(sent(keyed));
            server.requests.clear();
            app.calls().submit(keyed);
            until(() -> app.calls().pending(1).isEmpty());
            assertThat(app.calls().failed(1)).isEmpty();
            assertThat(shape(server.last())).isEqualTo(direct);
        }
    }

    @Test
    void aHandlerSeesTheBodysData() throws IOException {
        List<Object> seen = new CopyOnWriteArrayList<>();
        open(Map.of("look", (BackgroundHandler) attempt -> {
            seen.add(attempt.response().request().body().getInt("net_grams"));
            return Next.pass();
        }));
        for (String type : List.of(
                "application/json", "application/xml", "application/x-www-form-urlencoded", "multipart/form-data")) {
            Call add = pantry.operation("addJar").contentType(MediaType.valueOf(type));
            app.calls().submit(add.body(Map.of("net_grams", 7)), Delivery.now().onStatus("all", "look"));
        }
        assertThat(delivered()).hasSize(4);
        assertThat(seen).containsExactly(7, 7, 7, 7);
    }

    @Test
    void aRuleThatAcceptedTheCallIsNotAskedAgain() {
        AtomicBoolean open = new AtomicBoolean(true);
        OpenApiClient shop = build(books().name("shop").rule(rule -> {
            if (!open.get()) {
                rule.reject("the shop is closed");
            }
        }));
        app = start(Map.of("shop", shop));
        String id = app.calls().submit(shop.operation("search"), LATER);
        open.set(false);
        assertThatThrownBy(() -> app.calls().submit(shop.operation("search"))).hasMessageContaining("closed");
        app.calls().retry(id);
        assertThat(delivered()).containsExactly("/books");
    }

    @Test
    void whatAPreviewMasksIsRefused() throws IOException {
        open(Map.of(), "openapi.clients.pantry.credentials.service.token=" + SECRET + "-of-the-client");
        List<Call> calls = new ArrayList<>(List.of(
                feed.param("pin", SECRET),
                feed.query("pin", SECRET),
                feed.param("theme", SECRET),
                feed.query("note", SECRET + "-of-the-client"),
                feed.param("filter", Map.of("note", List.of(SECRET + "-of-the-client"))),
                pantry.raw(HttpMethod.GET, "/bot/" + SECRET + "-of-the-client/send"),
                feed.param("filter", Map.of("password", SECRET)),
                feed.param("more", Map.of("key", SECRET)),
                feed.header("Cookie", "a=" + SECRET),
                feed.header("Referer", "https://app.example/?token=" + SECRET),
                pantry.mutate().param("pin", SECRET).build().operation("feed").param("token", "t"),
                pantry.raw(HttpMethod.GET, "/x?a=1&access_token=" + SECRET),
                pantry.raw(HttpMethod.GET, "/x?k=" + SECRET),
                pantry.raw(HttpMethod.GET, "/x/{token}").param("token", SECRET)));
        List.of("key", "subscription-key", "k", "X-Amz-Signature").forEach(name -> calls.add(feed.query(name, SECRET)));
        for (Call call : calls) {
            assertThat(call.preview().curl()).doesNotContain(SECRET);
            assertThatThrownBy(() -> app.calls().submit(call, LATER))
                    .as(call.preview().curl())
                    .isInstanceOf(InvalidRequestException.class)
                    .hasMessageContainingAll("secrets are not stored", "Delivery.credentialsOf")
                    .hasMessageNotContaining(SECRET);
        }
        assertThat(rows()).isZero();
    }

    @Test
    void aNameThatOnlyLooksSecretCanBeDeclaredPlain() throws IOException {
        open(Map.of(), "openapi.background.plain-names=theme, accountKey");
        app.calls().submit(feed.param("theme", "dark").query("accountKey", 7));
        assertThat(delivered()).containsExactly("/feeds/t?accountKey=7");
        assertThat(server.last().header("Cookie")).isEqualTo("theme=dark");
    }

    @Test
    void aCallGoesOutAsItsUserOrNotAtAll() throws IOException {
        Map<String, Object> beans = new HashMap<>();
        beans.put("keys", (CredentialsResolver) (client, scheme) -> Map.of(scheme, Credentials.token(SECRET)));
        open(beans, "openapi.clients.pantry.credentials.service.token=service-key");
        app.calls().submit(pantry.operation("addJar"), Delivery.now().credentialsOf("user"));
        assertThat(delivered()).hasSize(1);
        assertThat(server.last().headers())
                .containsEntry("authorization", "Bearer " + SECRET)
                .doesNotContainKey("x-service-key");
        assertThat(app.awaitFailure(app.calls()
                                .submit(
                                        pantry.operation("addJar"),
                                        Delivery.now().credentialsOf("other")))
                        .reason())
                .contains("meet none of the operation's security requirements");
        assertThat(server.requests).hasSize(1);
    }

    @Test
    void aStoredReasonHoldsNoSecretThatTheServerOrAHandlerRepeats() throws IOException {
        server.reply(Loopback.json(401, "{\"message\":\"the key " + SECRET + " is wrong\"}"));
        BackgroundHandler quote = attempt -> Next.giveUp(attempt.response().text() + "!".repeat(9000));
        CredentialsResolver keys = (client, user) -> Map.of("user", Credentials.supplier(() -> Mono.just(SECRET)));
        open(Map.of("quote", quote, "keys", keys), "openapi.clients.pantry.credentials.service.token=" + SECRET);
        for (Delivery delivery : List.of(Delivery.now(), Delivery.now().credentialsOf("ann"))) {
            for (Delivery each : List.of(delivery, delivery.onStatus("401", "quote"))) {
                String id = app.calls().submit(pantry.operation("addJar"), each);
                assertThat(app.awaitFailure(id).reason()).hasSizeBetween(10, 2001);
                assertThat(stored(id)).doesNotContain(SECRET);
            }
        }
    }

    @Test
    void aCallThatNeedsTheSignedInUserIsRefused() {
        OpenApiClient shop = build(books().name("shop").credentials("oauth", Credentials.relay()));
        app = start(Map.of("shop", shop));
        assertThatThrownBy(() -> app.calls().submit(shop.operation("search")))
                .hasMessageContainingAll("signed-in user", "Delivery.credentialsOf");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void anH2FileThatDelaysItsWritesIsWarnedOf(CapturedOutput log) {
        start();
        url = "jdbc:h2:file:" + folder.resolve("safe") + ";WRITE_DELAY=0";
        start();
        assertThat(log).doesNotContain("WRITE_DELAY=0 to");
        url = "jdbc:h2:file:" + folder.resolve("unsafe");
        start();
        assertThat(log).contains("Add ;WRITE_DELAY=0 to");
    }

    private void open(Map<String, Object> beans, String... more) throws IOException {
        List<String> properties = new ArrayList<>(List.of(more));
        properties.add("openapi.clients.pantry.spec="
                + Files.writeString(folder.resolve("api.yaml"), DOCUMENT).toUri());
        properties.add("openapi.clients.pantry.base-url=" + server.url());
        app = start(beans, properties.toArray(String[]::new));
        pantry = app.client("pantry");
        feed = pantry.operation("feed").param("token", "t");
    }

    private static String shape(Loopback.Request request) {
        return (request.line() + request.headers() + new String(request.body(), ISO_8859_1))
                .replaceAll("[0-9a-f-]{36,38}", "BOUNDARY");
    }
}
