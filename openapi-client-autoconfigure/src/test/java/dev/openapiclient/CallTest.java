package dev.openapiclient;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class CallTest extends WithServer {
    @Test
    void callsByIdOrByRouteAndPrefersJson() {
        server.reply(Loopback.json(200, "{\"id\":7,\"title\":\"Emma\",\"unknown\":1}"));
        OpenApiClient books = build(books());
        assertThat(books.operation("getBook")
                        .param("id", 7)
                        .retrieve(Book.class)
                        .block())
                .isEqualTo(new Book(7L, "Emma"));
        assertThat(sent(books.operation("get /books/{id}").param("id", "8")).line())
                .isEqualTo("GET /books/8");
        assertThat(server.last().header("accept"))
                .isEqualTo("application/json, application/xml;q=0.9, application/problem+json;q=0.9");
    }

    @Test
    void eachStepLeavesTheCallItStartedFrom() {
        Call search = build(books()).operation("search").param("q", "a");
        search.param("q", "b").header("X-One", "1");
        assertThat(sent(search).target()).isEqualTo("/books?q=a");
        assertThat(server.last().header("X-One")).isNull();
        assertThat(sent(search.param("q", "c")).target()).isEqualTo("/books?q=c");
    }

    @Test
    void typosAreRefusedWithTheNearestNames() {
        OpenApiClient books = build(books());
        assertThatThrownBy(() -> books.operation("getBok"))
                .isInstanceOf(UnknownOperationException.class)
                .hasMessageStartingWith("Client 'books': no operation 'getBok'. Declared: getBook,");
        assertThat(refusals(books.operation("getBook").param("ID", 7)))
                .containsExactly(
                        "ID: no parameter 'ID'. Declared: id.",
                        "path.id: is required; give it with param(\"id\", value)");
        assertThatThrownBy(books.operation("addBook")::preview)
                .hasMessage(
                        "Client 'books', operation 'addBook': not sent: body: is required; give it with body(value)");
        assertThat(refusals(books.operation("search").body("x")))
                .singleElement()
                .asString()
                .contains("takes no body");
    }

    @Test
    void unknownParametersCanBeIgnored() {
        assertThat(sent(getBook(books().set(Setting.IGNORE_UNKNOWN_PARAMETERS, true))
                                .param("other", 1))
                        .target())
                .isEqualTo("/books/7");
    }

    @Test
    void headersAndQueryValuesAddUpAndTheNarrowestWins() {
        Call call = build(books().webClient(WebClient.builder()
                                .defaultHeader("X-App", "app")
                                .defaultHeader("X-Gone", "app"))
                        .header("X-Team", "client")
                        .header("X-Kept", List.of("a", "b"))
                        .query("tenant", "a&b")
                        .query("page_size", "20")
                        .operation("search", search -> search.header("x-team", "operation")))
                .operation("search")
                .removeHeader("x-gone");
        assertThat(sent(call).headers())
                .containsEntry("x-team", "operation")
                .containsEntry("x-kept", "a\nb")
                .containsEntry("x-app", "app")
                .doesNotContainKey("x-gone");
        assertThat(server.last().target()).isEqualTo("/books?page_size=20&tenant=a%26b");
        assertThat(sent(call.header("X-TEAM", "call").param("page_size", 5).query("tenant", null))
                        .header("x-team"))
                .isEqualTo("call");
        assertThat(server.last().target()).isEqualTo("/books?page_size=5");
        assertThat(refusals(call.query("page_size", 500)))
                .containsExactly("query.page_size: must have a maximum value of 100");
    }

    @Test
    void aDefaultSatisfiesARequiredParameter() {
        Call call = operation(
                "3.0.4",
                "GET /x",
                "parameters: [{name: X-Version, in: header, required: true}, {name: v, in: query, required: true}]",
                "");
        assertThat(sent(call.header("x-version", 2).query("v", 3)).header("X-Version"))
                .isEqualTo("2");
        assertThat(server.last().target()).isEqualTo("/x?v=3");
    }

    @Test
    void aQueryInThePathsKeyIsFilledAndNotRepeated() {
        Call call = operation(
                "3.0.4",
                "GET /x?comp=list&id={id}",
                "parameters: [{name: comp, in: query, required: true}, {name: id, in: query, required: true}]",
                "");
        assertThat(sent(call.param("comp", "list").param("id", "a&b")).target()).isEqualTo("/x?comp=list&id=a%26b");
        assertThat(sent(call.param("comp", "list").param("id", "")).target()).isEqualTo("/x?comp=list&id=");
        assertThat(sent(call.param("comp", "list").param("id", "..")).target()).isEqualTo("/x?comp=list&id=..");
    }

    @Test
    void aDefaultContentTypeGivesWayButACallsOwnIsHeldToTheDocument() {
        Call add = build(books().header("Content-Type", "text/plain"))
                .operation("addBook")
                .example();
        assertThat(sent(add).header("content-type")).isEqualTo("application/json");
        assertThat(refusals(add.header("content-type", "text/plain")))
                .singleElement()
                .asString()
                .contains("does not take text/plain");
        assertThat(refusals(add.credentials("query_key", Credentials.token("\uD800"))))
                .singleElement()
                .asString()
                .startsWith("credentials.query_key");
    }

    @Test
    void aRawCallHasTheClientsSettings() {
        OpenApiClient books = build(books().header("X-Team", "a").credentials("apiKey", Credentials.token("s3cret")));
        Loopback.Request sent = sent(books.raw(HttpMethod.POST, "/beta/{name}")
                .param("name", "a/b")
                .query("n", List.of(1, 2))
                .body(Map.of("x", 1)));
        assertThat(sent.line()).isEqualTo("POST /beta/a%2Fb?n=1&n=2");
        assertThat(sent.headers())
                .containsEntry("x-team", "a")
                .containsEntry("x-books-pass", "s3cret")
                .containsEntry("content-type", "application/json");
        assertThat(sent.text()).isEqualTo("{\"x\":1}");
        assertThatThrownBy(books.raw(HttpMethod.GET, "@elsewhere.example/x")::preview)
                .isInstanceOf(InvalidRequestException.class);
    }

    @Test
    void aCopyHasItsOwnCredentialsAndSharesTheConnection() {
        OpenApiClient books = build(books().credentials("apiKey", Credentials.token("shared")));
        for (String key : List.of("ann", "bob")) {
            try (OpenApiClient copy =
                    books.mutate().credentials("apiKey", Credentials.token(key)).build()) {
                assertThat(sent(copy.operation("search")).header("X-Books-Pass"))
                        .isEqualTo(key);
                assertThat(copy.operations().get(0)).isSameAs(books.operations().get(0));
                assertThat(copy.core().document()).isSameAs(books.core().document());
            }
        }
        assertThat(sent(books.mutate().header("X-Books-Pass", "direct").build().operation("search"))
                        .header("X-Books-Pass"))
                .isEqualTo("direct");
        assertThat(sent(books.operation("search")).header("X-Books-Pass")).isEqualTo("shared");
        assertThatThrownBy(() -> books.mutate()
                        .credentials("apiKye", Credentials.token("x"))
                        .build())
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("Declared: apiKey");
        assertThatThrownBy(books.operation("search").credentials("nope", Credentials.token("x"))::preview)
                .hasMessageContaining("no security scheme 'nope'");
    }

    @Test
    void aCookieKeyJoinsTheOtherCookies() {
        Call call = operation(
                "3.0.4",
                "GET /x",
                "security: [{c: []}]\nparameters: [{name: lang, in: cookie}, {name: sid, in: cookie, required: true}]",
                "components: {securitySchemes: {c: {type: apiKey, in: cookie, name: sid}}}");
        assertThat(sent(call.param("lang", "fi").credentials("c", Credentials.token("a==")))
                        .header("cookie"))
                .isEqualTo("lang=fi; sid=a==");
        assertThat(refusals(call.credentials("c", Credentials.token("a; admin=1"))))
                .singleElement()
                .asString()
                .doesNotContain("admin");
    }

    @Test
    void executeGivesAnyStatusWithItsRequest() {
        server.reply(Loopback.json(418, "{\"a\":1}", "X-Id: 9"));
        ApiResponse response = getBook(books().credentials("query_key", Credentials.token("s3cret")))
                .blocking()
                .execute();
        assertThat(response.statusClass()).isEqualTo(HttpStatus.Series.CLIENT_ERROR);
        assertThat(response.headers().getFirst("x-id")).isEqualTo("9");
        assertThat(response.json().get("a").intValue()).isOne();
        assertThat(response.text()).isEqualTo("{\"a\":1}");
        assertThat(response.request().arguments()).isEqualTo(Map.of("id", 7));
        assertThat(response).hasToString("418 for GET " + server.url() + "/books/7?k=******");
    }

    @Test
    void retrieveRaisesTypedErrorsWithProblemDetails() {
        Call call = getBook(books().credentials("query_key", Credentials.token("s3cret")));
        server.reply(
                Loopback.typed(
                        404,
                        "application/problem+json",
                        "{\"title\":\"Gone\",\"detail\":\"private\",\"type\":7.5,\"shelf\":3}".getBytes(UTF_8)),
                Loopback.typed(500, "text/html", "<html>".getBytes(UTF_8)));
        HttpStatusException.NotFound missing = catchThrowableOfType(
                HttpStatusException.NotFound.class, () -> call.blocking().retrieve(Book.class));
        assertThat(missing)
                .isInstanceOf(HttpStatusException.ClientError.class)
                .hasMessage(
                        "Client 'books', operation 'getBook': 404 Not Found from GET " + server.url() + "/books/7.");
        assertThat(missing.problem().orElseThrow())
                .returns("Gone", ProblemDetail::getTitle)
                .returns(Map.of("shelf", 3), ProblemDetail::getProperties);
        HttpStatusException.ServerError broken = catchThrowableOfType(
                HttpStatusException.ServerError.class, () -> call.blocking().retrieve(Book.class));
        assertThat(broken.body().stringValue()).isEqualTo("<html>");
        assertThat(broken.problem()).isEmpty();
    }

    @Test
    void aBlockingCallRefusesAnEventLoopAndSendsNothing() {
        Call call = getBook(books());
        assertThatThrownBy(() -> Mono.fromCallable(() -> call.blocking().execute())
                        .subscribeOn(Schedulers.parallel())
                        .block())
                .isInstanceOf(OpenApiClientException.class)
                .hasMessageContaining("would stall the event loop");
        assertThat(server.requests).isEmpty();
    }

    @Test
    void idsAreUniqueAndSafeInAPath() {
        OpenApiClient client = build(spec("""
                openapi: 3.0.4
                paths:
                  /a/{b}: {get: {}, put: {operationId: repos/get}, post: {operationId: twice}, delete: {operationId: twice}}
                  /a/b: {get: {}, put: {operationId: repos_get}, post: {operationId: ".."}}
                """));
        assertThat(client.operations())
                .extracting(OperationInfo::id)
                .containsExactly(
                        "get_a_b",
                        "repos_get_2",
                        "twice_post_a_b",
                        "twice_delete_a_b",
                        "get_a_b_2",
                        "repos_get",
                        "post_a_b");
        assertThat(sent(client.operation("repos/get").param("b", 1)).line()).isEqualTo("PUT /a/1");
    }
}
