package dev.openapiclient.validation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.document.Yaml;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Json;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.JsonNode;

/** On any nesting of unions and other keywords, the quick check has the full validator's verdict. */
class QuickCheckProperties {
    private static final Schemas SCHEMAS = OpenApiClient.builder()
            .baseUrl("http://127.0.0.1:9")
            .spec("""
                    openapi: 3.1.1
                    components:
                      schemas:
                        P: {properties: {k: {type: string}}, additionalProperties: false, discriminator: {propertyName: k}}
                        x: {allOf: [{$ref: '#/components/schemas/P'}], required: [a], properties: {a: {maximum: 1}}}
                        y: {allOf: [{$ref: '#/components/schemas/P'}], properties: {b: {$ref: '#/components/schemas/P'}}}
                    """)
            .build()
            .core()
            .catalog()
            .schemas();
    private static final List<String> KEYWORDS = List.of("""
            type: object|type: array|type: string|type: integer|type: [number, 'null']|nullable: true|required: [a]\
            |required: [k]|properties: {k: {const: x}}|properties: {k: {enum: [y]}}|properties: {k: {const: 1}}\
            |enum: [x, 1, true, null]|enum: [1.5, 2.0]|const: {a: 1}|minimum: 1|exclusiveMinimum: 1|maximum: 1.5\
            |exclusiveMaximum: 9007199254740993|multipleOf: 2|maxLength: 1|minLength: 2|pattern: '^x'|format: date\
            |minItems: 1|maxItems: 1|uniqueItems: true|minProperties: 2|maxProperties: 1|additionalProperties: false\
            |unevaluatedProperties: false|discriminator: {propertyName: k}|$ref: '#/components/schemas/P'\
            |$ref: '#/components/schemas/x'|$ref: '#/components/schemas/y'""".split("\\|"));
    private static final List<String> NESTING = List.of(
            "oneOf: [%s, %s]",
            "oneOf: [%s, %s, {type: 'null'}]",
            "anyOf: [%s, %s]",
            "allOf: [%s, %s]",
            "not: %s",
            "if: %s, then: %s",
            "if: %s, else: %s",
            "properties: {a: %s, b: %s}",
            "additionalProperties: %s",
            "propertyNames: %s",
            "items: %s");
    private static final Map<String, String> WELL_FORMED = Map.of(
            "date", "2032-02-29",
            "date-time", "2031-12-31T23:59:59.125+01:30",
            "uuid", "123e4567-e89b-12d3-a456-426614174000",
            "uri", "https://a-b.example/c%20d?e=f&g");

    @Provide
    Arbitrary<String> schemas() {
        return schemas(3);
    }

    private static Arbitrary<String> schemas(int depth) {
        Arbitrary<String> keyword = Arbitraries.of(KEYWORDS);
        if (depth > 0) {
            Arbitrary<String> inner = schemas(depth - 1);
            keyword = Arbitraries.oneOf(
                    keyword,
                    Combinators.combine(Arbitraries.of(NESTING), inner, inner).as(String::formatted));
        }
        return keyword.list().ofMinSize(1).ofMaxSize(2).map(some -> "{" + String.join(", ", some) + "}");
    }

    @Provide
    Arbitrary<String> values() {
        Arbitrary<String> scalars = Arbitraries.of(
                "null",
                "true",
                "0",
                "1",
                "2",
                "1.0",
                "1.5",
                "2.0",
                "9007199254740992",
                "9007199254740993",
                "1e30",
                "18446744073709551616",
                "\"x\"",
                "\"y\"",
                "\"1\"",
                "\"🌲\"",
                "\"2031-02-03\"",
                "[]",
                "{}");
        Arbitrary<String> shapes = Arbitraries.of(
                "[%s]",
                "[%s,%s]",
                "{\"a\":%s}",
                "{\"k\":%s}",
                "{\"a\":%s,\"k\":\"x\"}",
                "{\"k\":\"y\",\"b\":%s}",
                "{\"a\":%s,\"b\":%s}");
        return Arbitraries.recursive(
                () -> scalars,
                inner -> Combinators.combine(shapes, inner, scalars).as(String::formatted),
                0,
                2);
    }

    @Property(tries = 6000, seed = "20261220")
    void hasTheFullValidatorsVerdict(
            @ForAll("schemas") String schema, @ForAll("values") String text, @ForAll boolean patch) {
        Check check = check(schema, patch);
        JsonNode value = Json.MAPPER.readTree(text);
        boolean valid = check.passes(value);
        Statistics.collect(valid);
        Statistics.coverage(coverage ->
                List.of(true, false).forEach(each -> coverage.check(each).percentage(share -> share > 15)));
        assertThat(check.outline().surelyAccepts(value)).isEqualTo(valid);
        assertThat(isAcceptedAsRead(check, text, Object.class)).isEqualTo(valid);
        assertThat(isAcceptedAsRead(check, text, JsonNode.class)).isEqualTo(valid);
        assertThat(value.isObject() ? isAcceptedAsRead(check, text, OnlyK.class) : valid)
                .isEqualTo(valid);
    }

    @Property(tries = 8000, seed = "20261220")
    void takesNoFormatThatTheFullValidatorRefuses(
            @ForAll("formats") String format, @ForAll("edits") List<int[]> edits) {
        StringBuilder text = new StringBuilder(WELL_FORMED.get(format));
        String marks = "0123469:-+.TZtz /%#[@_é";
        for (int[] edit : edits) {
            int at = edit[0] % text.length();
            text.replace(at, at + edit[2] % 3, String.valueOf(marks.charAt(edit[1] % marks.length())));
        }
        boolean plain = PlainFormats.of(format).test(text.toString());
        assertThat(plain || !edits.isEmpty()).isTrue();
        assertThat(!plain || check("{format: " + format + "}", false).passes(Json.NODES.stringNode(text.toString())))
                .as(text.toString())
                .isTrue();
    }

    @Provide
    Arbitrary<String> formats() {
        return Arbitraries.of(WELL_FORMED.keySet().stream().sorted().toList());
    }

    @Provide
    Arbitrary<List<int[]>> edits() {
        return Arbitraries.integers()
                .between(0, 9999)
                .array(int[].class)
                .ofSize(3)
                .list()
                .ofMaxSize(2);
    }

    private static Check check(String schema, boolean patch) {
        return Check.of(SCHEMAS.of(Yaml.read(schema), "Subject"), new Checking(Direction.REQUEST, true, patch));
    }

    private static boolean isAcceptedAsRead(Check check, String text, Class<?> type) {
        Recording recording = new Recording();
        try (JsonParser parser = recording.watch(Json.MAPPER.createParser(text.getBytes(UTF_8)))) {
            parser.readValueAs(type);
        }
        return recording.satisfies(check.outline());
    }

    /** Skips the other members. */
    record OnlyK(Object k) {}
}
