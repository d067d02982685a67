package dev.openapiclient.paging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;

class PagingTest extends WithServer {
    private static final String PARAMETERS = "parameters: [{name: at, in: query}, {name: q, in: query}]\n";

    @Test
    void followsLinkHeadersWithCredentialsAndFetchesNoMoreThanIsWanted() {
        Flux<Integer> items = build(books().credentials("query_key", Credentials.token("k1")))
                .operation("search")
                .param("q", "a")
                .paginate(Integer.class);
        Loopback.Reply[] pages = {
            Loopback.json(200, "[1,2]", "Link: </p0>; rel=\"prev\", </books?p=2,b>; title=\"a, b\"; rel=\"last next\""),
            Loopback.json(200, "[]", "Link: <?p=3&k=k1>; rel=next"),
            Loopback.json(200, "[3]")
        };
        server.reply(pages);
        assertThat(items.collectList().block()).containsExactly(1, 2, 3);
        assertThat(server.targets()).containsExactly("/books?q=a&k=k1", "/books?p=2,b&k=k1", "/books?p=3&k=k1");
        server.reply(pages);
        assertThat(items.take(2).collectList().block()).containsExactly(1, 2);
        assertThat(server.requests).hasSize(1);
        server.reply(pages);
        StepVerifier.create(items, 2)
                .expectNext(1, 2)
                .expectNoEvent(Duration.ofMillis(200))
                .then(() -> assertThat(server.requests).hasSize(1))
                .thenRequest(1)
                .expectNext(3)
                .thenCancel()
                .verify();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x-ms-pageable: {nextLinkName: next} | {"value":[1],"other":[9],"next":"/x?s=2"} | {"value":[2]} | /x?s=2
            x-speakeasy-pagination: {type: cursor, inputs: [{name: at, in: parameters, type: cursor}], outputs: {nextCursor: '$.ids[(@length-1)]'}} | {"ids":[1,2]} | {"ids":[]} | /x?at=2&q=a
            x-speakeasy-pagination: {type: offsetLimit, inputs: [{name: at, in: parameters, type: page}], outputs: {numPages: $.meta.n, results: $.d.r}} | {"d":{"r":[1]},"meta":{"n":2}} | {"d":{"r":[2]},"meta":{"n":2}} | /x?at=2&q=a
            x-speakeasy-pagination: {type: url, outputs: {nextUrl: $.next}} | {"r":[1],"next":"/x?s=2"} | {"r":[2],"next":null} | /x?s=2
            """)
    void recognisesExtensions(String extension, String first, String second, String target) {
        server.reply(Loopback.json(200, first), Loopback.json(200, second));
        assertThat(operation("3.0.4", "GET /x", PARAMETERS + extension, "")
                        .param("q", "a")
                        .paginate(Integer.class)
                        .collectList()
                        .block())
                .containsExactly(1, 2);
        assertThat(server.targets()).containsExactly("/x?q=a", target);
    }

    @Test
    void googlesEmptyPageIsNotTheEndAndItsTokenMayBeInTheBody() {
        Loopback.Reply[] pages = {
            Loopback.json(200, "{\"nextPageToken\":\"a+\"}"),
            Loopback.json(200, "{\"things\":[1],\"nextPageToken\":\"\"}")
        };
        server.reply(pages);
        assertThat(operation("3.0.4", "GET /x", "parameters: [{name: pageToken, in: query}]", "")
                        .paginate(Integer.class)
                        .collectList()
                        .block())
                .containsExactly(1);
        assertThat(server.last().target()).isEqualTo("/x?pageToken=a%2B");
        server.reply(pages);
        assertThat(post("3.0.4", "application/json", "{schema: {properties: {pageToken: {}}}}", "")
                        .body(Map.of("q", 1))
                        .pages()
                        .count()
                        .block())
                .isEqualTo(2);
        assertThat(server.last().text()).isEqualTo("{\"q\":1,\"pageToken\":\"a+\"}");
    }

    @Test
    void offsetsAreSetInYaml() {
        server.reply(Loopback.json(200, "{\"rows\":[1,2],\"n\":13}"), Loopback.json(200, "{\"rows\":[3],\"n\":13}"));
        Apps.runner("openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url()
                        + "', operations.search.paging: {offset-param: $top, items: /rows, total: /n}}")
                .run(context -> assertThat(context.getBean(OpenApiClient.class)
                                .operation("search")
                                .param("$top", 10)
                                .blocking()
                                .paginate(Integer.class))
                        .containsExactly(1, 2, 3));
        assertThat(server.targets()).containsExactly("/books?%24top=10", "/books?%24top=12");
    }

    @Test
    void manyPagesNeedNoStack() {
        Call call = operation("3.0.4", "GET /x", PARAMETERS, "")
                .set(Setting.PAGING_PAGE_PARAM, "at")
                .interceptor((request, next) ->
                        Mono.just(ApiResponse.of(request, 200).withBody(List.of(1))));
        assertThat(call.paginate(Integer.class).take(20_000).count().block()).isEqualTo(20_000);
    }

    @Test
    void aRepeatedCursorOrAnotherOriginIsAnErrorAfterTheGoodItems() {
        Call call = operation("3.0.4", "GET /x", PARAMETERS, "");
        server.reply(Loopback.json(200, "[1]", "X-Next: same"));
        StepVerifier.create(call.set(Setting.PAGING_CURSOR_PARAM, "at")
                        .set(Setting.PAGING_NEXT_CURSOR, "header.X-Next")
                        .paginate(Integer.class))
                .expectNext(1, 1)
                .verifyErrorMatches(
                        failure -> failure.getMessage().contains("'run': page 2 gives a cursor that was used before"));
        try (Loopback other = new Loopback()) {
            server.reply(Loopback.json(200, "[1]", "Link: <" + other.url() + ">; rel=next"));
            StepVerifier.create(call.paginate(Integer.class))
                    .expectNext(1)
                    .verifyErrorMatches(failure -> failure.getMessage().contains("another origin"));
            assertThat(other.requests).isEmpty();
        }
        server.reply(Loopback.json(200, "{\"a\":[1],\"b\":[2]}"));
        assertThatThrownBy(call.paginate(Integer.class)::blockLast).hasMessageContaining("several lists: [a, b]");
    }
}
