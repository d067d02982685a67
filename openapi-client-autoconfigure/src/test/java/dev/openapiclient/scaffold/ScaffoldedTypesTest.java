package dev.openapiclient.scaffold;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScaffoldedTypesTest extends WithScaffold {
    private static final String PETS = """
            Cat: {required: [kind], properties: {kind: {const: cat}, lives: {type: integer}}}
            Dog: {required: [kind], properties: {kind: {const: dog}, bark: {type: string}}}
            """;

    /** Reads the JSON into the scaffolded types, and sends those back. */
    private void assertRoundTrip(String schemas, String json) throws Exception {
        server.reply(Loopback.json(200, json));
        run(echo(schemas).replace("paths:", """
                        paths:
                          /thing:
                            get:
                              operationId: read
                              responses: {'200': {content: {application/json: {schema: {$ref: '#/components/schemas/Thing'}}}}}
                        """), "return api.run(api.read());");
        assertThat(Json.MAPPER.readTree(server.last().text())).as(source).isEqualTo(Json.MAPPER.readTree(json));
    }

    @Test
    void aRecordHasJavaNamesAndJavaTypes() throws Exception {
        assertRoundTrip("""
                Thing:
                  description: A thing. It has more to say.
                  required: [thing_id, made_at, note]
                  properties:
                    thing_id: {type: integer}
                    made_at: {type: string, format: date-time}
                    note: {type: [string, 'null']}
                    price: {type: number}
                    scan: {type: string, format: byte}
                    counts: {type: object, additionalProperties: {type: integer, format: int32}}
                """, """
                {"thing_id": 7, "made_at": "2020-01-02T03:04:05+01:00", "note": null, "price": 0.10, "scan": "AQI=",
                 "counts": {"a_b": 1}}""");
        assertThat(source).contains("""
                            /** A thing. */
                            record Thing(
                                    long thingId,
                                    OffsetDateTime madeAt,
                                    @Nullable String note,
                                    @Nullable BigDecimal price,
                                    byte @Nullable [] scan,
                                    @Nullable Map<String, Integer> counts) {}
                        """).doesNotContain("@Json", "@Operation");
    }

    @Test
    void reservedWordsAndNamesThatClashKeepTheirValues() throws Exception {
        assertRoundTrip("""
                Thing:
                  properties:
                    class: {$ref: '#/components/schemas/List'}
                    toString: {$ref: '#/components/schemas/list'}
                    hash_code: {$ref: '#/components/schemas/Api'}
                    first_name: {type: string}
                    firstName: {type: string}
                    FirstName: {type: string}
                    '+1': {type: integer}
                    '-1': {type: integer}
                    3d: {type: integer}
                    '$': {type: integer}
                    '': {type: integer}
                    名前: {type: integer}
                    'a"b\\u002a/': {type: integer}
                    isOpen: {type: boolean}
                    open: {type: boolean}
                    getX: {type: integer}
                    x: {type: integer}
                    sort: {enum: [created, -created, CREATED, '', '<=', '1', unknown]}
                List: {properties: {a: {type: array, items: {type: string}}}}
                list: {properties: {b: {type: string}}}
                Api: {properties: {c: {type: string}}}
                """, """
                {"class": {"a": ["x"]}, "toString": {"b": "y"}, "hash_code": {"c": "z"}, "first_name": "1",
                 "firstName": "2", "FirstName": "3", "+1": 4, "-1": 5, "3d": 6, "$": 7, "": 8, "名前": 9,
                 "a\\"b\\\\u002a/": 10, "isOpen": true, "open": false, "getX": 11, "x": 12, "sort": "-created"}""");
    }

    @Test
    void aDescriptionStaysText() throws Exception {
        assertThat(source(echo("""
                        Thing:
                          description: '<p>See [it](http://x) */ int a; \\u002a/ {@link b} <T> & `c`</p><p>More.</p>'
                          properties: {a: {type: string}}
                        """)))
                .contains("/** See it *&#47; int a; &#92;u002a/ {&#64;link b} &lt;T&gt; &amp; c. */");
    }

    @Test
    void typesMayHoldThemselves() throws Exception {
        assertRoundTrip("""
                Thing: {properties: {parts: {type: array, items: {$ref: '#/components/schemas/Thing'}}, deep: {$ref: '#/components/schemas/Deep'}}}
                Deep: {type: array, items: {$ref: '#/components/schemas/Deep'}}
                """, "{\"parts\": [{\"parts\": [{\"deep\": [[[[[[[[]]]]]]]]}]}]}");
        assertThat(source).contains("List<Thing> parts");
    }

    @Test
    void anObjectTooLargeForARecordIsAClass() throws Exception {
        assertRoundTrip(
                IntStream.range(0, 300)
                        .mapToObj(i -> "m_" + i + ": {type: integer}")
                        .collect(Collectors.joining(", ", "Thing: {properties: {", "}}")),
                "{\"m_0\": 1, \"m_299\": 2}");
    }

    @Test
    void membersThatTheSchemaDoesNotNameAreKept() throws Exception {
        assertRoundTrip(
                "Thing: {properties: {name: {type: string}}, additionalProperties: {type: integer}}",
                "{\"name\": \"a\", \"x_y\": 1}");
    }

    @Test
    void anEnumSurvivesANewValue() throws Exception {
        server.reply(Loopback.json(200, "{\"state\": \"paused\"}"));
        assertThat(run(
                        echo("Thing: {properties: {state: {enum: [in_progress, done]}}}"),
                        "return api.run(new Thing(ThingState.IN_PROGRESS)).state();"))
                .hasToString("UNKNOWN");
        assertThat(server.last().text()).isEqualTo("{\"state\":\"in_progress\"}");
    }

    @Test
    void aUnionIsSealedAndItsTagsAreSentForIt() throws Exception {
        server.reply(Loopback.json(200, "{\"kind\": \"fish\"}"));
        assertThat(run(
                        echo(
                                "Thing: {oneOf: [{$ref: '#/components/schemas/Cat'}, {$ref: '#/components/schemas/Dog'}]}\n"
                                        + PETS),
                        "return ((Thing.Unknown) api.run(new Cat(9L))).value().getString(\"kind\");"))
                .isEqualTo("fish");
        assertThat(Json.MAPPER.readTree(server.last().text()))
                .isEqualTo(Json.MAPPER.readTree("{\"kind\": \"cat\", \"lives\": 9}"));
    }

    @Test
    void branchesOfEveryKindKeepTheirValues() throws Exception {
        assertRoundTrip("""
                Thing:
                  properties:
                    cat: {anyOf: [{type: string}, {$ref: '#/components/schemas/Cat'}]}
                    id: {type: [string, integer]}
                    mixed:
                      type: array
                      items:
                        anyOf:
                          - {$ref: '#/components/schemas/Cat'}
                          - {required: [kind], properties: {kind: {const: text}, text: {type: string}}}
                          - {required: [kind], properties: {kind: {enum: [a, b]}, size: {type: integer}}}
                          - {type: string}
                          - {type: integer}
                          - {type: array, items: {$ref: '#/components/schemas/Dog'}}
                    both: {anyOf: [{properties: {a: {type: string}}}, {properties: {b: {type: string}}}]}
                """ + PETS, """
                {"cat": "c1", "id": 1, "both": {"a": "1", "b": "2"},
                 "mixed": [{"kind": "cat"}, {"kind": "text", "text": "t"}, {"kind": "b", "size": 1}, "s", 2, [{"kind": "dog"}]]}""");
        assertThat(source).contains("record Text(@JsonValue String value) implements AnyCat");
    }

    @Test
    void aParentWithADiscriminatorIsSealed() throws Exception {
        String schemas = """
                Thing:
                  required: [kind, weight]
                  properties: {kind: {type: string}, weight: {type: integer}}
                  discriminator: {propertyName: kind, mapping: {box: '#/components/schemas/Box'}}
                Box: {allOf: [{$ref: '#/components/schemas/Thing'}], required: [kind], properties: {kind: {enum: [box]}}}
                """;
        assertRoundTrip(schemas, "{\"kind\": \"box\", \"weight\": 1}");
        for (String other : new String[] {"{\"kind\": \"bag\", \"weight\": 2}", "{\"weight\": 2}"}) {
            server.reply(Loopback.json(200, other));
            assertThat(run(
                            echo(schemas),
                            "Thing got = api.run(new Box(1)); return got.getClass().getSimpleName() + got.weight();"))
                    .isEqualTo("Other2");
        }
    }

    @Test
    void aPatchTellsUnsetFromNull() throws Exception {
        String schemas =
                "Thing: {properties: {a: {type: [string, 'null']}, b: {type: [string, 'null']}, c: {type: [string, 'null']}}}";
        for (String type : new String[] {"application/json", "application/merge-patch+json"}) {
            server.reply(Loopback.json(200, "{}"));
            run(
                    echo("patch", type, schemas),
                    "var none = org.openapitools.jackson.nullable.JsonNullable.<String>undefined();"
                            + "return api.run(new ThingPatch(none, none.of(null), none.of(\"x\")));");
            assertThat(server.last().text()).isEqualTo("{\"b\":null,\"c\":\"x\"}");
        }
    }

    @Test
    void aBuilderSendsOnlyWhatWasSet() throws Exception {
        server.reply(Loopback.json(200, "{\"id\": 1, \"title\": \"t\"}"));
        run(echo("""
                        Thing:
                          required: [id, title]
                          properties:
                            id: {type: integer, readOnly: true}
                            title: {type: string}
                            value: {type: [string, 'null']}
                            build: {type: [string, 'null']}
                            c: {type: integer}
                            d: {}
                        """), "return api.run(new Thing.Builder(\"t\").value(\"v\").build());");
        assertThat(server.last().text()).isEqualTo("{\"title\":\"t\",\"value\":\"v\"}");
    }

    @Test
    void belowTheDepthIsAModel() throws Exception {
        style = new Style(false, 2);
        assertRoundTrip(
                "Thing: {properties: {a: {type: object, properties: {b: {type: object, properties: {c: {type: integer}}}}}}}",
                "{\"a\": {\"b\": {\"c\": 1}}}");
        assertThat(source).contains("record A(@Nullable Model b) {}");
    }

    @Test
    void withoutADepthALargeGraphIsCut() throws Exception {
        String schemas = IntStream.range(0, 500)
                .mapToObj(i ->
                        "M%d: {properties: {a: {$ref: '#/components/schemas/M%d'}, b: {$ref: '#/components/schemas/M%d'}}}\n"
                                .formatted(i, (2 * i + 1) % 500, (2 * i + 2) % 500))
                .collect(Collectors.joining());
        assertThat(source(echo("Thing: {$ref: '#/components/schemas/M0'}\n" + schemas)))
                .contains("Model a", "record M1(")
                .doesNotContain("record M100(");
    }

    @Test
    void equalObjectsThatAreWrittenInPlaceShareARecord() throws Exception {
        assertThat(source(echo("""
                        Thing:
                          properties:
                            address: {properties: {city: {type: string}}}
                            owner: {properties: {address: {properties: {city: {type: string}}}}}
                        """))).containsOnlyOnce("String city");
    }
}
