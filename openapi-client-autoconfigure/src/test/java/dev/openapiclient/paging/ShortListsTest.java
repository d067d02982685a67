package dev.openapiclient.paging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.response.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.test.StepVerifier;

/** A list that ends before it should is an error, and one that only seems to is not. */
class ShortListsTest extends WithPages {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            at     | offset-param=at total=/n | {data: [1], n: 2} ; {data: [], n: 2} | page 2 is empty after 1 items
            cursor | | {data: [1], total: 2, next_cursor: null} | total: none
            cursor | | {data: [1], total: 2, next_cursor: c} ; {data: []} | though /total is 2
                   | | {data: [1], total_pages: 2, next: null} | total-pages: none
            at     | cursor-param=at next-cursor=/c total=/n | {data: [1], n: 2, c: null} | though /n is 2
            at     | cursor-param=at next-cursor=$..nxt | {data: [1], next_cursor: c} | finds nothing
            cursor | | {data: [1], next_cursor: c} ; {data: [], errors: [{code: 7}]} | reports an error
            cursor | | {data: [1], next_cursor: c} ; {data: null, error: timeout} | reports an error
            cursor | | {data: [1], next_cursor: c} ; {data: [], ok: false} | reports an error
                   | | {data: [1], end_of_stream: false} | shows that there is more
            """)
    void failsAfterTheFirstItem(String parameters, String paging, String pages, String message) {
        serve(pages);
        StepVerifier.create(ids(list(parameters, paging)))
                .expectNext(1)
                .verifyErrorSatisfies(failure -> assertThat(failure).hasMessageContainingAll("paging", message));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            cursor | total=none | {data: [1], total: 9, next_cursor: c} ; {data: [2], total: 9}
            cursor | | {data: [1], total: 2, next_cursor: c} ; {data: [2], total: 3}
            cursor | | {data: [1], total: 3, next_cursor: c} ; {data: [2], total: 2}
            cursor | | {data: [1], total: 9, next_cursor: c} ; {data: [2], has_more: false}
            cursor | | {data: [1, 2], next_cursor: c} ; {data: [], errors: [], error: false}
            cursor | items=$.zones.*.jars | {zones: {a: {note: x}}, next_cursor: c} ; {zones: {b: {jars: [1, 2]}}}
            at     | offset-param=at total=none | {data: [1, 2], total: 9} ; {data: [], total: 9}
            offset | | [1] ~ Content-Range: items 0-0/2 ; [2] ~ Content-Range: items 1-1/2
            start  | | {values: [1], isLastPage: false, nextPageStart: 7} ; {values: [2], isLastPage: true}
                   | | {jars: [1], end_of_stream: false, after_url: '?c=2'} ; {jars: [2], end_of_stream: true, after_url: '?c=3'}
            """)
    void isWhole(String parameters, String paging, String pages) {
        serve(pages);
        assertThat(all(list(parameters, paging))).containsExactly(1, 2);
    }

    @ParameterizedTest
    @CsvSource({"cursor, c", "$top, 1"})
    void aPartThatWasAskedForIsNotHeldAgainstTheTotal(String parameter, String value) {
        serve("{data: [1], total: 9, next: null}");
        assertThat(all(list(parameter, "").param(parameter, value))).containsExactly(1);
    }

    @ParameterizedTest
    @CsvSource({"$..jarz", "$.edges[*].nod"})
    void aPathThatFindsItemsOnNoPageIsAnError(String path) {
        serve("{edges: [{node: 1}]}");
        assertThatThrownBy(() -> all(list("", "items=" + path))).hasMessageContaining("finds nothing");
        serve("{edges: []}");
        assertThat(all(list("", "items=" + path))).isEmpty();
    }

    @Test
    void aFirstAnswerThatIsNoPageIsNoEmptyList() {
        for (int status : new int[] {202, 304}) {
            serve("" + status);
            assertThatThrownBy(() -> all(list("", ""))).hasMessageContaining("page 1 was answered with " + status);
            serve("" + status);
            assertThat(all(list("", "").onStatus(status, Outcome.empty()))).isEmpty();
            serve("" + status);
            assertThat(list("", "").pages().count().block()).isOne();
        }
    }
}
