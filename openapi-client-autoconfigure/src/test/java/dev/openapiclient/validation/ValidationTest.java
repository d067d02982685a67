package dev.openapiclient.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.WithServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ValidationTest extends WithServer {
    private static final String COMPONENTS = """
            components:
              schemas:
                Id: {type: integer, readOnly: true}
                NeedsId: {required: [id]}
                Pet: {required: [kind], properties: {kind: {type: string}}, discriminator: {propertyName: kind, mapping: {dog: '#/components/schemas/Dog'}}}
                Dog: {allOf: [{$ref: '#/components/schemas/Pet'}, {required: [bark]}]}
                Cat: {allOf: [{$ref: '#/components/schemas/Pet'}, {properties: {lives: {maximum: 9}}}]}
                Any: {oneOf: [{$ref: '#/components/schemas/Dog'}, {$ref: '#/components/schemas/Cat'}], discriminator: {propertyName: kind, mapping: {dog: Dog}}}
                Loop: {allOf: [{$ref: '#/components/schemas/Loop'}], properties: {next: {$ref: '#/components/schemas/Loop'}, n: {type: integer}}}
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3.0.4 | {type: number, minimum: 1, exclusiveMinimum: true}       | 1.01                      | 1                            | exclusive minimum
            3.1.1 | {type: number, multipleOf: 0.01}                         | 19.99                     | 19.991                       | multiple of 0.01
            3.1.1 | {multipleOf: 2}                                          | 9007199254740994          | 9007199254740993             | multiple of 2
            3.1.1 | {maximum: 0.1}                                           | 0.1                       | 0.10000000000000000001       | maximum
            3.0.4 | {type: integer, format: int32}                           | 2147483647                | 2147483648                   | maximum
            3.0.4 | {type: integer, enum: [18446744073709551615]}            | 18446744073709551615      | 18446744073709551614         | enumeration
            3.0.4 | {type: string, enum: [1, 2]}                             | "1"                       | "3"                          | enumeration
            3.0.4 | {type: string, format: date-time}                        | "2031-02-03T04:05:06Z"    | "2031-02-03"                 | date-time
            3.0.4 | {type: string, format: email}                            | "a+b@shop.internal"       | "a b@shop"                   | email
            3.0.4 | {type: string, format: hostname}                         | "db-1.internal"           | "db 1"                       | host
            3.0.4 | {type: string, pattern: '^a$'}                           | "a"                       | "a\\n"                       | pattern
            3.0.4 | {nullable: true, allOf: [{$ref: @Id}]}                   | null                      | true                         | integer
            3.0.4 | {$ref: @Id, maximum: 1}                                  | 2                         | true                         | integer
            3.1.1 | {$ref: @Id, maximum: 1}                                  | 1                         | 2                            | maximum
            3.0.4 | {allOf: [{$ref: @NeedsId}, {required: [a], properties: {id: {$ref: @Id}}}]} | {"a":1} | {"id":1}                   | at /a: required
            3.0.4 | {$ref: @Any}                                             | {"kind":"dog","bark":1}   | {"kind":"dog"}               | at /bark: required
            3.0.4 | {$ref: @Any}                                             | {"kind":"Cat","bark":1}   | {"kind":"eel"}               | one of [dog, Cat]
            3.0.4 | {$ref: @Pet}                                             | {"kind":"Cat"}            | {"kind":"Cat","lives":10}    | at /lives
            3.1.1 | {$ref: @Loop}                                            | {"next":{"n":1}}          | {"next":{"next":{"n":"x"}}}  | at /next/next/n
            3.1.1 | {$ref: @Loop, unevaluatedProperties: false}              | {"n":1}                   | {"a/b":1}                    | at /a~1b
            3.1.1 | {const: {a: 1.0}}                                        | {"a":1}                   | {"a":2}                      | must be one of
            3.1.1 | {prefixItems: [{type: string}], items: false}            | ["a"]                     | [1]                          | at /0
            """)
    void judgesInTheDocumentsDialect(String version, String schema, String good, String bad, String reason) {
        Call call = post(
                version,
                "application/json",
                "{schema: " + schema.replaceAll("@(\\w+)", "'#/components/schemas/$1'") + "}",
                COMPONENTS);
        assertThat(sent(call.body(Json.MAPPER.readTree(good))).text()).isEqualTo(good);
        assertThat(refusals(call.body(Json.MAPPER.readTree(bad))))
                .singleElement()
                .asString()
                .contains(reason);
    }

    @Test
    void reportsEverythingAtOnceAndObeysTheSetting(CapturedOutput log) {
        Call call =
                operation("3.1.1", "POST /x", """
                parameters: [{name: n, in: query, schema: {type: integer}}]
                requestBody: {content: {application/json: {schema: {required: [a], properties: {b: {items: {maxLength: 1}}}}}}}""", "").param("n", "s3cret").body(Map.of("b", List.of("x", "s3cret")));
        assertThat(refusals(call.param("m", 1)))
                .hasSize(4)
                .noneMatch(each -> each.contains("s3cret"))
                .map(each -> each.split(":")[0])
                .containsExactlyInAnyOrder("m", "query.n", "body at /a", "body at /b/1");
        assertThat(sent(call.set(Setting.REQUEST_VALIDATION, Validation.OFF)).target())
                .isEqualTo("/x?n=s3cret");
        assertThat(log).doesNotContain("breaks the document");
        assertThat(sent(call.set(Setting.REQUEST_VALIDATION, Validation.WARN)).target())
                .isEqualTo("/x?n=s3cret");
        assertThat(log).contains("the request breaks the document: 3 violations");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pattern: '[a'",
                "type: text",
                "minLength: many",
                "enum: []",
                "$ref: '#/gone'",
                "minLength: 2, maxLength: 1",
                "multipleOf: 0",
                "pattern: '^(.*a){30}$'"
            })
    void aBrokenConstraintCostsOneWarningAndNothingElse(String broken, CapturedOutput log) {
        Call call =
                post("3.1.1", "application/json", "{schema: {required: [b], properties: {a: {" + broken + "}}}}", "");
        Map<String, Object> body = Map.of("a", "a".repeat(40) + "!", "b", 1);
        sent(call.body(body));
        sent(call.body(body));
        assertThat(refusals(call.body(Map.of("a", "xx")))).anyMatch(each -> each.startsWith("body at /b"));
        assertThat(log.getOut()).containsOnlyOnce("so that constraint is not checked");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{type: string, pattern: '^[A-Z]{2}-\\d{4}$', example: wrong}",
                "{type: string, pattern: '^\\p{Alnum}+$', minLength: 30, maxLength: 31}",
                "{type: string, format: email, maxLength: 14}",
                "{type: string, pattern: '^(?:{[0-9a-f]{4}}|x{)$'}",
                "{required: [kind], properties: {kind: {enum: [dog]}}, allOf: [{$ref: '#/components/schemas/Pet'}]}",
                "{type: integer, exclusiveMinimum: 10, multipleOf: 7, default: 3}",
                "{type: number, exclusiveMinimum: 0, exclusiveMaximum: 0.5}",
                "{type: array, minItems: 3, uniqueItems: true, items: {type: integer}}",
                "{$ref: '#/components/schemas/Any'}",
                "{$ref: '#/components/schemas/Loop', required: [next]}",
                "{type: object, minProperties: 2, additionalProperties: {type: boolean}}",
                "{oneOf: [{properties: {a: {type: string}}}, {properties: {a: {type: integer}}}], type: object}",
                "{type: object, if: {}, then: {required: [z]}}"
            })
    void examplesAreValid(String schema) {
        assertThat(sent(post("3.1.1", "application/json", "{schema: " + schema + "}", COMPONENTS)
                                .example())
                        .text())
                .isNotIn("", "null", "\"wrong\"", "3");
    }
}
