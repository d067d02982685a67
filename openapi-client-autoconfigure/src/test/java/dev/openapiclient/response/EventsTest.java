package dev.openapiclient.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.StreamErrorException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.codec.ServerSentEvent;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

class EventsTest extends WithServer {
    private static final String HEAD = "HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\n";
    private static final String SEA = "data: {\"title\":\"sea\"}\n\n";
    private static final ParameterizedTypeReference<ServerSentEvent<Book>> BOOKS =
            new ParameterizedTypeReference<>() {};
    private static final ParameterizedTypeReference<ServerSentEvent<String>> TEXTS =
            new ParameterizedTypeReference<>() {};

    private final Call call = build(books()).operation("search");
    private final Call resuming = call.set(Setting.RECONNECT, true);

    @ParameterizedTest
    @ValueSource(strings = {"event: error\ndata: {\"error\":\"busy\"}\n\n", "data: {\"error\":\"busy\"}\n\n"})
    void anErrorFailsTheStreamWithItsData(String error) {
        server.reply(events(SEA + error + SEA));
        StepVerifier.create(call.stream(Book.class))
                .expectNext(new Book(null, "sea"))
                .verifyErrorMatches(failure -> failure instanceof StreamErrorException reported
                        && reported.json().get("error").asString().equals("busy")
                        && !failure.getMessage().contains("busy"));
        StepVerifier.create(call.stream(BOOKS)).expectNextCount(1).verifyError(StreamErrorException.class);
        StepVerifier.create(call.stream(TEXTS)).expectNextCount(3).verifyComplete();
    }

    @Test
    void pingsAreNoItemsAndDoneEndsTypedEvents() {
        server.reply(events("id: 41\n\n" + SEA + "event: ping\ndata: {}\n\nevent: ping\ndata: alive\n\ndata: [DONE]"));
        assertThat(call.blocking().stream(Book.class)).containsExactly(new Book(null, "sea"));
        assertThat(call.stream(BOOKS).collectList().block())
                .extracting(ServerSentEvent::id, ServerSentEvent::event, ServerSentEvent::data)
                .containsExactly(
                        tuple("41", null, new Book(null, "sea")), tuple("41", "ping", null), tuple("41", "ping", null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            text/event-stream    | data: 1~~data: 2~
            text/event-stream    | data: 1~~da
            application/jsonl    | 1~{"title":
            application/json     | 1~"a
            application/json-seq | @1~@{"title":@3~
            application/json-seq | @1~@23
            """)
    void aStreamThatIsCutInsideAnItemFails(String type, String body) {
        server.reply(Loopback.text(type, body.replace('~', '\n').replace('@', '\u001E')));
        StepVerifier.create(call.stream(String.class).map(String::strip))
                .expectNext("1")
                .verifyErrorMatches(failure -> failure.getMessage().contains("breaks off inside an item"));
    }

    @Test
    void textKeepsItsBlankLinesAndAMislabelledArrayGivesItsItems() {
        server.reply(Loopback.text("text/plain", "[fig]\r\n\r\n plum\n"));
        assertThat(get("text/plain", "{}", "").blocking().stream(String.class)).containsExactly("[fig]", "", " plum");
        server.reply(Loopback.text("text/plain", " [{\"title\":\"a\"},\n{\"title\":\"b\"}]"));
        assertThat(call.blocking().stream(Book.class).map(Book::title)).containsExactly("a", "b");
    }

    @Test
    void aStreamIsResumedAfterItsLastWholeEventUntilA204() {
        server.reply(
                broken("retry: 5\nid: 1\ndata: a\n\nid: 2\ndata: cu"),
                events("id: 2\ndata: b\n\nid: 3\ndata: cu"),
                events("id: 3\ndata: c\n\n"),
                Loopback.status(204));
        assertThat(resuming.set(Setting.MAX_RETRIES, 1).blocking().stream(String.class))
                .containsExactly("a", "b", "c");
        assertThat(server.requests)
                .extracting(each -> each.header("Last-Event-ID"))
                .containsExactly(null, "1", "2", "3");
    }

    @Test
    void theServersRetryIsHeededUpToTheLongestDelay() {
        List<Duration> waits = new CopyOnWriteArrayList<>();
        OpenApiClient.Builder builder = books().set(Setting.RECONNECT, true);
        builder.blueprint().changeHooks(hooks -> hooks.withSleep(wait -> Mono.fromRunnable(() -> waits.add(wait))));
        server.reply(
                events("retry: 1500\nid: 1\ndata: 1\n\n"),
                events("retry: 99000\nid: 2\ndata: 2\n\n"),
                events("data: [DONE]\n\n"));
        assertThat(build(builder).operation("search").blocking().stream(Integer.class))
                .containsExactly(1, 2);
        assertThat(waits).containsExactly(Duration.ofMillis(1500), Duration.ofSeconds(8));
    }

    @Test
    void resumingInVainIsAnError() {
        server.reply(events("id: 1\ndata: a\n\n"), events(": nothing\n\n"));
        StepVerifier.create(resuming.stream(String.class))
                .expectNext("a")
                .verifyErrorMatches(failure -> failure.getMessage().contains("resumed 2 times"));
        server.reply(events("id: 1\ndata: a\n\n"), Loopback.status(404));
        StepVerifier.create(resuming.onStatus(404, Outcome.empty()).stream(String.class))
                .expectNext("a")
                .verifyErrorMatches(failure -> failure.getMessage().contains("answered with 404"));
    }

    @Test
    void nothingIsResumedUnaskedOrWithoutAnIdOrWhereRepeatingIsUnsafe() {
        Call post = operation("3.1.1", "POST /x", "summary: s", "").set(Setting.RECONNECT, true);
        Map.of(call, "id: 1\n", resuming, "", post, "id: 1\n").forEach((each, id) -> {
            server.reply(broken(id + "data: a\n\n"));
            StepVerifier.create(each.stream(String.class)).expectNext("a").verifyError(TransportException.class);
            assertThat(server.requests).hasSize(1);
        });
    }

    private static Loopback.Reply events(String text) {
        return Loopback.text("text/event-stream", text);
    }

    private static Loopback.Reply broken(String text) {
        return Loopback.raw(HEAD + "Content-Length: 999\r\n\r\n" + text, Loopback.hangUp());
    }
}
