package dev.openapiclient.paging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The request that follows a link. */
class NextLinksTest extends WithPages {
    @Test
    void defaultQueryValuesAreAddedAndConditionsAreNot() {
        serve("{value: [1], '@odata.nextLink': '/jars?skip=1&lang=fr'} ; {value: [2]}");
        assertThat(all(list("q", "")
                        .param("q", "fig")
                        .query("api-version", "3")
                        .query("lang", "en")
                        .header("If-None-Match", "\"v1\"")))
                .containsExactly(1, 2);
        assertThat(server.last().target()).isEqualTo("/jars?skip=1&lang=fr&api-version=3");
        assertThat(server.requests)
                .extracting(each -> each.header("If-None-Match"))
                .containsExactly("\"v1\"", null);
    }

    @Test
    void anODataLinkIsRelativeToItsContext() {
        serve(
                "{'@odata.context': '../$metadata#Jars', value: [1], '@odata.nextLink': 'Shelves(1)/Jars?s=1'} ; {value: []}");
        all(operation("3.1.1", "GET /pantry/Shelves(1)/Jars", "summary: s", ""));
        assertThat(server.last().target()).isEqualTo("/pantry/Shelves(1)/Jars?s=1");
    }

    @Test
    void aLinkToAnInnerHostGoesToTheBaseUrlOnlyIfThatHostIsListed() {
        try (Loopback inner = new Loopback()) {
            String pages = "{data: [1], next: '" + inner.url() + "/jars?p=2'} ; {data: [2]}";
            Call call = list("", "").set(Setting.BASE_URL, server.url() + "/pantry");
            serve(pages);
            assertThatThrownBy(() -> all(call)).hasMessageContaining("link-origins: '" + inner.url() + "'");
            serve(pages);
            assertThat(all(call.set(Setting.PAGING_LINK_ORIGINS, List.of(inner.url()))))
                    .containsExactly(1, 2);
            assertThat(server.targets()).containsExactly("/pantry/jars", "/pantry/jars?p=2");
            assertThat(inner.requests).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /{link}               | /query/t1?skip=1 | POST /query/t1?skip=1
            /more/{tenant}/{link} | next?skip=1      | POST /more/t1/next?skip=1
            """)
    void theOperationThatAnExtensionNamesFetchesFurtherPages(String path, String link, String line) {
        serve("{value: [1], nextLink: '" + link + "'} ; {value: [2]}");
        Call call = operation(
                "3.1.1",
                "POST /query/{tenant}",
                "x-ms-pageable: {nextLinkName: nextLink, operationName: more}",
                "  '" + path + "': {post: {operationId: more}}");
        assertThat(all(call.param("tenant", "t1"))).containsExactly(1, 2);
        assertThat(server.last().line()).isEqualTo(line);
    }
}
