package dev.openapiclient.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.ResponseTooLargeException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Guards;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.reactor.circuitbreaker.operator.CircuitBreakerOperator;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Each fault, its outcome, and the number of requests that the server saw. */
class FaultsTest extends WithServer {
    private static final String HEAD = "HTTP/1.1 200 OK\r\nContent-Type: application/json\r\n";
    private static final Loopback.Reply BOOK = Loopback.json(200, "{\"title\":\"Emma\"}");

    private final List<Duration> waits = new CopyOnWriteArrayList<>();
    private final OpenApiClient books =
            build(noting(waits, books().set(Setting.RETRY_INITIAL_DELAY, Duration.ofMillis(500))));
    private final Call get = books.operation("getBook").param("id", 7);
    private final Call post = books.operation("addBook").body(new Book(null, "Emma"));

    @AfterAll
    static void nothingLeaked() {
        Guards.lookForLeaks();
        assertThat(Guards.drain()).isEmpty();
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of(Named.of("reset before the body", Loopback.reset()), TransportException.class, 3),
                Arguments.of(
                        Named.of(
                                "reset during the body",
                                Loopback.raw(HEAD + "Content-Length: 99\r\n\r\n{", Loopback.reset())),
                        TransportException.class,
                        3),
                Arguments.of(
                        Named.of(
                                "truncated body",
                                Loopback.raw(HEAD + "Content-Length: 99\r\n\r\n{}", Loopback.hangUp())),
                        TransportException.class,
                        3),
                Arguments.of(
                        Named.of(
                                "truncated chunks",
                                Loopback.raw(
                                        HEAD + "Transfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n", Loopback.hangUp())),
                        TransportException.class,
                        3),
                Arguments.of(
                        Named.of("not HTTP", Loopback.raw("SSH-2.0\r\n\r\n", Loopback.hangUp())),
                        TransportException.class,
                        3),
                Arguments.of(
                        Named.of("endless body", Loopback.endless("application/json", " ".repeat(1 << 16), 0)),
                        ResponseTooLargeException.class,
                        1),
                Arguments.of(
                        Named.of(
                                "huge declared length",
                                Loopback.raw(HEAD + "Content-Length: 99999999999\r\n\r\n", Loopback.silence())),
                        ResponseTooLargeException.class,
                        1),
                Arguments.of(Named.of("malformed JSON", Loopback.json(200, "{\"title\":")), DecodingException.class, 1),
                Arguments.of(
                        Named.of("HTML error page", Loopback.typed(502, "text/html", "<html>".getBytes(UTF_8))),
                        HttpStatusException.ServerError.class,
                        3),
                Arguments.of(Named.of("500", Loopback.status(500)), HttpStatusException.ServerError.class, 1));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aGetIsRepeatedWhereThatMayHelpAndAPostNever(Loopback.Reply fault, Class<?> outcome, int gets) {
        server.reply(fault);
        assertThat(failure(get)).isInstanceOf(outcome).hasMessageStartingWith("Client 'books', operation 'getBook': ");
        assertThat(server.requests).hasSize(gets);
        server.reply(fault);
        assertThat(failure(post)).isInstanceOf(outcome);
        assertThat(server.requests).hasSize(1);
        server.reply(BOOK);
        assertThat(get.blocking().retrieve(Book.class).title()).isEqualTo("Emma");
    }

    @Test
    void aRefusedConnectionIsTriedAgainEvenForAPost() throws IOException {
        Call refused = post.set(Setting.BASE_URL, "http://127.0.0.1:" + Programs.freePort())
                .credentials("query_key", Credentials.token("s3cret"))
                .set(Setting.MAX_RETRIES, 6)
                .timeout(Duration.ofMinutes(5));
        TransportException failure = (TransportException) failure(refused);
        assertThat(failure.mayHaveBeenSent()).isFalse();
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString())
                .contains("cannot connect to http://127.0.0.1")
                .doesNotContain("s3cret");
        assertThat(waits)
                .zipSatisfy(List.of(500, 1000, 2000, 4000, 8000, 8000), (wait, most) -> assertThat(wait.toMillis())
                        .isBetween(most * 3L / 4, (long) most));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterimResponseIsNotTheAnswer(boolean offerHttp2) {
        server.reply(Loopback.raw(
                "HTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 103 Early Hints\r\n\r\n",
                Loopback.by(request -> Loopback.json(200, "{\"title\":\"" + request.target() + "\"}"))));
        assertThat(Flux.range(1, 3)
                        .concatMap(id -> get.set(Setting.HTTP2, offerHttp2)
                                .param("id", id)
                                .retrieve(Book.class))
                        .map(Book::title)
                        .collectList()
                        .block())
                .containsExactly("/books/1", "/books/2", "/books/3");
        assertThat(server.requests).hasSize(3);
    }

    @Test
    void aStalePooledConnectionCostsOneMoreRequest() {
        server.reply(BOOK, Loopback.hangUp(), BOOK);
        assertThat(get.retrieve(Book.class).repeat(1).collectList().block()).hasSize(2);
        assertThat(server.requests).hasSize(3);
    }

    @Test
    void aTrickleMeetsTheDeadlineAndSilenceTheReadTimeout() {
        server.reply(Loopback.endless("application/json", " ", 10));
        assertThat(failure(get.timeout(Duration.ofSeconds(1))))
                .isInstanceOf(CallTimeoutException.class)
                .hasMessageContaining("'timeout'");
        assertThat(server.requests).hasSize(1);
        Awaitility.await().untilAtomic(server.closed, org.hamcrest.Matchers.is(1));
        server.reply(Loopback.silence());
        assertThat(failure(post.set(Setting.READ_TIMEOUT, Duration.ofMillis(200))))
                .isInstanceOf(CallTimeoutException.class)
                .hasMessageContaining("'read-timeout'");
    }

    @Test
    void cancellationClosesTheConnectionAndRepeatsNothing() {
        for (Loopback.Reply stall : List.of(Loopback.silence(), Loopback.endless("application/json", " ", 1))) {
            server.reply(stall);
            Disposable call = get.execute().subscribe();
            Awaitility.await().until(() -> server.requests.size() == 1);
            call.dispose();
            Awaitility.await().until(() -> server.closed.get() == server.connections.get());
            assertThat(server.requests).hasSize(1);
        }
    }

    @Test
    void retryAfterIsHonouredUnlessItPassesTheDeadline() {
        String date = DateTimeFormatter.RFC_1123_DATE_TIME.format(
                ZonedDateTime.now(ZoneOffset.UTC).plusHours(1));
        server.reply(Loopback.status(429, "Retry-After: 20"), Loopback.status(503, "Retry-After: " + date), BOOK);
        assertThat(get.timeout(Duration.ofHours(2)).blocking().retrieve(Book.class))
                .isNotNull();
        assertThat(waits.get(0)).hasSeconds(20);
        assertThat(waits.get(1)).isBetween(Duration.ofMinutes(55), Duration.ofHours(1));
        server.reply(Loopback.status(429, "Retry-After: 31"), BOOK);
        assertThat(failure(get)).isInstanceOf(HttpStatusException.TooManyRequests.class);
        assertThat(server.requests).hasSize(1);
    }

    @Test
    void anIdempotencyKeyMakesAPostRepeatableAndStaysTheSame() {
        Call keyed = post.set(Setting.IDEMPOTENCY_GENERATE, true);
        server.reply(Loopback.reset(), Loopback.status(503), BOOK);
        keyed.execute().repeat(1).blockLast();
        assertThat(server.requests).hasSize(4).allMatch(each -> each.text().equals("{\"title\":\"Emma\"}"));
        assertThat(server.requests.stream()
                        .collect(Collectors.groupingBy(
                                each -> UUID.fromString(each.header("Idempotency-Key")), Collectors.counting()))
                        .values())
                .containsExactlyInAnyOrder(3L, 1L);
        assertThat(sent(keyed.header("idempotency-key", "mine")).header("Idempotency-Key"))
                .isEqualTo("mine");
    }

    @Test
    void aFileIsSentAgainAndAStreamNever(@TempDir Path folder) throws IOException {
        Call put = books.operation("importCatalog");
        server.reply(Loopback.status(503));
        sent(put.body(Files.writeString(folder.resolve("a"), "abc")));
        assertThat(server.requests).extracting(Loopback.Request::text).containsExactly("abc", "abc", "abc");
        server.reply(Loopback.status(503));
        sent(put.body(Flux.just("abc")));
        assertThat(server.requests).hasSize(1);
        server.reply(BOOK);
        assertThat(failure(put.body(Flux.just("abc").concatWith(Mono.error(new IOException("disk"))))))
                .hasMessageContaining("body could not be read");
        assertThat(server.requests).isEmpty();
    }

    @Test
    void aBreakerPlugsInAsAnInterceptor() {
        CircuitBreakerConfig config = CircuitBreakerConfig.custom()
                .slidingWindowSize(2)
                .recordResult(result -> ((ApiResponse) result).status().is5xxServerError())
                .build();
        CircuitBreaker breaker = CircuitBreaker.of("books", config);
        Interceptor guard =
                (request, next) -> next.exchange(request).transformDeferred(CircuitBreakerOperator.of(breaker));
        server.reply(Loopback.status(500));
        assertThat(Stream.generate(() -> failure(get.interceptor(guard))).limit(3))
                .hasExactlyElementsOfTypes(
                        HttpStatusException.ServerError.class,
                        HttpStatusException.ServerError.class,
                        CallNotPermittedException.class);
        assertThat(server.requests).hasSize(2);
    }

    private static Throwable failure(Call call) {
        return catchThrowable(() -> call.blocking().retrieve(Book.class));
    }

    private static OpenApiClient.Builder noting(List<Duration> waits, OpenApiClient.Builder builder) {
        builder.blueprint().changeHooks(hooks -> hooks.withSleep(wait -> Mono.fromRunnable(() -> waits.add(wait))));
        return builder;
    }
}
