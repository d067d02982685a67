package dev.openapiclient.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFunctions;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;

class ConnectionsTest extends WithServer {
    @Test
    void callsShareOnePoolWhateverTheirTimeouts() {
        Call call = getBook(books());
        for (int seconds = 20; seconds < 25; seconds++) {
            sent(call.set(Setting.READ_TIMEOUT, Duration.ofSeconds(seconds))
                    .set(Setting.CONNECT_TIMEOUT, Duration.ofSeconds(seconds))
                    .set(Setting.POOL_MAX_CONNECTIONS, 1));
        }
        assertThat(server.connections).hasValue(1);
    }

    @Test
    void eachNewConnectionGetsTheConnectTimeoutOfItsCall() {
        List<Integer> timeouts = new CopyOnWriteArrayList<>();
        HttpClient netty = HttpClient.create()
                .doOnConnected(
                        connection -> timeouts.add(connection.channel().config().getConnectTimeoutMillis()));
        server.reply(Loopback.status(200, "Connection: close"));
        Call call =
                getBook(books().webClient(WebClient.builder().clientConnector(new ReactorClientHttpConnector(netty))));
        sent(call.set(Setting.CONNECT_TIMEOUT, Duration.ofSeconds(71)));
        sent(call.set(Setting.CONNECT_TIMEOUT, Duration.ofSeconds(72)));
        assertThat(timeouts).containsExactly(71_000, 72_000);
    }

    @Test
    void aConnectionIsGivenUpBeforeItsKeepAliveEndsButNotWhileItIsInUse() {
        Loopback.Reply brief = Loopback.status(200, "Keep-Alive: max=100, timeout=1");
        server.reply(brief, (request, socket) -> {
            Thread.sleep(1000);
            brief.write(request, socket);
        });
        Call add = build(books().set(Setting.POOL_MAX_IDLE_TIME, Duration.ofHours(1)))
                .operation("addBook")
                .example();
        sent(add);
        sent(add);
        Awaitility.await().until(() -> server.closed.get() == server.connections.get());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSlowReaderIsNoTimeoutButASilentServerIs(boolean fromBoot) {
        String line = "{\"title\":\"" + "x".repeat(4000) + "\"}\n";
        server.reply(Loopback.raw(
                "HTTP/1.1 200 OK\r\nContent-Type: application/x-ndjson\r\n\r\n" + line.repeat(1000),
                Loopback.silence()));
        AtomicInteger count = new AtomicInteger();
        Apps.runner("openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url() + "'}\n"
                        + (fromBoot ? "spring.http.clients" : "openapi.defaults") + ".read-timeout: 1s")
                .run(context -> assertThatThrownBy(
                                () -> context.getBean(OpenApiClient.class).operation("search").stream(Book.class)
                                        .concatMap(
                                                book -> count.incrementAndGet() == 1
                                                        ? Mono.delay(Duration.ofMillis(2500))
                                                        : Mono.empty(),
                                                0)
                                        .blockLast())
                        .isInstanceOf(CallTimeoutException.class)
                        .hasMessageContaining("'read-timeout'"));
        assertThat(count).hasValue(1000);
    }

    @Test
    void gzipIsOfferedExceptForARange() {
        assertThat(sent(getBook(books())).header("accept-encoding")).isEqualTo("gzip");
        assertThat(sent(getBook(books()).header("Range", "bytes=0-9")).header("accept-encoding"))
                .isEqualTo("identity");
    }

    @Test
    void theApplicationsFiltersReadPlainBodies() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write("plum".getBytes(UTF_8));
        }
        server.reply(Loopback.typed(200, "text/plain", packed.toByteArray(), "Content-Encoding: gzip"));
        WebClient.Builder web = WebClient.builder().filter((request, next) -> next.exchange(request)
                .flatMap(response -> response.bodyToMono(String.class))
                .map(text -> ClientResponse.create(HttpStatusCode.valueOf(200))
                        .body(text + " jam")
                        .build()));
        assertThat(getBook(books().webClient(web)).blocking().execute().text()).isEqualTo("plum jam");
    }

    @Test
    void textInACodingThatCannotBeUndoneIsAnErrorUnlessItWasAskedFor() {
        server.reply(Loopback.json(200, "cut", "Content-Encoding: br"));
        assertThatThrownBy(getBook(books()).blocking()::execute).hasMessageContaining("compressed with br");
        assertThat(getBook(books())
                        .header("Accept-Encoding", "br")
                        .blocking()
                        .execute()
                        .bytes())
                .hasSize(3);
    }

    @Test
    void aProxyThatCannotBeUsedIsRefused() {
        ClientHttpConnector netty = new ReactorClientHttpConnector();
        Stream.of(
                        WebClient.builder().exchangeFunction(ExchangeFunctions.create(netty)),
                        WebClient.builder().clientConnector(netty::connect))
                .forEach(web -> assertThatThrownBy(books().webClient(web).set(Setting.PROXY_HOST, "127.0.0.1")::build)
                        .isInstanceOf(ConfigurationException.class)
                        .hasMessageContaining("'proxy.host'"));
    }

    @Test
    void aFieldThatIsGoneIsAnError() {
        assertThatThrownBy(() -> BuilderFields.read(WebClient.builder(), "renamed", ClientHttpConnector.class))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContainingAll("'renamed'", "DefaultWebClientBuilder");
    }
}
