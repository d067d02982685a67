package dev.openapiclient.background;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.reactive.AbstractReactiveTransactionManager;
import org.springframework.transaction.reactive.GenericReactiveTransaction;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.JsonNode;

class BackgroundCallsTest extends WithServer {
    private static final Queue<Attempt> SEEN = new ConcurrentLinkedQueue<>();

    private ConfigurableApplicationContext app;
    private BackgroundCalls background;
    private OpenApiClient books;
    private Call add;
    private JdbcTemplate jdbc;

    @Configuration(proxyBeanMethods = false)
    static class Beans {
        @Bean
        EmbeddedDatabase database() {
            return new EmbeddedDatabaseBuilder()
                    .setType(EmbeddedDatabaseType.H2)
                    .generateUniqueName(true)
                    .build();
        }

        @Bean
        BackgroundHandler seen() {
            return attempt -> SEEN.add(attempt) ? Next.pass() : Next.finish();
        }

        @Bean
        BackgroundHandler move() {
            return attempt -> attempt.number() == 1
                    ? Next.retryOn("slow", Duration.ZERO)
                    : Next.giveUp("still " + attempt.response().status().value());
        }

        @Bean
        CredentialsResolver keys() {
            return (client, user) -> user.equals("ann") ? Map.of("apiKey", Credentials.token("anns-s3cret")) : Map.of();
        }
    }

    @BeforeEach
    void start() {
        SEEN.clear();
        app = Apps.start(WebApplicationType.REACTIVE, """
                openapi:
                  clients.books: {spec: 'classpath:books.yaml', base-url: '%s', credentials.apiKey.token: s3cret, headers.X-Gone: 1}
                  background: {polling-interval: 20ms, initial-delay: 1ms, max-attempts: 3, handover-timeout: 0s, queues.slow.concurrency: 2}
                """.formatted(server.url()), Beans.class);
        background = app.getBean(BackgroundCalls.class);
        books = app.getBean(OpenApiClient.class);
        add = books.operation("addBook").body(new Book(null, "Emma"));
        jdbc = new JdbcTemplate(app.getBean(DataSource.class));
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void retriesWithOneKeyAndNoRetriesOfTheClientsOwn() {
        server.reply(Loopback.reset(), Loopback.status(500), Loopback.status(201));
        String id =
                background.submit(add, Delivery.now().onStatus("all", "seen").onFailure("seen"));
        awaitEnd(id);
        assertThat(server.requests)
                .hasSize(3)
                .allMatch(each -> id.equals(each.header("Idempotency-Key"))
                        && each.text().equals("{\"title\":\"Emma\"}")
                        && each.header("X-Books-Pass").equals("s3cret"));
        assertThat(SEEN)
                .extracting(Attempt::number, each -> each.response() == null)
                .containsExactly(tuple(1, true), tuple(2, false), tuple(3, false));
        assertThat(app.getBean(MeterRegistry.class)
                        .get("openapi.client.background.attempts")
                        .tag("outcome", "retried")
                        .counter()
                        .count())
                .isEqualTo(2);
    }

    @Test
    void theStoredCallSendsWhatTheDirectOneSendsAndHoldsNoSecret(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("a.bin"), new byte[] {0, -1});
        Call raw = books.raw(HttpMethod.POST, "/x");
        for (Call call : List.of(
                books.scope("books")
                        .param("id", 7)
                        .header("X-A", List.of(1, 2))
                        .operation("getBook")
                        .removeHeader("X-Gone")
                        .query("day", LocalDate.of(2031, 2, 3)),
                books.mutate().header("X-B", "b").build().operation("search").param("q", "é&"),
                books.operation("getBook").example(),
                books.operation("addBook").body("{ \"title\": \"ready\" }"),
                raw.body(Map.of("n", new BigDecimal("0.10"))),
                raw.body("text"),
                raw.body(Json.NODES.nullNode()),
                raw.body(file),
                raw.contentType(MediaType.MULTIPART_FORM_DATA).body(Map.of("f", file)))) {
            Call keyed = call.header("Idempotency-Key", "mine");
            String direct = shape(sent(keyed));
            String id = background.submit(keyed, Delivery.after(Duration.ofHours(1)));
            assertThat(new String(
                            jdbc.queryForObject("select task_data from openapi_client_calls", byte[].class), UTF_8))
                    .startsWith("{\"format\":1,")
                    .doesNotContain("s3cret", server.url());
            server.requests.clear();
            assertThat(background.retry(id)).isTrue();
            awaitEnd(id);
            assertThat(shape(server.last())).isEqualTo(direct);
        }
    }

    @Test
    void whatCannotBeStoredIsRefusedWithTheRemedy() {
        Map<Call, String> refused = Map.of(
                add.onStatus(404, Outcome.empty()),
                "Delivery.onStatus",
                add.credentials("apiKey", Credentials.token("x")),
                "Delivery.credentialsOf",
                add.header("Authorization", "x"),
                "Delivery.credentialsOf",
                books.mutate()
                        .credentials("apiKey", Credentials.token("x"))
                        .build()
                        .operation("search"),
                "Delivery.credentialsOf",
                add.set(Setting.BASE_URL, server.url()),
                "Set that on the client",
                books.operation("importCatalog").body(Flux.just("a")),
                "Give the bytes or a file",
                add.body(Map.of()),
                "required property 'title'",
                build(books()).operation("search"),
                "not a bean");
        refused.forEach((call, remedy) -> assertThatThrownBy(() -> background.submit(call))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContainingAll("Client 'books', operation", remedy));
        assertThatThrownBy(() -> background.submit(add, Delivery.now().onQueue("other")))
                .hasMessageContaining("openapi.background.queues.other");
        assertThatThrownBy(() -> background.submit(add, Delivery.now().onStatus("4xx", "nobody")))
                .hasMessageContaining("no BackgroundHandler bean named 'nobody'");
        assertThat(background.pending(9)).isEmpty();
    }

    @Test
    void aTransactionQueuesOnlyIfItCommits() {
        Delivery later = Delivery.at(Instant.parse("2099-01-01T00:00:00Z"));
        EmbeddedDatabase other = new Beans().database();
        for (DataSource source : List.of(app.getBean(DataSource.class), other)) {
            TransactionTemplate transaction = new TransactionTemplate(new DataSourceTransactionManager(source));
            transaction.executeWithoutResult(status -> {
                background.submit(add);
                background.submitAsync(add, later).block();
                status.setRollbackOnly();
            });
            assertThat(background.pending(9)).isEmpty();
            String id = transaction.execute(status -> background.submit(add, later));
            assertThat(background.pending(9))
                    .containsExactly(new QueuedCall(
                            id,
                            QueuedCall.State.WAITING,
                            "default",
                            "books",
                            "addBook",
                            0,
                            Instant.parse("2099-01-01T00:00:00Z"),
                            null));
            assertThat(List.of(background.cancel(id), background.cancel(id))).containsExactly(true, false);
        }
        other.shutdown();
        assertThat(server.requests).isEmpty();
    }

    @Test
    void anEventLoopSubmitsWithoutBlocking() {
        awaitEnd(Mono.defer(() -> background.submitAsync(add, Delivery.now().credentialsOf("ann")))
                .subscribeOn(Schedulers.parallel())
                .block());
        assertThat(server.last().header("X-Books-Pass")).isEqualTo("anns-s3cret");
        assertThatThrownBy(Mono.fromCallable(() -> background.submit(add)).subscribeOn(Schedulers.parallel())::block)
                .hasMessageContaining("submitAsync");
    }

    @Test
    void aCallThatIsGivenUpIsKeptShownAndCanBeRetried() throws Exception {
        server.reply(Loopback.status(503));
        String id = background.submit(add);
        assertThat(awaitFailure(id))
                .returns(3, QueuedCall::attempts)
                .extracting(QueuedCall::reason)
                .asString()
                .startsWith("after 3 attempts")
                .contains("503");
        assertThat(awaitFailure(background.submit(add, Delivery.now().credentialsOf("bob")))
                        .reason())
                .contains("no CredentialsResolver has credentials");
        assertThat(server.requests).hasSize(3);
        JsonNode shown = Apps.json(Apps.url(app) + "/actuator/openapiclients").get("background");
        assertThat(shown.get("failed").asInt()).isEqualTo(2);
        assertThat(shown.toString()).contains(id).doesNotContain("s3cret", "Emma");
        assertThat(app.getBean(MeterRegistry.class)
                        .get("openapi.client.background.failed")
                        .gauge()
                        .value())
                .isEqualTo(2);
        server.reply(Loopback.status(200));
        background.retry(id);
        awaitEnd(id);
        assertThat(server.last().header("Idempotency-Key")).isEqualTo(id);
    }

    @Test
    void aHandlerMovesACallAndRetryAfterIsHonoured() {
        server.reply(
                Loopback.status(409),
                Loopback.status(409),
                Loopback.status(400),
                Loopback.status(429, "Retry-After: 7200"));
        assertThat(awaitFailure(background.submit(add, Delivery.now().onStatus("all except 2xx", "move"))))
                .returns("slow", QueuedCall::queue)
                .returns("still 409", QueuedCall::reason);
        assertThat(awaitFailure(background.submit(add)).attempts()).isOne();
        String id = background.submit(add);
        assertThat(Awaitility.await()
                        .until(() -> background.find(id).orElseThrow(), call -> call.attempts() == 1)
                        .time())
                .isAfter(Instant.now().plusSeconds(7000));
    }

    @Test
    void format1StaysReadableAndWhatIsNotIsKept() throws IOException {
        byte[] fixture = new ClassPathResource("background-format-1.json").getContentAsByteArray();
        awaitEnd(insert("old", fixture));
        assertThat(server.last())
                .returns("POST /books?n=0.10", Loopback.Request::line)
                .returns("{\"title\":\"Emma\",\"price\":12345678901234567890.50}", Loopback.Request::text);
        assertThat(server.last().headers())
                .containsAllEntriesOf(
                        Map.of("x-team", "a\nb", "idempotency-key", "key-1", "x-books-pass", "anns-s3cret"))
                .doesNotContainKey("x-gone");
        assertThat(SEEN).extracting(Attempt::number).containsExactly(3);
        awaitEnd(insert("raw", new ClassPathResource("background-format-1-raw.json").getContentAsByteArray()));
        assertThat(server.last())
                .returns("PUT /beta/a%2Fb", Loopback.Request::line)
                .returns(new byte[] {0, -1}, Loopback.Request::body);
        assertThat(awaitFailure(insert(
                                "gone",
                                new String(fixture, UTF_8)
                                        .replace("addBook", "addTome")
                                        .getBytes(UTF_8)))
                        .reason())
                .contains("no operation 'addTome'");
        assertThat(awaitFailure(insert("junk", new byte[] {-84, -19})).reason()).startsWith("its row cannot be read");
        assertThat(awaitFailure(insert("newer", "{\"format\":2}".getBytes(UTF_8)))
                        .reason())
                .contains("format 2, from a later release");
        app.getBean(JdbcCallStore.class).stop();
        background.retry("newer");
        assertThat(jdbc.queryForObject(
                        "select task_data from openapi_client_calls where task_instance = 'newer'", byte[].class))
                .asString()
                .isEqualTo("{\"format\":2}");
    }

    @Test
    void aFullQueueHoldsUpNoOtherAndShutdownWaitsForRunningCalls() throws Exception {
        CountDownLatch release = new CountDownLatch(1);
        server.reply((request, socket) -> {
            if (request.method().equals("POST")) {
                release.await();
            }
            Loopback.status(200).write(request, socket);
        });
        IntStream.range(0, 5)
                .forEach(i ->
                        background.submit(add, Delivery.now().onQueue("slow").onStatus("200", "seen")));
        Awaitility.await().until(() -> server.requests.size() == 2);
        awaitEnd(background.submit(books.operation("search")));
        assertThat(server.requests).hasSize(3);
        assertThat(background.pending(9))
                .filteredOn(call -> call.state() == QueuedCall.State.RUNNING)
                .hasSize(2)
                .noneMatch(call -> background.cancel(call.id()));
        CompletableFuture<Void> stopped = CompletableFuture.runAsync(app.getBean(JdbcCallStore.class)::stop);
        assertThatThrownBy(() -> stopped.get(300, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
        release.countDown();
        stopped.get();
        assertThat(SEEN.size() + background.pending(9).size()).isEqualTo(5);
        assertThat(background.pending(9))
                .allMatch(call -> call.state() == QueuedCall.State.WAITING && call.attempts() == 0);
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void withoutADataSourceOrATableTheErrorSaysWhatToAdd(CapturedOutput log) {
        record Sender(BackgroundCalls calls) {}
        assertThatThrownBy(() -> Apps.start(WebApplicationType.NONE, "a: 1", Sender.class))
                .hasRootCauseInstanceOf(NoSuchBeanDefinitionException.class);
        assertThat(log).contains("Add the dependencies com.github.kagkarlsson:db-scheduler");
        try (ConfigurableApplicationContext bare = Apps.start(
                WebApplicationType.NONE,
                "openapi: {clients.books.spec: 'classpath:books.yaml', background.initialize-schema: never}",
                Beans.class)) {
            assertThatThrownBy(() -> bare.getBean(BackgroundCalls.class)
                            .submit(bare.getBean(OpenApiClient.class).operation("search")))
                    .hasMessageContaining("initialize-schema");
        }
    }

    @Test
    void aReactiveTransactionQueuesOnlyIfItCommits() {
        TransactionalOperator transaction = TransactionalOperator.create(new Ledger());
        Mono<String> submit = background.submitAsync(add, Delivery.after(Duration.ofHours(1)));
        transaction
                .execute(status -> submit.doOnNext(id -> status.setRollbackOnly()))
                .blockLast();
        assertThat(background.pending(9)).isEmpty();
        assertThat(background.find(transaction.transactional(submit).block())).isPresent();
    }

    @Test
    void theApplicationsOwnSchedulerWorksBesideIt() throws Exception {
        jdbc.execute("create table scheduled_tasks as select * from openapi_client_calls");
        CountDownLatch ran = new CountDownLatch(1);
        var task = com.github.kagkarlsson.scheduler.task.helper.Tasks.oneTime("queue:default")
                .execute((instance, context) -> ran.countDown());
        var own = com.github.kagkarlsson.scheduler.Scheduler.create(app.getBean(DataSource.class), task)
                .pollingInterval(Duration.ofMillis(20))
                .build();
        own.start();
        own.schedule(task.instance("1"), Instant.now());
        awaitEnd(background.submit(add.query("projectKey", "A")));
        assertThat(ran.await(30, TimeUnit.SECONDS)).isTrue();
        own.stop();
        assertThat(server.targets()).containsExactly("/books?projectKey=A");
        assertThat(app.getBeansOfType(own.getClass())).isEmpty();
    }

    /** A reactive transaction on nothing, as one on another database is to the queue. */
    static final class Ledger extends AbstractReactiveTransactionManager {
        @Override
        protected Object doGetTransaction(TransactionSynchronizationManager manager) {
            return new Object();
        }

        @Override
        protected Mono<Void> doBegin(
                TransactionSynchronizationManager manager, Object transaction, TransactionDefinition definition) {
            return Mono.empty();
        }

        @Override
        protected Mono<Void> doCommit(TransactionSynchronizationManager manager, GenericReactiveTransaction status) {
            return Mono.empty();
        }

        @Override
        protected Mono<Void> doRollback(TransactionSynchronizationManager manager, GenericReactiveTransaction status) {
            return Mono.empty();
        }
    }

    private String insert(String id, byte[] data) {
        jdbc.update(
                "insert into openapi_client_calls (task_name, task_instance, task_data, execution_time, picked, version) values ('queue:default', ?, ?, now(), false, 1)",
                id,
                data);
        return id;
    }

    private void awaitEnd(String id) {
        Awaitility.await().pollInterval(Duration.ofMillis(10)).untilAsserted(() -> assertThat(background.find(id))
                .isEmpty());
    }

    private QueuedCall awaitFailure(String id) {
        return Awaitility.await()
                .until(() -> background.find(id).orElseThrow(), call -> call.state() == QueuedCall.State.FAILED);
    }

    private static String shape(Loopback.Request request) {
        return (request.line() + request.headers() + new String(request.body(), ISO_8859_1))
                .replaceAll("[0-9a-f-]{36,38}", "BOUNDARY");
    }
}
