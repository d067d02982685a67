package dev.openapiclient.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClientCustomizer;
import dev.openapiclient.actuate.EffectiveSetting;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import dev.openapiclient.typed.TypedClients;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.MapPropertySource;

/** The release check does the same with Spring Cloud's own refresh. */
@ExtendWith(OutputCaptureExtension.class)
class RefreshTest extends WithServer {
    private final Map<String, Object> changes = new HashMap<>();

    interface Books {
        void deleteBook(long id);
    }

    @Test
    void whatWasMadeEarlierTakesUpNewValuesAndACallInFlightEnds() {
        CountDownLatch arrived = new CountDownLatch(1);
        CountDownLatch refreshed = new CountDownLatch(1);
        AtomicInteger customized = new AtomicInteger();
        server.reply(
                (request, socket) -> {
                    arrived.countDown();
                    refreshed.await();
                    Loopback.status(204).write(request, socket);
                },
                Loopback.status(204));
        runner().withBean(
                        OpenApiClientCustomizer.class,
                        () -> (name, builder) -> builder.header("X-Made", customized.incrementAndGet()))
                .run(context -> {
                    OpenApiClient books = context.getBean(OpenApiClient.class);
                    Call kept = books.operation("search");
                    Books typed = TypedClients.create(books, Books.class);
                    OpenApiClient copy = books.mutate().header("X-Copy", 1).build();
                    CompletableFuture<ApiResponse> inFlight = kept.execute().toFuture();
                    arrived.await();
                    change("base-url", server.url() + "/new");
                    change("credentials.apiKey.token", "k2");
                    change("headers.X-Team", "b");
                    refresh(context);
                    refreshed.countDown();
                    assertThat(inFlight.get().status().value()).isEqualTo(204);
                    sent(kept);
                    typed.deleteBook(1);
                    sent(copy.operation("search"));
                    assertThat(server.targets())
                            .containsExactly("/old/books", "/new/books", "/new/books/1", "/new/books");
                    assertThat(server.requests.subList(1, 4)).allSatisfy(request -> assertThat(request.headers())
                            .containsAllEntriesOf(Map.of("x-books-pass", "k2", "x-team", "b", "x-made", "1")));
                    assertThat(context.getBean(Registry.class).settings("books"))
                            .contains(new EffectiveSetting("headers.X-Team", "b", "client", "remote"));
                });
    }

    @ParameterizedTest
    @CsvSource({
        "base-url, '', empty",
        "base-url, ftp://x, not usable",
        "timeout, soon, not valid",
        "timeuot, 1s, no key",
        "credentials.apiKey.token, ${GONE}, placeholder",
        "credentials.nope.token, x, no security scheme",
        "ssl.bundle, none, no SSL bundle"
    })
    void aBadValueKeepsAllTheOldOnesAndSaysSo(String key, String value, String reason, CapturedOutput log) {
        runner().run(context -> {
            change("headers.X-Team", "b");
            change(key, value);
            refresh(context);
            assertThat(sent(context.getBean(OpenApiClient.class).operation("search"))
                            .headers())
                    .containsAllEntriesOf(Map.of("x-books-pass", "k1", "x-team", "a"));
        });
        assertThat(log).contains("keeps the settings that it has", reason);
    }

    @Test
    void aNewDocumentOrClientWaitsForARestartAndSaysSo(CapturedOutput log) {
        runner().run(context -> {
            change("spec", "classpath:other.yaml");
            change("headers.X-Team", "b");
            changes.put("openapi.clients.pets.spec", "classpath:books.yaml");
            refresh(context);
            assertThat(sent(context.getBean(OpenApiClient.class).operation("search"))
                            .header("X-Team"))
                    .isEqualTo("b");
        });
        assertThat(log).contains("new value of 'spec' only at the next start", "new client 'pets'");
    }

    private void change(String key, String value) {
        changes.put("openapi.clients.books." + key, value);
    }

    private static void refresh(ApplicationContext context) {
        context.getBean(Registry.class).refresh();
    }

    private ApplicationContextRunner runner() {
        return Apps.runner("openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url()
                        + "/old', headers.X-Team: a, credentials.apiKey.token: k1}")
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addFirst(new MapPropertySource("remote", changes)));
    }
}
