package dev.openapiclient.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.exchange.Interceptor;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

class CallbacksTest extends WithServer {
    private final List<String> seen = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            404                    | 404
            Not Found, gone        | 404, 410
            500-502, 504           | 500-502, 504
            4XX except 401, 403    | 400, 402, 404-499
            all-except-successful  | 100-199, 300-999
            """)
    void statusesAreSelectedInManyWays(String text, String codes) {
        assertThat(Statuses.parse(text)).hasToString(codes);
    }

    @Test
    void theNarrowestHandlerGoesFirstAndMayPass() {
        server.reply(Loopback.status(404));
        Call call = getBook(books().onStatus(404, passing("client 404"))
                        .onStatus("4xx", passing("client 4xx"))
                        .onStatus(500, passing("never"))
                        .operation("getBook", one -> one.onStatus("all", passing("operation"))))
                .onStatus("4xx", passing("call"));
        assertThatThrownBy(() -> call.blocking().retrieve(Book.class)).isInstanceOf(HttpStatusException.NotFound.class);
        assertThat(seen).containsExactly("call", "operation", "client 404", "client 4xx");
    }

    @Test
    void aHandlerDecidesOnAValueOrNothingOrAnError() {
        server.reply(Loopback.json(409, "{\"title\":\"Held\"}"));
        Call call = getBook(books());
        assertThat(call.onStatus(409, Outcome.empty()).blocking().retrieve(Book.class))
                .isNull();
        assertThat(call.onStatus(409, Outcome.body()).blocking().retrieve(Book.class))
                .isEqualTo(new Book(null, "Held"));
        assertThat(call.onStatus(409, Outcome.body(Book.class)).blocking().retrieve(Object.class))
                .isInstanceOf(Book.class);
        assertThat(call.onStatus(
                                409,
                                context -> Outcome.later(Mono.delay(Duration.ofMillis(1))
                                        .map(tick -> Outcome.value(context.client() + " "
                                                + context.operation().id() + context.arguments()))))
                        .blocking()
                        .retrieve(String.class))
                .isEqualTo("books getBook{id=7}");
        assertThatThrownBy(() -> call.onStatus(409, Outcome.error(new IllegalStateException("mine")))
                        .blocking()
                        .retrieve(Book.class))
                .hasMessage("mine");
        assertThatThrownBy(() -> call.onStatus(409, Outcome.value(1)).blocking().retrieve(Book.class))
                .hasMessageContaining("the call asks for Book");
        assertThat(call.onStatus(409, Outcome.error())
                        .blocking()
                        .execute()
                        .status()
                        .value())
                .isEqualTo(409);
    }

    @Test
    void aCallbackCanBeLimitedToOperations() {
        server.reply(Loopback.status(404));
        OpenApiClient books = build(books().callback(
                        Callback.onStatus(Statuses.all(), Outcome.value("only")).forOperations("GET /books"))
                .callback(
                        Callback.onStatus(Statuses.all(), Outcome.value("rest")).exceptOperations("deleteBook")));
        assertThat(books.operation("search").blocking().retrieve(String.class)).isEqualTo("only");
        assertThat(books.operation("getBook").param("id", 1).blocking().retrieve(String.class))
                .isEqualTo("rest");
        assertThatThrownBy(() ->
                        books.operation("deleteBook").param("id", 1).blocking().retrieve(String.class))
                .isInstanceOf(HttpStatusException.class);
        assertThatThrownBy(() -> books().callback(Callback.onStatus(Statuses.all(), Outcome.empty())
                                .forOperations("serch"))
                        .build())
                .hasMessageContaining("no operation 'serch'");
    }

    @Test
    void listenersAllRunWidestFirstAndMayReplaceTheBody() {
        server.reply(Loopback.json(200, "{\"data\":{\"title\":\"Emma\"}}"));
        Call call = getBook(books().afterResponse(
                                Statuses.parse("2xx"),
                                context -> Mono.just(context.response()
                                        .withBody(context.response().json().get("data")))))
                .afterResponse(
                        Statuses.all(),
                        context -> Mono.fromRunnable(
                                () -> seen.add(context.response().text())));
        assertThat(call.blocking().retrieve(Book.class).title()).isEqualTo("Emma");
        assertThat(seen).containsExactly("{\"title\":\"Emma\"}");
    }

    @Test
    void interceptorsNestAndMayAnswerThemselves() {
        Call call = getBook(books().interceptor(tracing("client"))).interceptor(tracing("call"));
        assertThat(sent(call).header("X-Last")).isEqualTo("call");
        assertThat(seen).containsExactly("> client", "> call", "< call", "< client");
        assertThat(call.interceptor((request, next) ->
                                Mono.just(ApiResponse.of(request, 200).withBody(new Book(1L, "Cached"))))
                        .blocking()
                        .retrieve(Book.class)
                        .title())
                .isEqualTo("Cached");
        assertThat(server.requests).hasSize(1);
        assertThat(sent(call.interceptor((request, next) -> next.exchange(request.withoutHeader("x-last"))))
                        .headers())
                .doesNotContainKey("x-last");
    }

    @Test
    void aCallbackThatNeverEndsMeetsTheDeadline() {
        assertThatThrownBy(() -> getBook(books())
                        .timeout(Duration.ofMillis(500))
                        .onStatus("all", Outcome.later(Mono.never()))
                        .blocking()
                        .retrieve(Book.class))
                .isInstanceOf(CallTimeoutException.class);
    }

    private StatusHandler passing(String name) {
        return context -> {
            seen.add(name);
            return Outcome.pass();
        };
    }

    private Interceptor tracing(String name) {
        return (request, next) -> {
            seen.add("> " + name);
            return next.exchange(request.withHeader("X-Last", name)).doOnNext(response -> seen.add("< " + name));
        };
    }
}
