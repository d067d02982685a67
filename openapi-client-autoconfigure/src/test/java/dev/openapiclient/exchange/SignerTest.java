package dev.openapiclient.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Signer;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicInteger;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.util.UriComponentsBuilder;
import reactor.core.publisher.Mono;

class SignerTest extends WithServer {
    private final AtomicInteger signed = new AtomicInteger();
    private final Signer signer = (request, body) -> {
        ApiRequest counted = request.withQuery("n", "n " + signed.incrementAndGet());
        URI uri = counted.uri();
        return counted.withHeader(
                "X-Signature",
                hmac(
                        counted.method() + " " + uri.getRawPath() + "?" + uri.getRawQuery(),
                        counted.headers().getFirst("X-Filter"),
                        body));
    };

    @Test
    void eachAttemptAndHopIsSignedAsItArrives() {
        WebClient.Builder web = WebClient.builder()
                .filter((request, next) -> next.exchange(ClientRequest.create(
                                request.method(),
                                UriComponentsBuilder.fromUri(request.url())
                                        .queryParam("late", 1)
                                        .build(true)
                                        .toUri())
                        .headers(headers -> headers.addAll(request.headers()))
                        .header("X-Filter", "f")
                        .body(request.body())
                        .build()));
        try (Loopback other = new Loopback()) {
            server.reply(
                    Loopback.status(503),
                    Loopback.status(307, "Location: /moved"),
                    Loopback.status(303, "Location: " + other.url()));
            sent(build(books().webClient(web)
                            .credentials("hmac", Credentials.signer(signer))
                            .credentials("query_key", Credentials.supplier(() -> Mono.just("k1"))))
                    .operation("addBook")
                    .header("Idempotency-Key", "i1")
                    .body(new Book(null, "Émile")));
            assertThat(server.targets())
                    .containsExactly(
                            "/books?k=k1&late=1&n=n%201", "/books?k=k1&late=1&n=n%202", "/moved?k=k1&late=1&n=n%203");
            assertThat(server.requests).allSatisfy(SignerTest::verify);
            assertThat(other.last().headers()).doesNotContainKey("x-signature");
        }
    }

    @Test
    void aStreamIsSignedWholeByABeanThatYamlNames() {
        Apps.runner("openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url()
                        + "', credentials.apiKey.signer: hmac}")
                .withBean("hmac", Signer.class, () -> signer)
                .run(context -> verify(sent(context.getBean(OpenApiClient.class)
                        .operation("importCatalog")
                        .body(new ByteArrayInputStream(new byte[100_000])))));
        assertThat(server.last().header("content-length")).isEqualTo("100000");
    }

    @Test
    void aSignerThatFailsSendsNothing() {
        assertThatThrownBy(getBook(books().credentials("hmac", Credentials.signer((request, body) -> {
                            throw new IllegalStateException("no key");
                        })))
                        .blocking()::execute)
                .hasMessageContainingAll("getBook", "the signer for 'hmac' failed")
                .hasRootCauseMessage("no key");
        assertThat(server.requests).isEmpty();
    }

    private static void verify(Loopback.Request request) {
        assertThat(request.body()).isNotEmpty();
        assertThat(request.header("x-signature"))
                .isEqualTo(hmac(request.line(), request.header("x-filter"), request.body()));
    }

    private static String hmac(String line, String header, byte[] body) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(new byte[] {1, 2, 3}, "HmacSHA256"));
            mac.update((line + "\n" + header + "\n").getBytes(UTF_8));
            return HexFormat.of().formatHex(mac.doFinal(body));
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException(absent);
        }
    }
}
