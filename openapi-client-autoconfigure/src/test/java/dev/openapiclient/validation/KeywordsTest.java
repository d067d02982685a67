package dev.openapiclient.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.response.ContractViolationException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeywordsTest extends WithServer {
    private static final String JSON = "application/json";
    private static final String JAR = "{schema: {$ref: '#/components/schemas/Jar'}}";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {$id: 'urn:x:jar', properties: {n: {$ref: '#/definitions/n'}}, definitions: {n: {minimum: 1}}} | {"n":1} | {"n":0} | at /n
            {$id: 'urn:x:jar', prefixItems: [{minimum: 1}, {$ref: '#/prefixItems/0'}]}                     | [1,1]   | [1,0]   | at /1
            {$dynamicRef: '#more', unevaluatedProperties: false, $defs: {m: {$dynamicAnchor: more, properties: {a: {}}}}} | {"a":1} | {"b":1} | at /b
            {$recursiveAnchor: true, required: [all], properties: {all: {items: {oneOf: [{required: [key]}, {$recursiveRef: '#'}]}}}} | {"all":[{"key":1},{"all":[]}]} | {"all":[{"key":1,"all":[]}]} | at /all/0
            {$ref: '#/gone', unevaluatedProperties: false, required: [a]}                | {"a":1}                     | {"b":1}                      | at /a
            {$ref: 'https://json-schema.org/draft/2020-12/schema'}                       | {"items":{"minLength":1}}   | {"items":{"minLength":-1}}   | at /items/minLength
            {$ref: 'https://json-schema.org/draft/2019-09/schema'}                       | {"not":{"minLength":1}}     | {"not":{"minLength":-1}}     | at /not/minLength
            {$ref: 'http://json-schema.org/draft-07/schema#'}                            | {"required":["a"]}          | {"required":"a"}             | at /required
            {$ref: 'http://json-schema.org/draft-04/schema#'}                            | {"type":"string"}           | {"title":1}                  | at /title
            {type: string, enum: [a], x-ms-enum: {modelAsString: true}, maxLength: 1}    | "b"                         | "bb"                         | at most 1
            {type: string, format: int-or-string}                                        | "50%"                       | []                           | array found
            """)
    void judgesAsTheAuthorMeans(String schema, String good, String bad, String reason) {
        Call call = post("3.1.1", JSON, JAR, "components: {schemas: {Jar: " + schema + "}}");
        assertThat(sent(call.body(Json.MAPPER.readTree(good))).text()).isEqualTo(good);
        assertThat(refusals(call.body(Json.MAPPER.readTree(bad))))
                .singleElement()
                .asString()
                .contains(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ^\\S+\\s[^\\s]+$          | "a\\u3000b"     | "a\\u3000\\u00a0"
            ^[\\s-x]+$                | "\\ufeff-x"     | "w"
            ^a.b$                     | "a\\u0085b"     | "a\\u2028b"
            ^[^]$                     | "\\n"           | "ab"
            ^[[a]+$                   | "[a"            | "b"
            ^[a&&b]+$                 | "a&b"           | "c"
            ^{\\w+}$                  | "{id}"          | "id"
            ^\\u{1F332}$              | "🌲"            | "u"
            ^(?<first_one>a)\\k<first_one>$ | "aa"      | "ab"
            ^caf\\b                   | "café"          | "cafe"
            ^\\p{Script=Greek}\\p{Letter}\\p{Alphabetic}$ | "αaa" | "aaa"
            ^[\\b\\0\\v]+$            | "\\b\\u0000\\u000b" | "\\n"
            ^[a-c[0-9]]+$             | "a1"            | "d"
            ^[\\p{L}&&[^a]]+$         | "bc"            | "a"
            (?i)\\Aab\\z              | "AB"            | "abc"
            /^é$/i                    | "É"             | "e"
            """)
    void patternsAreReadAsEcmaScriptDoesAndThenAsJavaDoes(String pattern, String good, String bad) {
        Call call = post("3.1.1", JSON, "{schema: {pattern: '" + pattern + "'}}", "");
        assertThat(Json.MAPPER.readTree(
                        sent(call.body(Json.MAPPER.readTree(good))).text()))
                .isEqualTo(Json.MAPPER.readTree(good));
        assertThat(refusals(call.body(Json.MAPPER.readTree(bad))))
                .singleElement()
                .asString()
                .contains("pattern");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"name":null,"lid":{"size":null}}  |
            {"lid":{},"seal":{"wax":null}}     |
            {"name":7}                         | at /name
            {"lid":{"size":0}}                 | at /lid/size
            {"nmae":null}                      | at /nmae
            {"labels":[{}]}                    | at /labels/0/text: required
            {"labels":[{"text":null}]}         | at /labels/0/text: null found
            """)
    void aMergePatchHoldsOnlyWhatChanges(String patch, String reason) {
        Call call = post("3.0.4", "application/merge-patch+json", """
                {schema: {required: [name, lid], minProperties: 3, additionalProperties: false, properties: {
                  name: {type: string, enum: [jam]},
                  lid: {required: [size], properties: {size: {type: integer, minimum: 1}}},
                  seal: {oneOf: [{required: [wax]}, {required: [tape]}]},
                  labels: {items: {required: [text], properties: {text: {type: string}}}}}}}""", "").body(Json.MAPPER.readTree(patch));
        if (reason == null) {
            assertThat(sent(call).text()).isEqualTo(patch);
        } else {
            assertThat(refusals(call)).isNotEmpty().allMatch(each -> each.contains(reason));
        }
    }

    @Test
    void formatsAloneCanBeRelaxed() {
        String schema = "{schema: {properties: {id: {type: string, format: uuid, maxLength: 3}}}}";
        Call call = post("3.1.1", JSON, schema, "");
        assertThat(refusals(call.body(Map.of("id", "me")))).hasSize(1);
        Call relaxed = call.set(Setting.FORMAT_VALIDATION, false);
        assertThat(sent(relaxed.body(Map.of("id", "me"))).text()).isEqualTo("{\"id\":\"me\"}");
        assertThat(refusals(relaxed.body(Map.of("id", "mine"))))
                .singleElement()
                .asString()
                .contains("at most 3");

        server.reply(Loopback.json(200, "{\"id\":\"me\"}"));
        Call read = get(JSON, schema, "").set(Setting.RESPONSE_VALIDATION, Validation.FAIL);
        assertThatThrownBy(() -> read.blocking().execute()).isInstanceOf(ContractViolationException.class);
        assertThat(read.set(Setting.FORMAT_VALIDATION, false)
                        .blocking()
                        .execute()
                        .text())
                .contains("me");
    }

    @Test
    void violationsAreCapped() {
        Call call = post("3.1.1", JSON, "{schema: {items: {maximum: 1}}}", "");
        assertThat(refusals(call.body(Collections.nCopies(100, 2)))).hasSize(100);
        assertThat(refusals(call.body(Collections.nCopies(50_000, 2))))
                .hasSize(101)
                .startsWith("body at /0: must have a maximum value of 1")
                .endsWith("body: has more violations than these 100");
    }

    @Test
    void aSchemaTooDeepForTheStackEndsTheCall() {
        StringBuilder chain =
                new StringBuilder("components:\n  schemas:\n    Jar: {not: {$ref: '#/components/schemas/S0'}}\n");
        for (int i = 0; i < 6000; i++) {
            chain.append("    S" + i + ": {not: {$ref: '#/components/schemas/S" + (i + 1) + "'}}\n");
        }
        assertThat(refusals(post("3.1.1", JSON, JAR, chain.toString()).body(Json.NODES.numberNode(1))))
                .containsExactly("body: is nested too deeply to be checked");
    }
}
