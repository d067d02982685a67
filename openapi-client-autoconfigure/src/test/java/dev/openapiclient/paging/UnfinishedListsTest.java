package dev.openapiclient.paging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.test.StepVerifier;

/** A list that may not be whole ends in an error, after the items that were good. */
class UnfinishedListsTest extends WithPages {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                      | | {data: [1], has_more: true} | page 1 shows that there is more (/has_more)
                      | | {data: [1], meta: {next_token: t}} | next-cursor: /meta/next_token
                      | | {data: [1], total: 9} | offset-param: PARAMETER
                      | | {data: [1], page: 1, total_pages: 2} | (/total_pages)
            key-marker version-marker | | {data: [1], NextKeyMarker: k, NextVersionMarker: v} | shows that there is more
            cursor    | | {data: [1], next_cursor: c} ; {data: [], has_more: true} | page 2 shows that there is more
            at        | cursor-param=at | {data: [1], onward: c} | 'paging.next-cursor': it is not set
                      | next-cursor=/onward | {data: [1], onward: c} | 'paging.cursor-param': it is not set
            at        | cursor-param=at next-cursor=/nextCursor | {data: [1], next_cursor: c} | '/nextCursor' finds nothing in page 1. There it has [data, next_cursor]
            at        | cursor-param=at next-cursor=/foward | {data: [1], forward: c} | '/foward' finds nothing
            at        | cursor-param=at next-cursor=/data/-1/key | {data: [{id: 1}]} | '/data/-1/key' finds nothing
            at        | cursor-param=at next-cursor=$.to[*] | {data: [1], to: [a, b]} | finds 2 values
                      | next-url=/links/nxt | {data: [1], links: {next: '?p=2'}} | '/links/nxt' finds nothing
                      | next-url=/next | {data: [1], next: {to: x}} | the link to the next page is no URL
            at        | page-param=at total=/n | {data: [1], size: 2} | 'paging.total': '/n' finds nothing
            at        | page-param=at has-more=/more | {data: [1], more: soon} | neither true nor false
            page      | | {data: [1], total: 2} ; {data: [], total: 2} | set 'paging.first-page'
            page      | | {data: [{id: 1}], total: 2} ; {data: [{id: 1}], total: 2} | page 2 repeats the one before it
            offset    | | {data: [1], has_more: true} ; {data: [], has_more: true} | the offset cannot advance
                      | | {data: [1], next: '?p=2'} ; 304 | page 2 was answered with 304
                      | | {data: [1], next: '?p=2'} ; 202 | page 2 was answered with 202
                      | | {data: [1], next: '?p=2'} ; 204 | page 2 (status 204) has no items
                      | | {data: [1], next: '?p=2'} ; {} | page 2 (status 200) has no items
            pageToken | | {data: [1], nextPageToken: t} ; {ok: false, error: ratelimited} | has no items, only [ok, error]
            pageToken | | {data: [1], nextPageToken: t} ; {others: [2]} | has no items, only [others]
            cursor    | | {data: [1], next: a} ; {data: [], next: b} ; {data: [], next: a} | a cursor that was used before
            """)
    void failsAfterTheFirstItem(String parameters, String paging, String pages, String message) {
        serve(pages);
        StepVerifier.create(ids(list(parameters, paging))).expectNext(1).verifyErrorSatisfies(failure -> assertThat(
                        failure)
                .isInstanceOf(OpenApiClientException.class)
                .hasMessageContainingAll("operation 'run'", "paging", message));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                            | {items: {cellar: {id: 1}}, unreachables: [attic]} | items: '$[''items''].*'
                            | {ok: false, errors: [{code: 7}]} | has no list of items, only [ok, errors]
                            | {id: 1, name: fig} | has no list of items
            items=/data/row | {data: {rows: [1]}} | '/data/row' finds nothing in page 1. There it has [rows]
            items=/data     | {data: {id: 1}} | is no list
            items=$.data[   | {data: [1]} | is no JSONPath
            page-param=page | {data: [1]} | the operation has no parameter 'page'
            """)
    void isNeverEmptyForWantOfItsItems(String paging, String page, String message) {
        serve(page);
        assertThatThrownBy(ids(list("", paging))::blockFirst).hasMessageContaining(message);
    }

    @Test
    void theOfferedYamlWorksWhenItIsPasted() {
        String pages = "{books: [1], next_token: t} ; {books: [2]}";
        serve(pages);
        List<String> offered = new ArrayList<>();
        ids(build(books()).operation("search"))
                .doOnError(failure -> offered.add(failure.getMessage().split("\n", 2)[1]))
                .onErrorComplete()
                .blockLast();
        serve(pages);
        Apps.runner(offered.get(0).replace("PARAMETER", "q") + "\n      spec: classpath:books.yaml\n      base-url: "
                        + server.url())
                .run(context -> assertThat(
                                all(context.getBean(OpenApiClient.class).operation("search")))
                        .containsExactly(1, 2));
        assertThat(server.last().target()).isEqualTo("/books?q=t");
    }

    @Test
    void anErrorThatIsMappedToEmptyCountsForTheFirstPageOnly() {
        Call call = list("", "").onStatus(404, Outcome.empty());
        serve("404");
        assertThat(all(call)).isEmpty();
        serve("{data: [1], next: '?p=2'} ; 404");
        StepVerifier.create(ids(call)).expectNext(1).verifyErrorSatisfies(failure -> assertThat(failure)
                .hasMessageContaining("page 2 was answered with 404")
                .hasCauseInstanceOf(HttpStatusException.NotFound.class));
    }

    @Test
    void emptyPagesDoNotGoOnForever() {
        server.reply(
                Loopback.by(request -> Loopback.json(200, "{\"nextPageToken\": \"t" + server.requests.size() + "\"}")));
        assertThatThrownBy(ids(list("pageToken", "").set(Setting.PAGING_MAX_EMPTY_PAGES, 3))::blockLast)
                .hasMessageContainingAll("paging.max-empty-pages", "4 pages in a row");
    }

    @Test
    void theLastPageAfterATokenMayLeaveOutItsList() {
        serve("{jars: [1], nextPageToken: t} ; {}");
        assertThat(all(list("pageToken", ""))).containsExactly(1);
    }

    @Test
    void aSecondListThatFillsLaterIsNotPassedOver() {
        serve("{files: [1], nextPageToken: t} ; {files: [], folders: [2]}");
        StepVerifier.create(ids(
                        list("pageToken", "", answers("{properties: {files: {type: array}, folders: {type: array}}}"))))
                .expectNext(1)
                .verifyErrorMatches(failure -> failure.getMessage().contains("several lists: [files, folders]"));
    }
}
