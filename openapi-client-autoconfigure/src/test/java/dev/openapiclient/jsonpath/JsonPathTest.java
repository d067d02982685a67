package dev.openapiclient.jsonpath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.openapiclient.document.Yaml;
import dev.openapiclient.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class JsonPathTest {
    private static final JsonNode PANTRY = Yaml.read("""
            /jars/{id}: {get: {'200': ok, x-internal: true}}
            My Shelf: 7
            jars:
              - {id: 1, name: fig, tags: [a, b], lid: null}
              - {id: 2, name: plum, tags: [c], lid: false, x-old: true}
              - {id: 3, name: "it's", tags: []}
            """);

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            $.jars[?@.name=='fig'].id                    ¦ [1]
            $.jars[?!(@.name=='fig')].id                 ¦ [2, 3]
            $.jars[?@.name=='it\\'s'].id                 ¦ [3]
            $.jars[?@.lid].id                            ¦ [1, 2]
            $.jars[?@.lid==null].id                      ¦ [1]
            $.jars[?@.id>1.0&&@.id<3e0||@.id==1].id      ¦ [1, 2]
            $.jars[?@.tags[?@=='c']].id                  ¦ [2]
            $.jars[?count(@.tags.*)==length('ab')].id    ¦ [1]
            $.jars[?match(@.name,'.i.')].id              ¦ [1]
            $.jars[?search(@.name,'[u&&]')].id           ¦ [2]
            $.jars[?search(@.name,'(')].id               ¦ []
            $.jars[?@.id==value($.jars[-1:].id)].id      ¦ [3]
            $.jars[::-2].id                              ¦ [3, 1]
            $.jars[-1,0,9].id                            ¦ [3, 1]
            $..id                                        ¦ [1, 2, 3]
            """)
    void selectsByTheRfc(String query, String expected) {
        assertThat(JsonPath.parse(query).values(PANTRY)).hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            $./jars/{id}.get.200                         ¦ ["ok"]
            `$.My Shelf `                                ¦ [7]
            $..[?(@.x-internal==true)].200               ¦ ["ok"]
            $.jars.[?(@.x-old)][id]                      ¦ [2]
            $.jars[?(@.name =~ /F.*/i)].id               ¦ [1]
            $.jars[?(@.name =~ 'lu')].id                 ¦ []
            $.jars[?(@.name in ['fig', 'plum'])].id      ¦ [1, 2]
            $.jars[?(@.name nin ['fig'])].id             ¦ [2, 3]
            $.jars[?('c' in @.tags)].id                  ¦ [2]
            $.jars[?(@.tags contains 'a')].id            ¦ [1]
            $.jars[?(@.name contains 'lu')].id           ¦ [2]
            $.jars[?(@.name startsWith 'f')].id          ¦ [1]
            $.jars[?(@.name endsWith 'm')].id            ¦ [2]
            $.jars[?(@.tags anyof ['b', 'x'])].id        ¦ [1]
            $.jars[?(@.tags noneof ['b'])].id            ¦ [2, 3]
            $.jars[?(@.tags subsetof ['c', 'a'])].id     ¦ [2, 3]
            $.jars[?(@.tags size 2)].id                  ¦ [1]
            $.jars[?(@.tags empty true)].id              ¦ [3]
            $.jars[?(@.tags.length() == 1)].id           ¦ [2]
            $.jars.first().id                            ¦ [1]
            $.jars[(@.length-1)].id                      ¦ [3]
            """)
    void takesTheLooserSpellingsOfPublishedOverlays(String query, String expected) {
        assertThat(JsonPath.parse(query).values(PANTRY)).hasToString(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            jars                      ¦ at character 1, expected '$'
            $.jars[                   ¦ at character 8, expected a name in quotes
            $.jars.                   ¦ at character 8, expected a name or '*', but the text ends
            $.jars['a]                ¦ at character 8, the quote is never closed
            $.*~                      ¦ at character 4, expected '.' or '['
            $[?@.name='fig']          ¦ at character 10, expected ']'
            $[?@.name==fig]           ¦ at character 12, expected a query, a function, text in quotes
            $[?@.tags[*]=='a']        ¦ at character 4, a query that may select several nodes is no value
            $[?length(@.tags)]        ¦ at character 4, a value must be compared
            $[?size(@.tags)==1]       ¦ at character 4, expected one of the functions
            """)
    void anythingElseIsRefusedWithItsPosition(String query, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> JsonPath.parse(query))
                .withMessageStartingWith(message);
    }

    @Test
    void theLeadingStepsEndWhereSeveralNodesMayBeSelected() {
        assertThat(JsonPath.parse("$.data[-1].*.id").leadingSteps()).containsExactly("data", "-1");
        assertThat(JsonPath.parse("$.data[-1].*.id").isSingular()).isFalse();
        assertThat(JsonPath.parse("$['a.b'][0]").isSingular()).isTrue();
    }

    @Test
    void endlessWorkIsRefused() {
        JsonNode texts = Json.NODES.arrayNode().add("a".repeat(60));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> JsonPath.parse("$[?match(@, '(.*a){20}b')]").select(texts))
                .withMessageContaining("steps");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> JsonPath.parse("$" + "[?@".repeat(100_000)))
                .withMessageContaining("nests deeper");
    }
}
