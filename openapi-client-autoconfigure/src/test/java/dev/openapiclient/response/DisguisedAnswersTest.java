package dev.openapiclient.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.error.StreamErrorException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.test.StepVerifier;

/** An error or a part that comes with a 200 does not pass for an item or for the whole. */
class DisguisedAnswersTest extends WithServer {
    record Word(String text) {}

    static class Bean {
        public String text = "";
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{ \"error\": \"busy\" }",
                "{\"type\":\"error\",\"error\":{\"message\":\"busy\"}}",
                "{\"errorDetail\":{\"message\":\"busy\"},\"error\":\"busy\"}"
            })
    void anErrorIsNoItemHoweverItIsWritten(String error) {
        for (Class<?> type : new Class<?>[] {Word.class, Bean.class}) {
            server.reply(Loopback.json(200, "[{\"text\":\"a\",\"error\":\"slight\"}," + error + "]"));
            StepVerifier.create(call().stream(type)).expectNextCount(1).verifyError(StreamErrorException.class);
        }
    }

    @Test
    void aPartThatComesWithA200ReplacesNoFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("prices"), "old");
        server.reply(Loopback.json(200, "123", "Content-Range: bytes 0-2/6"));
        assertThatThrownBy(call().download(file)::block).hasMessageContaining("not the whole resource");
        assertThat(file).hasContent("old");
        server.reply(Loopback.json(200, "123", "Content-Range: bytes 0-2/3"));
        assertThat(call().download(file).block()).hasContent("123");
    }

    @ParameterizedTest
    @ValueSource(ints = {202, 304})
    void anAnswerThatPutsTheItemsOffIsNoEmptyStream(int status) {
        server.reply(Loopback.status(status));
        Call list = get("application/json", "{schema: {type: array}}", "");
        StepVerifier.create(list.stream(Word.class))
                .verifyErrorSatisfies(failure -> assertThat(failure).hasMessageContaining("is a " + status));
        StepVerifier.create(list.onStatus(status, Outcome.empty()).stream(Word.class))
                .verifyComplete();
    }

    private Call call() {
        return operation("3.1.1", "GET /x", "", "");
    }
}
