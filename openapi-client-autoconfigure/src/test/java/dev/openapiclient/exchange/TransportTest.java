package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import io.netty.handler.ssl.ClientAuth;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslManagerBundle;
import org.springframework.boot.ssl.jks.JksSslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreDetails;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.webclient.WebClientCustomizer;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.util.ClassUtils;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.Http2SslContextSpec;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.LoopResources;
import reactor.netty.tcp.SslProvider;

class TransportTest extends WithServer {
    @Test
    void mutualTlsWithHttp2AndNoWayBackToHttp(@TempDir Path folder) throws Exception {
        String store = folder.resolve("key.p12").toString();
        Programs.output(new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=test",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store,
                        "-storepass",
                        "changeit")
                .redirectErrorStream(true));
        JksSslStoreDetails details =
                JksSslStoreDetails.forLocation("file:" + store).withPassword("changeit");
        SslManagerBundle managers = SslBundle.of(new JksSslStoreBundle(details, details), SslBundleKey.of("changeit"))
                .getManagers();
        SslProvider.GenericSslContextSpec<?> tls = Http2SslContextSpec.forServer(managers.getKeyManagerFactory())
                .configure(ssl ->
                        ssl.trustManager(managers.getTrustManagerFactory()).clientAuth(ClientAuth.REQUIRE));
        // Loops of its own, because closing the context stops the global ones.
        LoopResources loops = LoopResources.create("tls", 1, true);
        DisposableServer secure = HttpServer.create()
                .runOn(loops)
                .host("127.0.0.1")
                .protocol(HttpProtocol.H2, HttpProtocol.HTTP11)
                .secure(ssl -> ssl.sslContext(tls))
                .handle((request, response) -> request.uri().equals("/books")
                        ? response.sendString(Mono.just(request.protocol()))
                        : response.sendRedirect(server.url()))
                .bindNow();
        try {
            Apps.runner("""
                    spring.ssl.bundle.jks.mine: {keystore: &store {location: 'file:%s', password: changeit}, truststore: *store}
                    openapi.clients.books: {spec: 'classpath:books.yaml', base-url: 'https://127.0.0.1:%d', ssl.bundle: mine, http2: true}
                    """.formatted(store, secure.port())).run(context -> {
                OpenApiClient books = context.getBean(OpenApiClient.class);
                assertThat(books.operation("search").blocking().retrieve(String.class))
                        .isEqualTo("HTTP/2.0");
                assertThat(books.operation("search")
                                .set(Setting.HTTP2, false)
                                .blocking()
                                .retrieve(String.class))
                        .isEqualTo("HTTP/1.1");
                assertThatThrownBy(books.operation("getBook").example().blocking()::execute)
                        .hasMessageContaining("from https to http");
            });
            assertThatThrownBy(getBook(books().baseUrl("https://127.0.0.1:" + secure.port()))
                            .blocking()::execute)
                    .isInstanceOf(TransportException.class)
                    .hasMessageContaining("cannot connect");
            assertThat(server.requests).isEmpty();
        } finally {
            secure.disposeNow();
            loops.dispose();
        }
    }

    @Test
    void goesThroughAProxy() throws IOException {
        String target = "127.0.0.1:" + Programs.freePort();
        server.reply(Loopback.status(200), Loopback.json(200, "{}"));
        sent(getBook(books().baseUrl("http://" + target)
                .set(Setting.PROXY_HOST, "127.0.0.1")
                .set(Setting.PROXY_PORT, URI.create(server.url()).getPort())
                .set(Setting.PROXY_USERNAME, "u")
                .set(Setting.PROXY_PASSWORD, "p")));
        assertThat(server.requests)
                .extracting(Loopback.Request::line, each -> each.header("proxy-authorization"))
                .containsExactly(tuple("CONNECT " + target, "Basic dTpw"), tuple("GET /books/7", null));
    }

    @Test
    void thePoolIsBoundedSharedByCopiesAndEvictsIdleConnections() {
        OpenApiClient books = build(
                books().set(Setting.POOL_MAX_CONNECTIONS, 2).set(Setting.POOL_MAX_IDLE_TIME, Duration.ofSeconds(1)));
        assertThat(Flux.range(0, 300)
                        .flatMap(
                                i -> books.mutate()
                                        .header("X-User", i)
                                        .build()
                                        .operation("search")
                                        .execute(),
                                300)
                        .count()
                        .block())
                .isEqualTo(300);
        assertThat(server.connections.get() - server.closed.get()).isLessThanOrEqualTo(2);
        Awaitility.await().until(() -> server.closed.get() == server.connections.get());
    }

    @Test
    void startsFromBootsSettingsDoesNotLetBootRedirectAndClosesWithTheContext() {
        AtomicReference<Call> kept = new AtomicReference<>();
        try (Loopback other = new Loopback()) {
            runner("spring.http.clients.read-timeout: 500ms").run(context -> {
                kept.set(context.getBean(OpenApiClient.class)
                        .operation("addBook")
                        .example());
                server.reply(Loopback.silence(), Loopback.status(307, "Location: " + other.url()));
                assertThatThrownBy(kept.get().blocking()::execute).hasMessageContaining("'read-timeout'");
                sent(kept.get()
                        .set(Setting.READ_TIMEOUT, Duration.ofSeconds(20))
                        .credentials("apiKey", Credentials.token("s3cret")));
                assertThat(other.last().headers()).doesNotContainKey("x-books-pass");
            });
            Awaitility.await().until(() -> server.closed.get() == server.connections.get() && other.closed.get() == 1);
            assertThatThrownBy(kept.get().blocking()::execute).hasMessageContaining("closed");
        }
    }

    @Test
    void theUsersConnectorOrBuilderIsHonoured() {
        ClientHttpConnector marked =
                new ReactorClientHttpConnector(HttpClient.create().headers(headers -> headers.set("X-Via", "mine")));
        ExchangeFilterFunction balancer = (request, next) -> next.exchange(ClientRequest.from(request)
                .url(URI.create(server.url() + request.url().getPath()))
                .header("X-Via", "mine")
                .build());
        Stream.of(
                        runner("").withBean(ClientHttpConnector.class, () -> marked),
                        runner("")
                                .withBean(WebClientCustomizer.class, () -> builder -> builder.clientConnector(marked)),
                        runner("")
                                .withPropertyValues(
                                        "openapi.clients.books.base-url=http://127.0.0.1:9",
                                        "openapi.clients.books.web-client=balanced")
                                .withBean("plain", WebClient.Builder.class, WebClient::builder)
                                .withBean("balanced", WebClient.Builder.class, () -> WebClient.builder()
                                        .filter(balancer)))
                .forEach(runner -> runner.run(context -> assertThat(
                                sent(context.getBean(OpenApiClient.class).operation("search"))
                                        .header("X-Via"))
                        .isEqualTo("mine")));
    }

    @Test
    void theFieldsThatAreReadByReflectionExist() {
        BuilderFields.READ.forEach((type, fields) ->
                assertThat(ClassUtils.resolveClassName(type, null)).hasDeclaredFields(fields.toArray(String[]::new)));
    }

    private ApplicationContextRunner runner(String more) {
        return Apps.runner(
                "openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url() + "'}\n" + more);
    }

    @Test
    void aConnectionThatIsNotAcceptedInTimeIsKnownNotToHaveCarriedTheRequest() throws IOException {
        List<Socket> waiting = new ArrayList<>();
        try (ServerSocket deaf = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            // Once the backlog is full, the system leaves further attempts unanswered.
            Throwable full = catchThrowable(() -> {
                while (waiting.size() < 300) {
                    waiting.add(new Socket());
                    waiting.get(waiting.size() - 1).connect(deaf.getLocalSocketAddress(), 200);
                }
            });
            Assumptions.assumeTrue(full instanceof SocketTimeoutException, "this system refuses them at once");
            assertThatThrownBy(getBook(books().baseUrl("http://127.0.0.1:" + deaf.getLocalPort())
                                    .set(Setting.CONNECT_TIMEOUT, Duration.ofMillis(50)))
                            .blocking()::execute)
                    .hasMessageContainingAll("books", "getBook", "'connect-timeout'")
                    .isInstanceOfSatisfying(CallTimeoutException.class, late -> assertThat(late.mayHaveBeenSent())
                            .isFalse());
        } finally {
            for (Socket socket : waiting) {
                socket.close();
            }
        }
    }

    @Test
    void theStatusHandlersOfTheApplicationsBuilderSeeNoFailure() {
        server.reply(Loopback.status(404));
        WebClient.Builder web = WebClient.builder()
                .defaultStatusHandler(HttpStatusCode::isError, response -> Mono.just(new IllegalStateException()));
        assertThatThrownBy(() -> getBook(books().webClient(web)).blocking().retrieve(Book.class))
                .isInstanceOf(HttpStatusException.NotFound.class);
    }

    @Test
    void theBuildersCodecsAreMadeOnlyForAFilterOrStatusHandlerThatMayReadABody() {
        server.reply(Loopback.json(200, "{\"id\":7,\"title\":\"Emma\"}"));
        List<String> seen = new CopyOnWriteArrayList<>();
        WebClient.Builder plain = WebClient.builder().codecs(codecs -> seen.add("codecs"));
        assertThat(getBook(books().webClient(plain))
                        .blocking()
                        .retrieve(Book.class)
                        .title())
                .isEqualTo("Emma");
        assertThat(seen).isEmpty();

        Function<ClientResponse, Mono<IllegalStateException>> refuse = response ->
                response.bodyToMono(Book.class).map(book -> new IllegalStateException("Not " + book.title()));
        for (WebClient.Builder web : List.of(
                plain.clone().defaultStatusHandler(HttpStatusCode::is2xxSuccessful, refuse::apply),
                plain.clone()
                        .filter((request, next) ->
                                next.exchange(request).flatMap(refuse).flatMap(Mono::error)))) {
            assertThatThrownBy(() -> getBook(books().webClient(web)).blocking().retrieve(Book.class))
                    .hasStackTraceContaining("Not Emma");
        }
        assertThat(seen).isNotEmpty();
    }
}
