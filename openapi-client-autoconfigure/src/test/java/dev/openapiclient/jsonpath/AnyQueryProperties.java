package dev.openapiclient.jsonpath;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.document.Yaml;
import dev.openapiclient.support.Json;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import tools.jackson.databind.JsonNode;

class AnyQueryProperties {
    private static final JsonNode TREE = Yaml.read("{a: [1, {a: b, b: [null, 2.5]}, x], b: {a: {a: true}}}");
    private static final List<String> PIECES =
            List.of(("$ @ . .. * [ ] [? [?@ ( ) , : ! && || == < =~ in a .a 'a' ' \" \\ \\u d800 / 0 1 -1 1e999999999 "
                            + "99999999999999999999 null length( count( match( value( .length() [0] [*] [1:]")
                    .split(" "));

    @Provide
    Arbitrary<String> queries() {
        Arbitrary<String> piece = Arbitraries.frequencyOf(
                Tuple.of(20, Arbitraries.of(PIECES)),
                Tuple.of(1, Arbitraries.of(" ", "\n", "\uD800")),
                Tuple.of(1, Arbitraries.strings().ofMaxLength(3)));
        return piece.list().ofMaxSize(12).map(pieces -> String.join("", pieces));
    }

    @Property(tries = 5000, seed = "9535")
    void anyTextIsParsedOrRefusedWithItsPosition(@ForAll("queries") String text) {
        parsedOrRefused("$" + text);
        parsedOrRefused("$[?" + text + "]");
    }

    /** Work that grew with the square of these lengths would not end within a build. */
    @Property(tries = 150, seed = "9535")
    void soIsALongRepetition(@ForAll("queries") String text) {
        String repeated = text.repeat(100_000 / Math.max(1, text.length()));
        parsedOrRefused("$" + repeated);
        parsedOrRefused("$[?" + repeated + "]");
    }

    @Property(tries = 300, seed = "9535")
    void anyNameCanBeQuoted(@ForAll String name) {
        JsonNode object = Json.NODES.objectNode().put(name, 1);
        String quoted = Json.NODES.stringNode(name).toString();
        assertThat(JsonPath.parse("$[" + quoted + "]").select(object))
                .containsExactly(new Match(object, name, -1, object.get(name)));
    }

    private static void parsedOrRefused(String query) {
        JsonPath path;
        try {
            path = JsonPath.parse(query);
        } catch (IllegalArgumentException refused) {
            assertThat(refused).hasMessageMatching("at character \\d+, .+");
            return;
        }
        assertThat(path.select(TREE))
                .allMatch(match -> match.node()
                        == (match.parent() == null
                                ? TREE
                                : match.name() != null
                                        ? match.parent().get(match.name())
                                        : match.parent().get(match.index())));
    }
}
