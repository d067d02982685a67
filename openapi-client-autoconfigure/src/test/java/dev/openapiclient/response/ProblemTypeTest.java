package dev.openapiclient.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemTypeTest extends WithServer {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"title": "Empty"}    | about:blank
            {"type": []}          | about:blank
            {"type": "urn:empty"} | urn:empty
            """)
    void aProblemWithoutATypeIsAboutBlank(String body, String type) {
        server.reply(Loopback.typed(409, "application/problem+json", body.getBytes(StandardCharsets.UTF_8)));
        HttpStatusException failure = catchThrowableOfType(
                HttpStatusException.class, () -> getBook(books()).blocking().retrieve(Book.class));
        assertThat(failure.problem().orElseThrow().getType()).hasToString(type);
    }
}
