package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.client.ReactorResourceFactory;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFunctions;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.util.UriComponentsBuilder;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;

/** What follows a redirect, and what does not. */
class OtherOriginsTest extends WithServer {
    private final Loopback other = new Loopback();

    @AfterEach
    void closeOther() {
        other.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"headers", "hook", "wrapper", "function", "query", "defaults"})
    void nothingThatTheApplicationAddsFollows(String way) {
        HttpClient netty = HttpClient.create()
                .headers(headers -> headers.set("X-Pass", "jam").set("Cookie", "a=jam"));
        WebClient.Builder web = WebClient.builder();
        switch (way) {
            case "headers" -> web.clientConnector(new ReactorClientHttpConnector(netty));
            case "hook" ->
                web.clientConnector(new ReactorClientHttpConnector(
                        HttpClient.create().doOnRequest((request, connection) -> request.header("X-Pass", "jam"))));
            case "wrapper" ->
                web.clientConnector(
                        (method, uri, writer) -> new ReactorClientHttpConnector().connect(method, uri, request -> {
                            request.getHeaders().add("X-Pass", "jam");
                            return writer.apply(request);
                        }));
            case "function" -> web.exchangeFunction(ExchangeFunctions.create(new ReactorClientHttpConnector(netty)));
            case "query" ->
                web.filter((request, next) -> next.exchange(ClientRequest.from(request)
                        .url(UriComponentsBuilder.fromUri(request.url())
                                .queryParam("key", "jam")
                                .build(true)
                                .toUri())
                        .build()));
            default ->
                web.defaultRequest(request -> request.header("X-Pass", "jam").cookie("a", "jam"));
        }
        server.reply(Loopback.status(302, "Location: " + other.url() + "/store"));
        assertThat(sent(getBook(books().webClient(web))).toString()).contains("jam");
        assertThat(other.last().toString()).contains("/store").doesNotContain("jam");
        assertThat("http://" + other.last().header("host")).isEqualTo(other.url());
    }

    @Test
    void norDoesItFollowTheRedirectOfADocument() {
        server.reply(Loopback.status(302, "Location: " + other.url() + "/api.yaml"));
        other.reply(Loopback.text("application/yaml", "openapi: 3.1.0\npaths: {/x: {get: {}}}"));
        build(spec(server.url() + "/api.yaml")
                .webClient(WebClient.builder().defaultRequest(request -> request.header("X-Pass", "jam"))));
        assertThat(server.last().headers()).containsKey("x-pass");
        assertThat(other.last().headers()).doesNotContainKey("x-pass");
    }

    @Test
    void aConnectorThatStartsLateHasItsRedirectsTurnedOff() {
        server.reply(Loopback.status(302, "Location: " + other.url()));
        sent(getBook(books().credentials("apiKey", Credentials.token("jam"))
                .webClient(WebClient.builder()
                        .clientConnector(new ReactorClientHttpConnector(
                                new ReactorResourceFactory(), netty -> netty.followRedirect(true))))));
        assertThat(other.last().headers()).doesNotContainKey("x-books-pass");
    }

    @Test
    void oneWhoseRedirectsCannotBeTurnedOffIsStoppedAtTheEdgeOfTheOrigin() {
        ClientHttpConnector following =
                new ReactorClientHttpConnector(HttpClient.create().followRedirect(true));
        server.reply(Loopback.status(302, "Location: /near"), Loopback.status(302, "Location: " + other.url()));
        assertThatThrownBy(getBook(books().credentials("apiKey", Credentials.token("jam"))
                                .webClient(WebClient.builder().clientConnector(following::connect)))
                        .blocking()::execute)
                .hasMessageContaining("Turn its redirects off");
        assertThat(server.targets()).containsExactly("/books/7", "/near");
        assertThat(other.requests).isEmpty();
    }

    @Test
    void whatDescribesTheContentAndPreconditionsFollowA307ButNotA303() {
        Map<String, String> headers = Map.of(
                "content-encoding",
                "gzip",
                "content-md5",
                "x",
                "content-range",
                "bytes 0-2/9",
                "if-match",
                "\"1\"",
                "idempotency-key",
                "i1");
        Call upload = build(books().set(Setting.HEADERS, Map.<String, Object>copyOf(headers)))
                .operation("importCatalog")
                .body(new byte[3]);
        server.reply(Loopback.status(307, "Location: " + other.url()));
        sent(upload);
        assertThat(other.last().headers()).containsAllEntriesOf(headers).containsEntry("content-length", "3");
        server.reply(Loopback.status(303, "Location: /result"), Loopback.status(200));
        assertThat(sent(upload).headers().keySet()).doesNotContainAnyElementsOf(headers.keySet());
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 503})
    void aPostThatWasAnsweredIsNotSentAgain(int status) {
        AtomicInteger issued = new AtomicInteger();
        server.reply(Loopback.status(303, "Location: /books/7"), Loopback.status(status), Loopback.status(200));
        sent(build(books().credentials("oauth", Credentials.supplier(() -> Mono.just("t" + issued.incrementAndGet()))))
                .operation("addBook")
                .example()
                .header("Idempotency-Key", "i1"));
        assertThat(server.requests)
                .extracting(Loopback.Request::line)
                .containsExactly("POST /books", "GET /books/7", "GET /books/7");
    }

    @Test
    void aPostIsRepeatedElsewhereOnlyWithItsKey() {
        server.reply(Loopback.status(307, "Location: " + other.url()));
        other.reply(Loopback.status(504));
        Call add = build(books()).operation("addBook").example();
        sent(add);
        sent(add.header("Idempotency-Key", "i1"));
        assertThat(other.requests)
                .extracting(each -> each.header("idempotency-key"))
                .containsExactly(null, "i1", "i1", "i1");
    }

    @Test
    void aCallSaysThatItMayHaveBeenSentIfAnyAttemptWas() {
        other.reply((request, socket) -> other.close());
        assertThatThrownBy(getBook(books().baseUrl(other.url())).blocking()::execute)
                .isInstanceOfSatisfying(TransportException.class, failure -> assertThat(failure.mayHaveBeenSent())
                        .isTrue());
    }

    @ParameterizedTest
    @CsvSource({
        "/bucket//may.csv?sig=a%2Bb, /bucket//may.csv?sig=a%2Bb&k=k1",
        "/café.pdf, /caf%C3%A9.pdf?k=k1",
        "../../a[1]#top, /a%5B1%5D?k=k1",
        "?k=old&p=2, /books/7?p=2&k=k1"
    })
    void aLocationIsEscapedOnceAndASuppliedKeyFollowsAtHome(String location, String target) {
        server.reply(Loopback.status(302, "Location: " + location), Loopback.status(200));
        assertThat(sent(getBook(books().credentials("query_key", Credentials.supplier(() -> Mono.just("k1")))))
                        .target())
                .isEqualTo(target);
    }

    @Test
    void cookiesLastForOneCallOnTheirOrigin() {
        server.reply(
                Loopback.status(
                        503,
                        "Set-Cookie: a=1; Max-Age=600",
                        "Set-Cookie: b=\"2\"; Domain=127.0.0.1",
                        "Set-Cookie: c=3; Path=/elsewhere"),
                Loopback.json(
                        200,
                        "[1]",
                        "Set-Cookie: a=; Expires=Thu, 01 Jan 1970 00:00:00 GMT",
                        "Set-Cookie: =;",
                        "Link: </books?page=2>; rel=next"),
                Loopback.status(302, "Set-Cookie: b=4", "Location: /elsewhere/x"),
                Loopback.status(302, "Location: " + other.url()),
                Loopback.status(200));
        other.reply(Loopback.json(200, "[2]"));
        Call search = build(books()).operation("search");
        assertThat(search.paginate(Integer.class).collectList().block()).containsExactly(1, 2);
        sent(search);
        assertThat(server.requests)
                .extracting(each -> each.header("cookie"))
                .containsExactly(null, "a=1; b=\"2\"", "b=\"2\"", "b=4; c=3", null);
        assertThat(other.last().headers()).doesNotContainKey("cookie");
    }
}
