package dev.openapiclient.paging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.engine.Invocation;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Paging that is worked out, wholly or in part. */
class ConventionsTest extends WithPages {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                           | | {jars: [1], next_page_uri: '/jars?p=2'} ; {jars: [2], next_page_uri: null} | p=2
                           | | {jars: [1], a: {b: {next: '?p=2'}}} ; {jars: [2], a: {}} | p=2
                           | | {_embedded: {jars: [1]}, _links: {next: {href: '?p=2'}}} ; {_embedded: {jars: [2]}} | p=2
                           | | {entry: [1], link: [{relation: self, url: x}, {relation: next, url: '?p=2'}]} ; {entry: [2], link: []} | p=2
                           | | {'hydra:member': [1], 'hydra:view': {'hydra:next': '/jars?p=2'}} ; {'hydra:member': [2]} | p=2
                           | | {value: [1], '@nextLink': '?p=2'} ; {value: [2]} | p=2
                           | | [1] ~ Link: </jars?p=2>; title="3\\" jars"; rel="next" ; [2] | p=2
                           | | [1] ~ Link: </jars?p=9>; title="a; rel=next"; rel=last, </jars?p=2>; rel=next ; [2] | p=2
            continue       | | {items: [1], metadata: {continue: c}} ; {items: [2], metadata: {}} | continue=c
            cursor         | | {ok: true, jars: [1], response_metadata: {next_cursor: c}} ; {jars: [2], response_metadata: {next_cursor: ''}} | cursor=c
            cursor         | | {ids: [1], next_cursor: 77} ; {ids: [2], next_cursor: 0} | cursor=77
            cursor         | | {ids: [1], next: /c+} ; {ids: [2]} | cursor=%2Fc%2B
            cursor         | | {ids: [1], cursor: c, has_more: true} ; {ids: [2], cursor: d, has_more: false} | cursor=c
            cursor         | | [1] ~ X-Next-Cursor: c ; [2] | cursor=c
            Marker         | | {Jars: [1], Marker: '', NextMarker: m} ; {Jars: [2], Marker: m} | Marker=m
            marker offset  | | {entries: [1], next_marker: m, order: [{by: type}]} ; {entries: [2], order: [{by: type}]} | marker=m
            after          | | {edges: [1], pageInfo: {endCursor: e, hasNextPage: true}} ; {edges: [2], pageInfo: {endCursor: f, hasNextPage: false}} | after=e
            offset         | | {records: [1], offset: itr} ; {records: [2]} | offset=itr
            offset         | | {data: [1], next_page: {offset: o, uri: 'http://inner.invalid/jars?offset=o'}} ; {data: [2], next_page: null} | offset=o
            offset         | | {deals: [1], offset: 4711, has-more: true} ; {deals: [2], offset: 4712, has-more: false} | offset=4711
            starting_after | | {data: [{id: 1}], has_more: true} ; {data: [{id: 2}], has_more: false} | starting_after=1
            startAt        | | {startAt: 0, total: 2, issues: [1], warningMessages: [w]} ; {startAt: 1, total: 2, issues: [2]} | startAt=1
            startIndex     | | {startIndex: 1, totalResults: 2, schemas: [s], Resources: [1]} ; {totalResults: 2, Resources: [2]} | startIndex=2
            page           | | {errors: [], messages: [], result: [1], result_info: {page: 1, total_pages: 2}} ; {result: [2], result_info: {total_pages: 2}} | page=2
            page           | | {content: [1], number: 0, last: false} ; {content: [2], number: 1, last: true} | page=1
            page           | | {data: [1], links: {next: 2}} ; {data: [2], links: {next: null}} | page=2
            page           | | [1] ~ X-Total-Count: 2 ; [2] ~ X-Total-Count: 2 | page=2
            page[number]   | | {data: [1], meta: {count: 2}} ; {data: [2], meta: {count: 2}} | page%5Bnumber%5D=2
            at             | cursor-param=at | {data: [1], next_cursor: c} ; {data: [2]} | at=c
            cursor         | next-cursor=/onward | {data: [1], onward: c} ; {data: [2]} | cursor=c
            at cursor      | page-param=at | {data: [1], total: 2, next_cursor: c} ; {data: [2], total: 2} | at=2
            at             | page-param=at has-more=/more | {data: [1], more: 1} ; {data: [2], more: 0} | at=2
            at             | page-param=at has-more=!/done | {data: [1], done: false} ; {data: [2], done: true} | at=2
            cursor         | items=$.zones.*.jars | {zones: {a: {jars: [1]}, b: {}}, next_cursor: c} ; {zones: {b: {jars: [2]}}} | cursor=c
            """)
    void findsTheSecondPageAndKnowsItForTheLast(String parameters, String paging, String pages, String query) {
        serve(pages);
        assertThat(all(list(parameters, paging))).containsExactly(1, 2);
        assertThat(server.targets()).containsExactly("/jars", "/jars?" + query);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            page      |            | {data: [1], total: 1}
            page      |            | {data: [1], count: 1, owner: {id: 7, total: 99, next: '/users?p=2'}}
            page      |            | {data: [1], comments: {nodes: [5], next: '/comments?p=2', total: 9}}
            pageToken |            | {items: [1], nextSyncToken: s, totalResults: 1000}
                      |            | {items: [1], total: 19.99, next_billing_date: '2030-01-01'}
                      | total=none | {items: [1], total: 20}
                      |            | {ids: [1], others: []}
            at        | cursor-param=at next-cursor=/next | {object: list, items: [1]}
            """)
    void whatOnlyLooksLikeMoreIsNotFollowed(String parameters, String paging, String page) {
        serve(page);
        assertThat(all(list(parameters, paging))).containsExactly(1);
        assertThat(server.requests).hasSize(1);
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aBareArrayIsTheOnlyPageAndItsParameterIsMentionedOnce(CapturedOutput output) {
        server.reply(Loopback.json(200, "[1]"));
        Call call = list("page limit", "").param("limit", 1);
        assertThat(ids(call).repeat(2).collectList().block()).containsExactly(1, 1, 1);
        assertThat(output.getAll())
                .containsOnlyOnce("is taken for the only one")
                .contains("page-param: page");
    }

    @Test
    void aFullPageInAnObjectIsNotTheLast() {
        serve("{data: [1, 2]} ; {data: [3]} ; {data: []}");
        assertThat(all(list("offset limit", "").param("limit", 2))).containsExactly(1, 2, 3);
        assertThat(server.last().target()).isEqualTo("/jars?offset=3&limit=2");
    }

    @Test
    void aWalkBeginsWhereTheCallerSays() {
        serve("{data: [5, 6], total: 7} ; {data: [7], total: 7}");
        assertThat(all(list("page", "").param("page", 3))).containsExactly(5, 6, 7);
        serve("{results: [7], count: 7, next: null}");
        assertThat(all(list("page", "").param("page", 4))).containsExactly(7);
        serve("{data: [{id: 3}, {id: 4}], has_more: true} ; {data: [{id: 2}], has_more: false}");
        assertThat(all(list("starting_after ending_before", "").param("ending_before", 5)))
                .containsExactly(3, 4, 2);
        assertThat(server.last().target()).isEqualTo("/jars?ending_before=3");
    }

    @Test
    void theDocumentSaysWhereCountingBegins() {
        serve("{data: [1], total: 2} ; {data: [2], total: 2}");
        all(operation(
                "3.1.1", "GET /x", "parameters: [{name: start, in: query, schema: {type: integer, default: 1}}]", ""));
        assertThat(server.last().target()).isEqualTo("/x?start=2");
        serve("{data: [1], total: 2} ; {data: [2], total: 2}");
        all(operation(
                "3.1.1",
                "GET /x",
                "parameters: [{name: pageable, in: query, schema: {properties: {page: {description: Zero-based}}}}]",
                ""));
        assertThat(server.last().target()).isEqualTo("/x?page=1");
        serve("{data: [1]} ; {data: []}");
        all(post("3.1.1", "application/json", "{schema: {properties: {page: {type: integer, default: 0}}}}", "")
                .body("{\"q\": 1}")
                .set(Setting.PAGING_PAGE_PARAM, "body/page"));
        assertThat(server.last().text()).isEqualTo("{\"q\":1,\"page\":1}");
    }

    @Test
    void aSearchKeepsItsBodyThoughThePageHasALink() {
        serve("{users: [1], total: 2, next: '/x?page=2'} ; {users: [2], total: 2}");
        Call search = operation(
                "3.1.1",
                "POST /x",
                "parameters: [{name: page, in: query}]\nrequestBody: {content: {application/json: {}}}",
                "");
        assertThat(all(search.body(Map.of("q", 1)))).containsExactly(1, 2);
        assertThat(server.last().line() + " " + server.last().text()).isEqualTo("POST /x?page=2 {\"q\":1}");
    }

    @Test
    void cursorsMayBeArraysOrObjects() {
        Call search = post(
                        "3.1.1", "application/json", "{schema: {properties: {ExclusiveStartKey: {type: object}}}}", "")
                .body(Map.of("size", 1));
        serve("{Items: [1], LastEvaluatedKey: {id: {S: a}}} ; {Items: [2]}");
        assertThat(all(search)).containsExactly(1, 2);
        assertThat(server.last().text()).isEqualTo("{\"size\":1,\"ExclusiveStartKey\":{\"id\":{\"S\":\"a\"}}}");
        serve("{hits: [{id: 1, sort: [5, a]}]} ; {hits: []}");
        assertThat(all(search.set(Setting.PAGING_CURSOR_PARAM, "body/after")
                        .set(Setting.PAGING_NEXT_CURSOR, "/hits/-1/sort")))
                .containsExactly(1);
        assertThat(server.last().text()).isEqualTo("{\"size\":1,\"after\":[5,\"a\"]}");
    }

    @Test
    void aCursorMayStayWhilePagesDifferAndEndsOnAnEmptyOne() {
        serve(
                "{hits: [1], _scroll_id: s} ; {hits: [2], _scroll_id: s} ; {hits: [3], _scroll_id: s} ; {hits: [], _scroll_id: s}");
        assertThat(all(list("scroll_id", ""))).containsExactly(1, 2, 3);
    }

    @Test
    void speakeasysLimitAndFiltersCount() {
        serve("{data: [1, 2]} ; {data: [3]}");
        assertThat(all(list("at size", "", """
                        x-speakeasy-pagination:
                          type: offsetLimit
                          inputs: [{name: at, in: parameters, type: page}, {name: size, in: parameters, type: limit}]
                          outputs: {results: $.data}
                        """).param("size", 2))).containsExactly(1, 2, 3);
        serve("{data: [1], links: [{rel: next, cursor: b}]} ; {data: [2], links: []}");
        assertThat(all(list("at", "", """
                        x-speakeasy-pagination:
                          type: cursor
                          inputs: [{name: at, in: parameters, type: cursor}]
                          outputs: {results: $.data, nextCursor: "$.links[?(@.rel=='next')].cursor"}
                        """))).containsExactly(1, 2);
        assertThat(server.last().target()).isEqualTo("/jars?at=b");
    }

    @Test
    void aPageThatIsAnArrayGivesItsItemsWhateverTheExtensionCallsThem() {
        serve("[1, 2]");
        assertThat(all(list("", "", "x-ms-pageable: {nextLinkName: null}"))).containsExactly(1, 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            after  | {properties: {data: {items: {properties: {id: {}}}}, has_more: {type: boolean}}} | CURSOR {items=/data, cursor-param=after, next-cursor=/data/-1/id, has-more=/has_more}
            skip   | {properties: {errors: {type: array}, jars: {type: array}, total: {type: integer}}} | OFFSET {items=/jars, offset-param=skip, total=/total}
            page   | {properties: {results: {type: array}, next: {type: string, format: uri}}} | NEXT_URL {items=/results, next-url=/next}
            page   | {type: array} | UNKNOWN {items=}
            """)
    void saysBeforehandHowItWillPage(String parameters, String schema, String expected) {
        Invocation call = list(parameters, "", answers(schema)).invocation();
        Description description = Conventions.describe(call.plan(), call.settings());
        assertThat(description.kind() + " " + description.settings()).isEqualTo(expected);
        assertThat(description.hasParameters()).isTrue();
        assertThat(Conventions.hasPages(call.plan(), call.settings())).isFalse();
    }
}
