package dev.openapiclient.request;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.openapiclient.Call;
import dev.openapiclient.testing.WithServer;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.http.HttpMethod;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

class JavaValuesTest extends WithServer {
    enum Colour {
        @JsonProperty("dark-red")
        RED
    }

    record Size(int w, int h) {}

    record Patch(String name, String note, Optional<String> tag, OffsetDateTime day, byte[] icon, float ratio) {}

    static Stream<Arguments> values() {
        return Stream.of(
                Arguments.of("{enum: [dark-red]}", Colour.RED, "v=dark-red"),
                Arguments.of("{type: string, format: date}", LocalDate.of(2031, 2, 3), "v=2031-02-03"),
                Arguments.of(
                        "{type: string, format: date}", OffsetDateTime.parse("2031-02-03T23:00-05:00"), "v=2031-02-03"),
                Arguments.of(
                        "{type: string, format: date-time}",
                        ZonedDateTime.parse("2031-02-03T04:05+01:00[Europe/Paris]"),
                        "v=2031-02-03T04:05:00+01:00"),
                Arguments.of("{type: integer, format: unix-time}", Instant.ofEpochSecond(99), "v=99"),
                Arguments.of("{type: string}", Duration.ofMinutes(5), "v=PT5M"),
                Arguments.of(
                        "{type: string, format: uuid}",
                        new UUID(0x4000, Long.MIN_VALUE),
                        "v=00000000-0000-4000-8000-000000000000"),
                Arguments.of("{type: number}", new BigDecimal("1.50"), "v=1.50"),
                Arguments.of("{type: number}", 1e21, "v=1000000000000000000000"),
                Arguments.of("{type: number, multipleOf: 0.1}", 0.3f, "v=0.3"),
                Arguments.of("{type: integer}", 7.0, "v=7"),
                Arguments.of("{type: integer}", "7", "v=7"),
                Arguments.of("{type: string}", 7, "v=7"),
                Arguments.of("{type: boolean}", "true", "v=true"),
                Arguments.of("{oneOf: [{type: string, enum: [auto]}, {type: integer}]}", "7", "v=7"),
                Arguments.of("{type: integer}", Optional.of(7), "v=7"),
                Arguments.of("{type: integer}", Optional.empty(), null),
                Arguments.of("{type: integer}", OptionalInt.empty(), null),
                Arguments.of("{type: array, items: {type: integer}}", new int[] {1, 2}, "v=1&v=2"),
                Arguments.of("{type: array, items: {type: integer}}", "1", "v=1"),
                Arguments.of("{type: object}", new Size(1, 2), "w=1&h=2"),
                Arguments.of("{type: string, format: byte}", new byte[] {-5, -1}, "v=+/8="));
    }

    @ParameterizedTest
    @MethodSource("values")
    void aParameterBecomesWhatItsSchemaMeans(String schema, Object value, String query) {
        Call call = operation("3.0.4", "GET /x", "parameters: [{name: v, in: query, schema: " + schema + "}]", "");
        assertThat(URI.create(sent(call.param("v", value)).target()).getQuery()).isEqualTo(query);
    }

    @Test
    void aRecordsNullIsSentOnlyWhereTheSchemaHasOne() {
        Call call = post(
                "3.0.4",
                "application/json",
                "{schema: {properties: {name: {type: string}, note: {type: string, nullable: true}, tag: {type: string, nullable: true}, day: {type: string, format: date}, icon: {type: string, format: byte}}}}",
                "");
        assertThat(sent(call.body(new Patch(
                                null,
                                null,
                                Optional.empty(),
                                OffsetDateTime.parse("2031-02-03T04:05Z"),
                                new byte[] {1},
                                0.1f)))
                        .text())
                .isEqualTo("{\"note\":null,\"day\":\"2031-02-03\",\"icon\":\"AQ==\",\"ratio\":0.1}");
    }

    @Test
    void theApplicationsMapperNamesItsMembersButDropsNoNullOfAMap() {
        record Person(String firstName) {}
        JsonMapper mapper = JsonMapper.builder()
                .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .changeDefaultPropertyInclusion(all -> JsonInclude.Value.ALL_NON_NULL)
                .build();
        Call call = build(books().jsonMapper(mapper)).raw(HttpMethod.POST, "/x");
        assertThat(sent(call.body(Arrays.asList(new Person("Ada"), Collections.singletonMap("memo", null))))
                        .text())
                .isEqualTo("[{\"first_name\":\"Ada\"},{\"memo\":null}]");
    }

    @Test
    void whatJsonCannotHoldIsRefused() {
        Call call = post("3.1.1", "application/json", "{}", "");
        List<Object> circle = new ArrayList<>();
        circle.add(circle);
        assertThat(refusals(call.body(Map.of("n", Double.NaN))))
                .singleElement()
                .asString()
                .contains("NaN");
        assertThat(refusals(call.body(circle))).singleElement().asString().contains("holds itself");
        assertThat(refusals(call.body(Map.of("f", Path.of("x")))))
                .singleElement()
                .asString()
                .contains("file or stream");
        assertThat(refusals(call.body("{\"s3cret")))
                .singleElement()
                .asString()
                .contains("not valid JSON at line 1")
                .doesNotContain("s3cret");
    }
}
