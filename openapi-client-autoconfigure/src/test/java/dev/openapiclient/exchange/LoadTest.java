package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import tools.jackson.databind.JsonNode;

/** Large runs, each in a JVM of its own with a small heap. They check outcomes, and time nothing. */
@Tag("external")
class LoadTest {
    private static final int CALLS = 100_000;
    private static final long GIGABYTE = 1L << 30;

    public static void main(String[] arguments) throws IOException {
        System.out.println(arguments.length == 0 ? manyCalls() : transfer(Path.of(arguments[0])));
    }

    @Test
    void everyCallEndsWithItsOwnAnswerOrATypedError() throws Exception {
        String output = Programs.output(Programs.java("256m", LoadTest.class));
        System.out.println(output);
        JsonNode outcomes = Json.MAPPER.readTree(
                output.lines().filter(line -> line.startsWith("{")).findFirst().orElseThrow());
        assertThat(outcomes.propertyNames())
                .contains("own answer", "DecodingException")
                .isSubsetOf("own answer", "DecodingException", "TransportException", "ServiceUnavailable");
        assertThat(outcomes.valueStream().mapToInt(JsonNode::intValue).sum()).isEqualTo(CALLS);
        assertThat(outcomes.get("own answer").intValue()).isGreaterThan(98_000);
    }

    @Test
    void aGigabyteGoesDownAndUpUnderASmallHeap(@TempDir Path folder) throws Exception {
        assertThat(Programs.output(Programs.java(
                        "128m", LoadTest.class, folder.resolve("big").toString())))
                .contains("down " + GIGABYTE + ", up " + GIGABYTE);
    }

    private static String manyCalls() {
        ((ch.qos.logback.classic.Logger) org.slf4j.LoggerFactory.getLogger("reactor"))
                .setLevel(ch.qos.logback.classic.Level.OFF);
        Random faults = new Random(1);
        DisposableServer server = HttpServer.create()
                .host("127.0.0.1")
                .handle((request, response) -> {
                    String book = "{\"id\":" + request.uri().substring("/books/".length()) + "}";
                    response.header("Content-Type", "application/json");
                    return switch (faults.nextInt(80)) {
                        case 0 -> response.status(503).send();
                        case 1 ->
                            Mono.fromRunnable(() -> response.withConnection(
                                    connection -> connection.channel().close()));
                        case 2 ->
                            response.header("Content-Length", "999")
                                    .sendString(Flux.just(book)
                                            .concatWith(Mono.delay(Duration.ofMillis(5))
                                                    .then(Mono.error(new IOException("cut")))));
                        case 3 -> response.sendString(Mono.just(book.substring(1)));
                        default -> response.sendString(Mono.just(book));
                    };
                })
                .bindNow();
        Call call = client(server).operation("getBook");
        return Json.MAPPER.writeValueAsString(Flux.range(0, CALLS)
                .flatMap(
                        id -> call.param("id", id)
                                .retrieve(WithServer.Book.class)
                                .map(book -> book.id() == (long) id ? "own answer" : "another's answer")
                                .defaultIfEmpty("nothing")
                                .onErrorResume(
                                        failure -> Mono.just(failure.getClass().getSimpleName())),
                        1000)
                .collect(Collectors.groupingBy(outcome -> outcome, Collectors.counting()))
                .block());
    }

    private static String transfer(Path file) throws IOException {
        byte[] block = new byte[1 << 15];
        DisposableServer server = HttpServer.create()
                .host("127.0.0.1")
                .handle((request, response) -> request.method().name().equals("GET")
                        ? response.sendByteArray(
                                Flux.range(0, (int) (GIGABYTE / block.length)).map(i -> block))
                        : response.sendString(request.receive()
                                .reduce(0L, (sum, buffer) -> sum + buffer.readableBytes())
                                .map(String::valueOf)))
                .bindNow();
        OpenApiClient books = client(server);
        books.operation("exportCatalog").blocking().download(file);
        return "down " + Files.size(file) + ", up "
                + books.operation("importCatalog")
                        .body(file)
                        .timeout(Duration.ofMinutes(4))
                        .blocking()
                        .retrieve(String.class);
    }

    private static OpenApiClient client(DisposableServer server) {
        return OpenApiClient.builder()
                .spec("classpath:books.yaml")
                .baseUrl("http://127.0.0.1:" + server.port())
                .build();
    }
}
