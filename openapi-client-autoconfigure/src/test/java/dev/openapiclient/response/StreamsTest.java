package dev.openapiclient.response;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.openapiclient.Call;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.exchange.Progress;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.util.unit.DataSize;
import reactor.test.StepVerifier;

class StreamsTest extends WithServer {
    private final Call call = build(books()).operation("search");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            application/json      | ` [ {"title":"],\\"é"} ,~{"title":"b","x":[{}]}]~`
            application/x-ndjson  | {"title":"],\\"é"}^~~{"title":"b"}
            application/jsonl     | {"title":"],\\"é"}~{"title":"b"}~
            application/json-seq  | @{"title":~"],\\"é"}~@{"title":"b"}~
            text/event-stream     | : hello~~data: {"title":^~data: "],\\"é"}^~^~event: x^data:{"title":"b"}^^data: [DONE]~~
            """)
    void itemsArriveHoweverTheBytesAreCut(String type, String body) {
        byte[] bytes = body.replace('~', '\n')
                .replace('^', '\r')
                .replace('@', '\u001E')
                .getBytes(UTF_8);
        server.reply(
                Loopback.typed(200, type, bytes),
                Loopback.raw(
                        "HTTP/1.1 200 OK\r\nContent-Type: " + type + "\r\nTransfer-Encoding: chunked\r\n\r\n",
                        (request, socket) -> {
                            for (byte b : bytes) {
                                socket.getOutputStream().write(new byte[] {'1', '\r', '\n', b, '\r', '\n'});
                            }
                            socket.getOutputStream().write("0\r\n\r\n".getBytes(UTF_8));
                        }));
        assertThat(call.stream(Book.class)
                        .repeat(1)
                        .map(Book::title)
                        .collectList()
                        .block())
                .containsExactly("],\"é", "b", "],\"é", "b");
    }

    @Test
    void eventsKeepTheirNames() {
        server.reply(Loopback.text("text/event-stream", "id: 1\nevent: added\ndata:  a\ndata: b\n\n"));
        assertThat(call.stream(new ParameterizedTypeReference<ServerSentEvent<String>>() {})
                        .collectList()
                        .block())
                .extracting(ServerSentEvent::id, ServerSentEvent::event, ServerSentEvent::data)
                .containsExactly(tuple("1", "added", " a\nb"));
    }

    @Test
    void aStreamOutlivesTheDeadlineAndASlowReaderButNotSilence() {
        server.reply(Loopback.endless("application/jsonl", "1\n", 5));
        Call brief = call.timeout(Duration.ofSeconds(1))
                .set(Setting.IDLE_TIMEOUT, Duration.ofSeconds(1))
                .set(Setting.MAX_RESPONSE_SIZE, DataSize.ofBytes(1));
        StepVerifier.create(brief.stream(Integer.class), 1)
                .expectNext(1)
                .thenAwait(Duration.ofMillis(1600))
                .thenRequest(400)
                .expectNextCount(400)
                .thenCancel()
                .verify();
        Awaitility.await().until(() -> server.closed.get() == 1);
        server.reply(Loopback.raw("HTTP/1.1 200 OK\r\nContent-Type: application/jsonl\r\n\r\n1\n", Loopback.silence()));
        StepVerifier.create(brief.stream(Integer.class))
                .expectNext(1)
                .verifyErrorMatches(failure -> failure instanceof CallTimeoutException
                        && failure.getMessage().contains("'idle-timeout'"));
    }

    @Test
    void backpressureReachesTheConnection() {
        AtomicLong received = new AtomicLong();
        server.reply(Loopback.endless("application/jsonl", "1\n".repeat(10_000), 0));
        StepVerifier.create(call.onProgress(progress -> received.set(progress.bytes())).stream(Integer.class), 1)
                .expectNext(1)
                .thenAwait(Duration.ofMillis(300))
                .thenCancel()
                .verify();
        assertThat(received.get()).isBetween(1L, 1L << 20);
    }

    @Test
    void aBrokenStreamGivesItsGoodItemsAndThenAnError() {
        server.reply(
                Loopback.json(200, "[1,2,3"),
                Loopback.json(200, "[1,\"" + "x".repeat(200) + "\"]"),
                Loopback.raw("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n[1,", Loopback.hangUp()),
                Loopback.json(404, "{}"));
        StepVerifier.create(call.stream(Integer.class)).expectNext(1, 2).verifyError(DecodingException.class);
        StepVerifier.create(call.set(Setting.MAX_ITEM_SIZE, DataSize.ofBytes(100)).stream(Integer.class))
                .expectNext(1)
                .verifyErrorMatches(failure -> failure.getMessage().contains("'max-item-size'"));
        StepVerifier.create(call.stream(Integer.class)).expectNext(1).verifyError(TransportException.class);
        StepVerifier.create(call.stream(Integer.class)).verifyError(HttpStatusException.NotFound.class);
        assertThat(server.requests).hasSize(4);
    }

    @Test
    void aBodyThatAHandlerReplacesIsClosed() {
        server.reply(Loopback.endless("application/jsonl", "1\n", 1));
        assertThat(call.onStatus(200, Outcome.value(List.of(8, 9))).stream(Integer.class)
                        .collectList()
                        .block())
                .containsExactly(8, 9);
        Awaitility.await().until(() -> server.closed.get() == 1);
    }

    @Test
    void transfersReportProgressAndADownloadIsWholeOrAbsent(@TempDir Path folder) throws IOException {
        List<Progress> steps = new CopyOnWriteArrayList<>();
        Path file = folder.resolve("catalog");
        server.reply(
                Loopback.typed(200, "application/octet-stream", new byte[300_000]),
                Loopback.status(204),
                Loopback.raw("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nhalf", Loopback.hangUp()));
        assertThat(call.set(Setting.MAX_RESPONSE_SIZE, DataSize.ofBytes(1))
                        .onProgress(steps::add)
                        .blocking()
                        .download(file))
                .hasSize(300_000);
        sent(build(books()).operation("importCatalog").body(file).onProgress(steps::add));
        assertThat(steps)
                .hasSizeGreaterThan(4)
                .contains(new Progress(false, 300_000, 300_000), new Progress(true, 300_000, 300_000));
        assertThatThrownBy(() -> call.blocking().download(file)).isInstanceOf(TransportException.class);
        assertThat(folder.toFile().list()).containsExactly("catalog");
        assertThat(file).hasSize(300_000);
    }
}
