package dev.openapiclient.background;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.request.Credentials;
import dev.openapiclient.testing.Loopback;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.ClassPathResource;

/** Instances of different ages share the table, and none loses what another stored. */
class QueueDeploymentsTest extends WithQueue {
    private static final String NO_HANDOVER = "openapi.background.handover-timeout=1ms";

    @Test
    void anOlderInstanceLeavesWhatItLacksToANewerOne(@TempDir Path folder) throws IOException {
        String newer = new ClassPathResource("books.yaml")
                .getContentAsString(UTF_8)
                .replace("deleteBook", "dropBook")
                .replace("name: page_size", "name: limit");
        Map<String, Object> beans = Map.of(
                "seen", (BackgroundHandler) attempt -> attempt.number() == 1 ? Next.pass() : Next.giveUp("counted"),
                "keys", (CredentialsResolver) (client, user) -> Map.of("apiKey", Credentials.token(user)));
        String[] settings = {
            "openapi.clients.books.spec="
                    + Files.writeString(folder.resolve("books.yaml"), newer).toUri(),
            "openapi.clients.cellar.spec=classpath:books.yaml",
            "openapi.clients.cellar.base-url=" + server.url() + "/cellar"
        };
        Instance submitter = start(beans, settings);
        submitter.context().stop();
        BackgroundCalls calls = submitter.calls();
        var search = submitter.client("books").operation("search");
        Map<String, String> lacking = Map.of(
                calls.submit(submitter.client("cellar").operation("search")),
                "no client 'cellar'",
                calls.submit(submitter.client("books").operation("dropBook").param("id", 1)),
                "no operation 'dropBook'",
                calls.submit(search.param("limit", 2)),
                "no parameter 'query.limit'",
                calls.submit(search.param("q", "a"), Delivery.now().onStatus("all", "seen")),
                "no handler 'seen'",
                calls.submit(search.param("q", "b"), Delivery.now().credentialsOf("ann")),
                "no CredentialsResolver");
        Instance older = start("openapi.background.max-attempts=1");
        lacking.forEach((id, what) -> assertThat(older.await(id, call -> call.reason() != null))
                .returns(0, QueuedCall::attempts)
                .extracting(QueuedCall::reason)
                .asString()
                .startsWith("left to a newer instance")
                .contains(what));
        assertThat(server.requests).isEmpty();
        submitter.context().start();
        assertThat(delivered())
                .containsExactlyInAnyOrder("/cellar/books", "/books/1", "/books?limit=2", "/books?q=a", "/books?q=b");
    }

    @Test
    void aRowOfALaterFormatIsLeftUntouchedAndThenKeptAsFailed() {
        Instance app = start();
        String row = "{\"format\":2,\"client\":7}";
        Instant before = Instant.now();
        String id = insert("newer", row);
        QueuedCall left = app.await(
                id,
                call -> call.state() == QueuedCall.State.WAITING && call.time().isAfter(before.plusMillis(700)));
        assertThat(left.reason()).contains("format 2, from a later release");
        assertThat(stored(id)).isEqualTo(row);
        app.close();
        assertThat(start(NO_HANDOVER).awaitFailure(id).reason()).contains("format 2");
    }

    @Test
    void aCallThatNoInstanceCanMakeIsGivenUpAfterTheTimeout() {
        Instance newer = start(
                IDLE,
                "openapi.clients.cellar.spec=classpath:books.yaml",
                "openapi.clients.cellar.base-url=" + server.url());
        String id = newer.calls().submit(newer.client("cellar").operation("search"));
        assertThat(start(NO_HANDOVER).awaitFailure(id).reason()).contains("no client 'cellar'");
    }

    @Test
    void membersThatALaterReleaseAddedSurviveAnAttempt() {
        server.reply(Loopback.status(400));
        Instance app = start();
        app.awaitFailure(insert("a", """
                {"format":1,"client":"books","operation":"search","arguments":{},"params":{},"headers":{},"query":{},
                 "queue":"default","attempt":1,"handlers":[],"added":[1.10]}"""));
        assertThat(stored("a")).contains("\"added\":[1.10]");
    }

    @Test
    void theCallsOfARemovedQueueAreCountedAndCanBeMoved() {
        server.reply(Loopback.status(503), Loopback.status(204));
        Instance before = start("openapi.background.queues.slow.concurrency=0");
        before.calls().submit(before.delete(1), Delivery.now().onQueue("slow"));
        String dead = before.calls().submit(before.delete(2), Delivery.now().onQueue("slow"));
        before.close();
        jdbc.update(
                "update " + CallTable.NAME
                        + " set picked = true, picked_by = 'gone', last_heartbeat = '2020-01-01 00:00:00' where task_instance = ?",
                dead);
        Instance app = start();
        SimpleMeterRegistry registry = new SimpleMeterRegistry();
        app.context().getBean("openApiBackgroundMetrics", MeterBinder.class).bindTo(registry);
        assertThat(registry.get("openapi.client.background.pending")
                        .tag("queue", "slow")
                        .gauge()
                        .value())
                .isEqualTo(2);
        assertThatThrownBy(() -> app.calls().move("slow", "slower")).hasMessageContaining("no queue 'slower'");
        assertThat(app.calls().move("slow", "default")).isEqualTo(2);
        assertThat(delivered()).hasSize(3).contains("/books/1", "/books/2");
    }

    @Test
    void aTableThatAppearsLateStartsTheWorkers() {
        Instance early = start("openapi.background.initialize-schema=never");
        assertThatThrownBy(() -> early.calls().submit(early.delete(-1))).hasMessageContaining("does not exist");
        assertThat(early.calls().pending(1)).isEmpty();
        Instance migrating = start(IDLE);
        migrating.calls().submit(migrating.delete(1));
        assertThat(delivered()).containsExactly("/books/1");
    }

    @Test
    void largeRowsOfBothLayoutsAreListedAndDeliveredWhole() {
        server.reply(Loopback.status(400), Loopback.status(400), Loopback.status(204));
        Instance idle = start(IDLE);
        String body = "{\"title\":\"" + "é".repeat(1_000_000) + "\"}";
        List<String> ids = List.of(
                insert("old", """
                        {"format":1,"client":"books","operation":"addBook","arguments":{},"params":{},"headers":{},"query":{},
                         "body":{"contentType":"application/json","json":%s},"queue":"default","attempt":1,"handlers":[]}""".formatted(body)),
                idle.calls().submit(idle.client("books").operation("addBook").body(body)));
        assertThat(idle.calls().pending(9)).extracting(QueuedCall::operation).containsExactly("addBook", "addBook");
        assertThat(idle.context().getBean(CallStore.class).list(false, 9)).allMatch(row -> row.data().length < 200);
        Instance app = start();
        ids.forEach(id -> assertThat(app.awaitFailure(id).reason()).contains("400"));
        ids.forEach(app.calls()::retry);
        assertThat(delivered()).hasSize(4);
        assertThat(server.requests).allMatch(request -> request.text().equals(body));
    }
}
