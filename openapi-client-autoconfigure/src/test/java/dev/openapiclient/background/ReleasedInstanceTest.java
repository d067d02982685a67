package dev.openapiclient.background;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.testing.Loopback;
import java.io.BufferedReader;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;

/** The released version, which .ci/released builds, beside this one, on the table that the released script makes. */
@Tag("external")
class ReleasedInstanceTest extends WithQueue {
    @Override
    String database() {
        return Workers.database(Workers.POSTGRES);
    }

    @Test
    void eachDeliversAndRetriesTheOthersCallsWhole() throws Exception {
        Set<String> refusedOnce = ConcurrentHashMap.newKeySet();
        server.reply(Loopback.by(
                request -> Loopback.status(refusedOnce.add(request.header("Idempotency-Key")) ? 503 : 204)));
        Process released = startReleased();
        try {
            BufferedReader output = released.inputReader(UTF_8);
            String log =
                    output.lines().takeWhile(line -> !line.equals("submitted")).collect(Collectors.joining("\n"));
            assertThat(released.isAlive()).as(log).isTrue();
            CompletableFuture<Long> drained = CompletableFuture.supplyAsync(
                    () -> output.lines()
                            .filter(line -> line.contains("given up"))
                            .count(),
                    work -> new Thread(work).start());
            Instance app = start(
                    "openapi.background.initialize-schema=never",
                    "openapi.background.queues.old.concurrency=0",
                    "openapi.background.queues.new.concurrency=2");
            List<Call> calls = calls(app.client("books"));
            for (String queue : List.of("default", "old", "new")) {
                for (int i = 0; i < calls.size(); i++) {
                    app.calls()
                            .submit(
                                    calls.get(i).header("X-Call", i),
                                    Delivery.now().onQueue(queue));
                }
            }
            assertThat(delivered()).hasSize(calls.size() * 3 * 2 * 2);
            released.getOutputStream().close();
            assertThat(drained.join()).isZero();
            List<Loopback.Request> queued = List.copyOf(server.requests);
            server.reply(Loopback.status(204));
            for (int i = 0; i < calls.size(); i++) {
                String number = String.valueOf(i);
                assertThat(queued)
                        .filteredOn(request -> number.equals(request.header("X-Call")))
                        .map(ReleasedInstanceTest::shape)
                        .hasSize(3 * 2 * 2)
                        .containsOnly(shape(sent(calls.get(i))));
            }
        } finally {
            released.destroyForcibly().waitFor();
        }
    }

    /** The same as the released instance submits. */
    private static List<Call> calls(OpenApiClient books) {
        Call raw = books.raw(HttpMethod.POST, "/x");
        return List.of(
                books.operation("addBook").body(Map.of("title", "Émma")),
                books.operation("addBook").body("{ \"title\": \"ready\" }"),
                books.operation("search").param("q", "é&").query("n", new BigDecimal("0.10")),
                books.operation("importCatalog").body(new byte[] {0, -1}),
                raw.body("text"),
                raw.contentType(MediaType.APPLICATION_FORM_URLENCODED).body(Map.of("a", List.of(1, 2))),
                raw.contentType(MediaType.MULTIPART_FORM_DATA).body(Map.of("a", "b")));
    }

    private Process startReleased() throws Exception {
        String classpath = System.getenv("RELEASED_CLASSPATH");
        assertThat(classpath).as("RELEASED_CLASSPATH, which .ci/released sets").isNotBlank();
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:TieredStopAtLevel=1",
                        "-Dfile.encoding=UTF-8",
                        "-Dopenapi.clients.books.spec=" + new ClassPathResource("books.yaml").getURI(),
                        "-Dopenapi.clients.books.base-url=" + server.url(),
                        "-Dopenapi.background.initialize-schema=always",
                        "-Dopenapi.background.polling-interval=50ms",
                        "-Dopenapi.background.initial-delay=1ms",
                        "-Dopenapi.background.queues.old.concurrency=2",
                        "-Dopenapi.background.queues.new.concurrency=0",
                        "-cp",
                        classpath,
                        "--source",
                        "17",
                        new ClassPathResource("background-released-instance.txt")
                                .getFile()
                                .getPath(),
                        url)
                .redirectErrorStream(true)
                .start();
    }

    private static String shape(Loopback.Request request) {
        return (request.line() + " " + request.header("Content-Type") + " " + new String(request.body(), ISO_8859_1))
                .replaceAll("[0-9a-f-]{36,38}", "BOUNDARY");
    }
}
