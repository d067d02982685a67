package dev.openapiclient.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Tags;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnionsTest extends WithServer {
    private static final String COMPONENTS = """
            components:
              schemas:
                Cork: {type: object, required: [kind, depth], properties: {kind: {enum: [cork]}, depth: {type: integer}}}
                Screw: {type: object, required: [kind, turns], properties: {kind: {const: screw}, turns: {type: integer}}}
                Clip: {type: object, required: [kind, wire], properties: {kind: {enum: [clip, swing]}}}
                Implied: {oneOf: [@Cork, @Screw]}
                Declared: {oneOf: [@Cork, @Screw], discriminator: {propertyName: kind}}
                Wrapped: {anyOf: [@Declared, {type: 'null'}]}
                Nested: {oneOf: [{type: string}, @Implied, @Clip]}
                Numbered: {oneOf: [{title: One, properties: {v: {const: 1}}, required: [a]}, {title: Two, properties: {v: {const: 2}}, required: [b]}]}
                Vehicle: {type: object, required: [type], discriminator: {propertyName: type}, properties: {type: {type: string}}}
                Van: {allOf: [@Vehicle, {properties: {load: {type: integer}}}]}
                Truck: {allOf: [@Van, {required: [axles]}]}
                Bike: {allOf: [@Vehicle, {properties: {gears: {type: integer}}}]}
                Inherited: {oneOf: [@Van, @Bike]}
                Other: {required: [note]}
                Defaulted: {oneOf: [@Cork, @Other], discriminator: {propertyName: kind, defaultMapping: Other}}
                Tin: {additionalProperties: false, properties: {type: {}}, discriminator: {propertyName: type}}
                Flat: {allOf: [@Tin], additionalProperties: false, properties: {width: {type: integer}}}
                Oval: {allOf: [@Flat, {additionalProperties: false, properties: {length: {}}}]}
                Box: {additionalProperties: false, properties: {type: {}}, oneOf: [@Crate], discriminator: {propertyName: type}}
                Crate: {allOf: [@Box, {properties: {slats: {}}}]}
                Jar: {additionalProperties: false, properties: {litres: {}}}
                Lidded: {allOf: [@Jar, @Implied]}
                Pot: {unevaluatedProperties: false, properties: {litres: {}}}
                Crock: {allOf: [@Pot, {properties: {glaze: {}}}]}
                Card: {properties: {id: {type: string}, digits: {type: string}}}
                Transfer: {properties: {id: {type: string}, account: {type: string}}}
                Untagged: {oneOf: [@Transfer, @Card]}
            """.replaceAll("@(\\w+)", "{\\$ref: '#/components/schemas/$1'}");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Implied   | {"kind":"cork","depth":1}             | {"kind":"cork","turns":1}          | at /depth: required
            Implied   | {"turns":1,"kind":"screw"}            | {"kind":"wax"}                     | must be one of [cork, screw]
            Declared  | {"kind":"screw","turns":1}            | {"kind":"screw"}                   | at /turns: required
            Wrapped   | null                                  | {"kind":"cork","depth":"deep"}     | at /depth: string found
            Nested    | "none"                                | {"kind":"screw"}                   | at /turns: required
            Nested    | {"kind":"swing","wire":1}             | {"kind":"swing"}                   | at /wire: required
            Numbered  | {"v":2.0,"b":1}                       | {"v":1,"b":1}                      | at /a: required
            Inherited | {"type":"Van","load":900}             | {"type":"Bike","gears":"many"}     | at /gears
            Inherited | {"type":"Truck","axles":3}            | {"type":"Truck"}                   | at /axles: required
            Defaulted | {"kind":"wax","note":1}               | {"depth":1}                        | at /note: required
            Oval      | {"type":"Oval","width":1,"length":2}  | {"type":"Oval","height":1}         | at /height
            Tin       | {"type":"Oval","width":1,"length":2}  | {"type":"Flat","length":2}         | at /length
            Flat      | {"type":"Oval","length":2}            | {"type":"Oval","width":"wide"}     | at /width
            Lidded    | {"litres":1,"kind":"cork","depth":1}  | {"kind":"cork","depth":1,"x":1}    | at /x
            Crock     | {"litres":1,"glaze":"salt"}           | {"colour":1}                       | at /colour
            Box       | {"type":"Crate","slats":4}            | {"type":"Crate","nails":4}         | at /nails
            """)
    void theViolationsAreThoseOfTheNamedBranch(String name, String good, String bad, String reason) {
        Call call =
                post("3.2.0", "application/json", "{schema: {$ref: '#/components/schemas/" + name + "'}}", COMPONENTS);
        assertThat(sent(call.body(Json.MAPPER.readTree(good))).text()).isEqualTo(good);
        assertThat(refusals(call.body(Json.MAPPER.readTree(bad))))
                .singleElement()
                .asString()
                .contains(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Implied   | {"kind":"screw","depth":1}    | Screw     |
            Implied   | {"kind":"wax","depth":1}      | Implied   | wax
            Implied   | {"turns":1}                   | Screw     |
            Wrapped   | {"kind":"cork","depth":null}  | Cork      |
            Wrapped   | {"kind":"wax","depth":1}      | Declared  | wax
            Nested    | {"kind":"cork"}               | Cork      |
            Numbered  | {"v":2}                       | Two       |
            Inherited | {"type":"Bike","load":1}      | Bike      |
            Inherited | {"type":"bike"}               | Bike      |
            Inherited | {"type":"Truck"}              | Truck     |
            Inherited | {"type":"Boat","load":1}      | Inherited | Boat
            Vehicle   | {"type":"Truck"}              | Truck     |
            Vehicle   | {"type":"Boat"}               | Vehicle   | Boat
            Van       | {"type":"Van"}                | Van       |
            Defaulted | {"kind":"wax"}                | Other     |
            Untagged  | {"id":"1","digits":"4242"}    | Card      |
            Untagged  | {"id":"1","digits":null}      | Card      |
            Untagged  | {"code":"X"}                  | Untagged  |
            """)
    void theTagOrElseTheNearestBranchIsChosen(String name, String value, String chosen, String unknownTag) {
        Schema schema = named(name);
        assertThat(schema.choose(Json.MAPPER.readTree(value)).name()).isEqualTo(chosen);
        assertThat(schema.unknownTag(Json.MAPPER.readTree(value))).isEqualTo(unknownTag);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Wrapped   | kind | ["cork", "screw"]
            Numbered  | v    | [1, 2]
            Inherited | type | ["Van", "Bike"]
            Vehicle   | type | ["Van", "Truck", "Bike"]
            """)
    void eachBranchHasATagToBeSentWith(String name, String property, String values) {
        Tags tags = named(name).tags();
        assertThat(tags.property()).isEqualTo(property);
        assertThat(named(name).nonNull().choices()).map(tags::valueFor).hasToString(values);
    }

    @Test
    void theDefaultMappingMayNameAFile(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("other.yaml"), "{required: [note]}");
        Path document = Files.writeString(folder.resolve("api.yaml"), """
                openapi: 3.2.0
                paths: {/x: {post: {operationId: run, requestBody: {content: {application/json: {schema: {
                  oneOf: [{$ref: '#/components/schemas/Cork'}, {$ref: other.yaml}],
                  discriminator: {propertyName: kind, defaultMapping: ./other.yaml}}}}}}}}
                """ + COMPONENTS);
        Call call = build(spec(document.toUri().toString())).operation("run");
        assertThat(sent(call.body(Map.of("kind", "wax", "note", 1))).text()).contains("wax");
        assertThat(refusals(call.body(Map.of("kind", "wax"))))
                .singleElement()
                .asString()
                .contains("/note");
    }

    /** Eight branches to the power of forty levels would never end. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "required: [kind], properties: {kind: {const: s#}, then: @}",
                "required: [s#], properties: {then: @}"
            })
    void aRecursiveUnionIsCheckedOnceAtEachPlace(String branch) {
        String branches = IntStream.range(0, 8)
                .mapToObj(i -> "{" + branch.replace("#", String.valueOf(i)) + "}")
                .collect(Collectors.joining(", "));
        String step = "{$ref: '#/components/schemas/Step'}";
        Call call = post(
                "3.1.1",
                "application/json",
                "{schema: " + step + "}",
                "components: {schemas: {Step: {type: object, oneOf: [" + branches.replace("@", step) + "]}}}");
        String deep = "{\"kind\":\"s5\",\"s5\":1,\"then\":".repeat(40) + "%s" + "}".repeat(40);
        String valid = deep.formatted("{\"kind\":\"s7\",\"s7\":1}");
        assertThat(call.body(valid).preview().body()).isEqualTo(valid);
        assertThat(refusals(call.body(deep.formatted("7")))).hasSizeBetween(1, 101);
    }

    private Schema named(String name) {
        return build(spec("openapi: 3.2.0\n" + COMPONENTS))
                .core()
                .catalog()
                .schemas()
                .named(name);
    }
}
