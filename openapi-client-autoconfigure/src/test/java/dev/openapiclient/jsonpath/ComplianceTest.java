package dev.openapiclient.jsonpath;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Programs;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The JSONPath Compliance Test Suite, with the order and the repeats that an overlay cannot show. */
@Tag("external")
class ComplianceTest {
    private final JsonNode tests =
            Json.MAPPER.readTree(Programs.shared("documents/jsonpath/cts.json")).get("tests");

    @Test
    void everyValidSelectorGivesItsNodesInOrder() {
        assertThat(tests.valueStream().filter(test -> !test.has("invalid_selector")))
                .hasSize(456)
                .allSatisfy(test -> {
                    JsonNode found = Json.NODES
                            .arrayNode()
                            .addAll(JsonPath.parse(selector(test)).values(test.get("document")));
                    Iterable<JsonNode> allowed = test.has("result") ? List.of(test.get("result")) : test.get("results");
                    assertThat(allowed).as(selector(test)).contains(found);
                });
    }

    @Test
    void everyInvalidSelectorIsRefusedButForTheLooserSpellings() {
        assertThat(tests.valueStream()
                        .filter(test -> test.has("invalid_selector"))
                        .map(ComplianceTest::selector)
                        .filter(ComplianceTest::parses))
                .containsExactlyInAnyOrder("$ ", "$.&", "$.1");
    }

    private static String selector(JsonNode test) {
        return test.get("selector").stringValue();
    }

    private static boolean parses(String selector) {
        try {
            JsonPath.parse(selector);
            return true;
        } catch (IllegalArgumentException refused) {
            return false;
        }
    }
}
