package dev.openapiclient.background;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import javax.sql.DataSource;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

@Tag("external")
class CrashTest extends WithServer {
    private static final int CALLS = 5_000;

    @ParameterizedTest
    @ValueSource(strings = {Workers.POSTGRES, Workers.MARIADB})
    void everyCallArrivesThoughAWorkerIsKilledAndARepeatHasItsFirstKey(String variable) throws Exception {
        String database = Workers.database(variable);
        // Past a thousand calls the server stalls, so that both workers have calls in flight when one is killed.
        CountDownLatch killed = new CountDownLatch(1);
        AtomicInteger stalled = new AtomicInteger();
        server.reply((request, socket) -> {
            if (server.requests.size() > 1000) {
                stalled.incrementAndGet();
                killed.await();
            }
            Loopback.status(201).write(request, socket);
        });
        List<Process> workers = new ArrayList<>();
        try (ConfigurableApplicationContext app = Workers.start(database, server.url(), 0)) {
            new JdbcTemplate(app.getBean(DataSource.class)).update("delete from openapi_client_calls");
            BackgroundCalls background = app.getBean(BackgroundCalls.class);
            Call add = app.getBean(OpenApiClient.class).operation("addBook");
            TransactionTemplate transaction =
                    new TransactionTemplate(new DataSourceTransactionManager(app.getBean(DataSource.class)));
            transaction.executeWithoutResult(status -> {
                background.submit(add.body(new Book(-1L, "rolled back")));
                status.setRollbackOnly();
            });
            assertThat(background.pending(1)).isEmpty();
            Map<Long, String> keys = transaction.execute(status -> LongStream.range(0, CALLS)
                    .boxed()
                    .collect(Collectors.toMap(
                            n -> n,
                            n -> background.submit(
                                    add.body(new Book(n, "t")),
                                    Delivery.now().onQueue(n % 10 == 0 ? "other" : "default")))));
            workers.addAll(List.of(
                    Workers.spawn(database, server.url(), "256m", "1s"),
                    Workers.spawn(database, server.url(), "256m", "1s")));
            // One worker runs twelve calls at most.
            Awaitility.await().atMost(Duration.ofMinutes(2)).until(() -> stalled.get() > 12);
            assertThat(workers.get(0).destroyForcibly().waitFor())
                    .as("the exit code of SIGKILL")
                    .isEqualTo(137);
            killed.countDown();
            Awaitility.await()
                    .atMost(Duration.ofMinutes(2))
                    .until(() -> background.pending(1).isEmpty());
            assertThat(background.failed(1)).isEmpty();
            assertThat(server.requests).hasSizeGreaterThan(CALLS);
            assertThat(server.requests.stream()
                            .map(each -> Map.entry(
                                    Json.MAPPER.readTree(each.body()).get("id").longValue(),
                                    each.header("Idempotency-Key")))
                            .collect(Collectors.toSet()))
                    .isEqualTo(keys.entrySet());
        } finally {
            workers.forEach(Process::destroyForcibly);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {Workers.POSTGRES, Workers.MARIADB})
    void thirtyDueCallsOfNineMegabytesFitAWorkerOf512(String variable) throws Exception {
        String database = Workers.database(variable);
        List<Integer> sizes = new CopyOnWriteArrayList<>();
        server.reply((request, socket) -> {
            sizes.add(request.body().length);
            server.requests.clear();
            Loopback.status(204).write(request, socket);
        });
        try (ConfigurableApplicationContext app = Workers.start(database, server.url(), 0)) {
            new JdbcTemplate(app.getBean(DataSource.class)).update("delete from openapi_client_calls");
            BackgroundCalls background = app.getBean(BackgroundCalls.class);
            Call upload =
                    app.getBean(OpenApiClient.class).operation("importCatalog").body(new byte[9 << 20]);
            for (int i = 0; i < 30; i++) {
                background.submit(upload);
            }
            Process worker = Workers.spawn(database, server.url(), "512m", "30s");
            try {
                Awaitility.await()
                        .atMost(Duration.ofMinutes(4))
                        .pollInterval(Duration.ofSeconds(1))
                        .until(() -> !worker.isAlive() || background.pending(1).isEmpty());
                assertThat(worker.isAlive()).as("the worker lives").isTrue();
                assertThat(background.failed(1)).isEmpty();
                assertThat(sizes).hasSizeGreaterThanOrEqualTo(30).containsOnly(9 << 20);
            } finally {
                worker.destroyForcibly().waitFor();
            }
        }
    }
}
