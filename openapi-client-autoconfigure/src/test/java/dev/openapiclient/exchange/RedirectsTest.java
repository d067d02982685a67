package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.error.TransportException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.ExchangeFilterFunctions;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.netty.http.client.HttpClient;

class RedirectsTest extends WithServer {
    @ParameterizedTest
    @CsvSource({"301, GET, 0", "302, GET, 0", "303, GET, 0", "307, POST, 13", "308, POST, 13"})
    void onItsOwnOriginARedirectKeepsCredentials(int status, String method, int length) {
        server.reply(Loopback.status(status, "Location: moved?a=b c"), Loopback.status(200));
        Loopback.Request second = sent(build(books().credentials("query_key", Credentials.token("k1")))
                .operation("addBook")
                .body(new Book(null, "A")));
        assertThat(second.line()).isEqualTo(method + " /moved?a=b%20c&k=k1");
        assertThat(second.body()).hasSize(length);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anotherOriginGetsNoCredentialAndNoConfiguredHeader(boolean ownConnectorThatFollows) {
        WebClient.Builder application = WebClient.builder()
                .defaultHeader("X-App", "a")
                .defaultCookie("c", "1")
                .filter(ExchangeFilterFunctions.basicAuthentication("u", "p"));
        if (ownConnectorThatFollows) {
            application.clientConnector(
                    new ReactorClientHttpConnector(HttpClient.create().followRedirect(true)));
        }
        try (Loopback other = new Loopback().reply(Loopback.status(302, "Location: " + server.url() + "/back"))) {
            server.reply(Loopback.status(302, "Location: " + other.url() + "/file?sig=1"), Loopback.status(200));
            sent(getBook(books().webClient(application)
                    .header("X-Team", "t")
                    .query("tenant", "t")
                    .credentials("apiKey", Credentials.token("s3cret"))));
            assertThat(server.requests).hasSize(2).first().satisfies(first -> assertThat(first.headers())
                    .containsKeys("x-app", "cookie", "authorization", "x-team", "x-books-pass"));
            assertThat(other.targets()).containsExactly("/file?sig=1");
            Stream.of(other.last(), server.last())
                    .forEach(each -> assertThat(each.headers().keySet())
                            .isSubsetOf("host", "accept", "accept-encoding", "user-agent", "content-length"));
        }
    }

    @Test
    void aLoopEndsAtTheLimit() {
        server.reply(Loopback.status(302, "Location: /again"));
        assertThatThrownBy(getBook(books()).blocking()::execute).hasMessageContaining("'max-redirects'");
        assertThat(server.requests).hasSize(6);
        assertThat(getBook(books().set(Setting.MAX_REDIRECTS, 0))
                        .blocking()
                        .execute()
                        .status()
                        .value())
                .isEqualTo(302);
    }

    @Test
    void aPostIsNotRepeatedBecauseItsRedirectFailed() throws IOException {
        server.reply(Loopback.status(303, "Location: http://127.0.0.1:" + Programs.freePort()));
        assertThatThrownBy(build(books()).operation("addBook").example().blocking()::execute)
                .isInstanceOf(TransportException.class);
        assertThat(server.requests).hasSize(1);
    }
}
