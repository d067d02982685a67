package dev.openapiclient.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.document.Yaml;
import dev.openapiclient.mapping.ValueMapper;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.schema.Schema;
import dev.openapiclient.schema.Schemas;
import dev.openapiclient.support.Json;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The quick check may pass only what the full validator passes, and may change no value. */
class OutlineProperties {
    private static final ValueMapper MAPPER = new ValueMapper("test", JsonMapper.shared(), Map.of(), Map.of());
    private static final Schemas SCHEMAS = OpenApiClient.builder()
            .baseUrl("http://127.0.0.1:9")
            .spec("{openapi: 3.1.1, components: {schemas: {N: {type: integer, maximum: 2}}}}")
            .build()
            .core()
            .catalog()
            .schemas();

    record Holder(Object a, Object b) {}

    @Provide
    Arbitrary<String> schemas() {
        Arbitrary<String> keywords = Arbitraries.of(
                "type: string",
                "type: integer",
                "type: [number, 'null']",
                "type: boolean",
                "type: array",
                "type: object",
                "nullable: true",
                "minimum: 1.5",
                "maximum: 2",
                "exclusiveMaximum: 2",
                "minimum: 1e30",
                "multipleOf: 2",
                "minLength: 2",
                "maxLength: 1",
                "pattern: '^a'",
                "enum: [a, null]",
                "enum: [2]",
                "format: date",
                "minItems: 2",
                "maxItems: 1",
                "uniqueItems: true",
                "items: {type: integer, maximum: 2}",
                "items: false",
                "required: [a]",
                "additionalProperties: false",
                "properties: {a: {type: string}}",
                "not: {type: string}",
                "$ref: '#/components/schemas/N'");
        return keywords.list().ofMaxSize(3).map(some -> "{" + String.join(", ", some) + "}");
    }

    @Provide
    Arbitrary<Object> values() {
        return Arbitraries.<Object>of(
                        "",
                        "a",
                        "ab",
                        "🌲",
                        "2031-02-03",
                        1,
                        2,
                        3L,
                        Long.MAX_VALUE,
                        2.0,
                        1.25,
                        1.5f,
                        (short) 9,
                        new BigDecimal("2.00"),
                        BigInteger.TEN,
                        true,
                        new int[] {1, 3},
                        new byte[] {1},
                        new UUID(1, 1),
                        Instant.EPOCH,
                        List.of(),
                        List.of(1, 1),
                        List.of(BigInteger.TEN),
                        Arrays.asList(1, null),
                        Map.of(),
                        Map.of("a", 1),
                        Map.of("z", "a"),
                        new Holder("a", null))
                .injectNull(0.05);
    }

    @Property(tries = 6000, seed = "20261220")
    void agreesWithTheLongWay(@ForAll("schemas") String member, @ForAll("values") Object value) {
        Schema schema =
                SCHEMAS.of(Yaml.read("{type: object, required: [b], properties: {a: " + member + "}}"), "Holder");
        Holder body = new Holder(value, 1);
        JsonNode tree = Json.MAPPER.readTree(MAPPER.toTree(body, schema).toString());
        Check check = Check.of(schema, Checking.of(Direction.REQUEST));
        ValueMapper.Written written = MAPPER.toJson(body, schema, Checking.of(Direction.REQUEST));
        Statistics.collect(written.valid());
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 30));
        assertThat(check.passes(tree) || (!written.valid() && !check.outline().surelyAccepts(tree)))
                .isTrue();
        assertThat(Json.same(Json.MAPPER.readTree(written.json()), tree)).isTrue();
    }
}
