package dev.openapiclient.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** In these texts, ~ is a line break and → a tab. */
class YamlSpacingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            a:~  b: |+~    ~  c: 1                 ¦ {"a":{"b":"\\n","c":1}}
            - a: >-~      ~    ~  b: 1             ¦ [{"a":"","b":1}]
            a:~  - &x |  # note~     ~  - *x       ¦ {"a":["",""]}
            a: |~  b: |~     ~  c~d:~  e: |~   ~  f: 1 ¦ {"a":"b: |\\n   \\nc\\n","d":{"e":"","f":1}}
            a:~  b: 1~  →~→~  c: 2                 ¦ {"a":{"b":1,"c":2}}
            a:→1→# note~b:→'x'→~c:~-→d             ¦ {"a":1,"b":"x","c":["d"]}
            a: one~  →two~b: |~  →kept~            ¦ {"a":"one two","b":"\\tkept\\n"}
            """)
    void whiteSpaceThatYamlAllowsIsRead(String yaml, String json) {
        assertThat(Yaml.read(text(yaml))).hasToString(json);
        assertThat(Yaml.read(text(yaml).replace("\n", "\r\n"))).hasToString(json);
    }

    @Test
    void theSeparatorsHaveEscapesOnlyInDoubleQuotes() {
        assertThat(Yaml.read(text("- \"a\\L~  b\\P\\\\L\"~- '\\P{L}'"))
                        .valueStream()
                        .map(JsonNode::stringValue))
                .containsExactly("a\u2028 b\u2029\\L", "\\P{L}");
    }

    @Test
    void aTabIsNoIndentationAndTheLineIsStillRight() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Yaml.read(text("a:~  b: |~    ~  c:~→d: 1")))
                .withMessageContaining("line 5");
    }

    private static String text(String written) {
        return written.replace('~', '\n').replace('→', '\t');
    }
}
