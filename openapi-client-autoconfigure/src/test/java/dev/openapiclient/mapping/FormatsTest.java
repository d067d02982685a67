package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.settings.Setting;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;

class FormatsTest extends WithEcho {
    private static final Instant TEN = Instant.parse("2024-03-01T10:00:00Z");
    private static final String DATE_TIME = "{type: string, format: date-time}";
    private static final String SECONDS = "{type: integer, format: unix-time}";

    record Holder<T>(T value) {}

    static Stream<Arguments> values() {
        byte[] bytes = {-5, -1};
        return Stream.of(
                arguments("{type: string, format: int64}", 9007199254740993L, "'9007199254740993'"),
                arguments(
                        "{type: string, format: uint64}",
                        new BigInteger("18446744073709551615"),
                        "'18446744073709551615'"),
                arguments("{type: string, format: decimal}", new BigDecimal("0.00000010"), "'0.00000010'"),
                arguments("{type: string, format: int-or-string}", 8080, "8080"),
                arguments("{type: string, format: int-or-string}", "8080", "'8080'"),
                arguments(SECONDS, TEN, "1709287200"),
                arguments(SECONDS, Date.from(TEN), "1709287200"),
                arguments(SECONDS, Timestamp.from(TEN), "1709287200"),
                arguments("{type: integer, format: unixtime}", OffsetDateTime.parse("2024-03-01T10:00Z"), "1709287200"),
                arguments("{type: string, format: unix-time}", TEN, "'1709287200'"),
                arguments("{type: integer, format: unix-time-millis}", TEN.plusMillis(7), "1709287200007"),
                arguments("{type: string, format: http-date}", TEN, "'Fri, 01 Mar 2024 10:00:00 GMT'"),
                arguments(
                        "{type: string, format: date-time-rfc1123}", Date.from(TEN), "'Fri, 01 Mar 2024 10:00:00 GMT'"),
                arguments(DATE_TIME, ZonedDateTime.parse("2024-03-01T10:00+02:00"), "'2024-03-01T10:00:00+02:00'"),
                arguments(DATE_TIME, Date.from(TEN), "'2024-03-01T10:00:00.000Z'"),
                arguments(DATE_TIME, Timestamp.from(TEN.plusNanos(1)), "'2024-03-01T10:00:00.000000001Z'"),
                arguments(
                        "{type: string, format: date-time-local}",
                        LocalDateTime.of(2024, 3, 1, 10, 0),
                        "'2024-03-01T10:00:00'"),
                arguments("{type: string, format: date}", LocalDate.of(2024, 3, 1), "'2024-03-01'"),
                arguments("{type: string, format: byte}", bytes, "'+/8='"),
                arguments("{type: string, format: base64url}", bytes, "'-_8'"),
                arguments("{type: string, contentEncoding: base64url}", bytes, "'-_8'"));
    }

    @ParameterizedTest
    @MethodSource("values")
    void aValueHasItsFormatInRecordsMapsAndUnions(String schema, Object value, String json) {
        for (String member :
                List.of(schema, "{anyOf: [{type: string, enum: [now]}, " + schema + ", {type: 'null'}]}")) {
            OpenApiClient client = client("{properties: {value: " + member + "}}");
            String body = "{'value':" + json + "}";
            assertThat(written(client, new Holder<>(value))).isEqualTo(body);
            assertThat(written(client, Map.of("value", value))).isEqualTo(body);
            assertThat(readAs(client, body, Holder.class, value.getClass()))
                    .extracting("value")
                    .isEqualTo(value);
            assertThat(readAs(client, body, Map.class, String.class, value.getClass()))
                    .extracting("value")
                    .isEqualTo(value);
            assertThat(answering(client, body).blocking().execute().model().get("value", value.getClass()))
                    .isEqualTo(value);
        }
    }

    private Object readAs(OpenApiClient client, String json, Class<?> type, Class<?>... generics) {
        return answering(client, json)
                .blocking()
                .retrieve(ParameterizedTypeReference.forType(
                        ResolvableType.forClassWithGenerics(type, generics).getType()));
    }

    @Test
    void aFormatThatDiffersByBranchFollowsTheTag() {
        record Event(String kind, Instant at) {}
        OpenApiClient client = client("{oneOf: [{properties: {kind: {const: a}, at: " + DATE_TIME + "}},"
                + " {properties: {kind: {const: b}, at: " + SECONDS + "}}]}");
        bothWays(client, new Event("a", TEN), "{'kind':'a','at':'2024-03-01T10:00:00Z'}");
        bothWays(client, new Event("b", TEN), "{'kind':'b','at':1709287200}");
        assertThat(written(client, Map.of("kind", "b", "at", TEN))).contains("'at':1709287200");
    }

    @Test
    void eachItemOfATupleHasItsOwn() {
        assertThat(written(client("{prefixItems: [" + SECONDS + "], items: " + DATE_TIME + "}"), List.of(TEN, TEN)))
                .isEqualTo("[1709287200,'2024-03-01T10:00:00Z']");
    }

    @ParameterizedTest
    @ValueSource(strings = {"+/8=", "+/8", "-_8=", "-_8"})
    void eitherAlphabetIsRead(String text) {
        record Digest(byte[] value) {}
        assertThat(read(client("{properties: {value: {format: byte}}}"), "{'value':'" + text + "'}", Digest.class)
                        .value())
                .containsExactly(-5, -1);
    }

    @Test
    void aSpaceMayStandForTheT() {
        OpenApiClient client = client(DATE_TIME);
        assertThat(read(client, "'2024-03-01 12:00:00+02:00'", OffsetDateTime.class))
                .hasToString("2024-03-01T12:00+02:00");
        assertThat(read(client, "'2024-03-01 10:00:00Z'", Date.class).toInstant())
                .isEqualTo(TEN);
        assertThat(read(client, "'2024-03-01 10:00:00'", LocalDateTime.class)).hasToString("2024-03-01T10:00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Europe/Berlin", "America/Los_Angeles"})
    void aSqlDateKeepsItsDayInEveryZone(String zone) {
        record Booking(java.sql.Date day) {}
        OpenApiClient client = client("{properties: {day: {type: string, format: date}}}");
        TimeZone usual = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        try {
            bothWays(client, new Booking(java.sql.Date.valueOf("2024-03-01")), "{'day':'2024-03-01'}");
        } finally {
            TimeZone.setDefault(usual);
        }
    }

    @Test
    void aTimeZoneLetsALocalTimeServe() {
        LocalDateTime local = LocalDateTime.of(2024, 3, 1, 11, 0);
        ZoneId berlin = ZoneId.of("Europe/Berlin");
        OpenApiClient client = build(document(DATE_TIME, "").set(Setting.TIME_ZONE, berlin));
        bothWays(client, local, "'2024-03-01T11:00:00+01:00'");
        assertThat(read(client, "'2024-03-01T10:00:00Z'", LocalDateTime.class)).isEqualTo(local);
        assertThat(read(client, "'2024-03-01T11:00:00'", Instant.class)).isEqualTo(TEN);
        bothWays(build(document(SECONDS, "").set(Setting.TIME_ZONE, berlin)), local, "1709287200");
        assertThat(written(
                        build(document("{type: string, format: date}", "").set(Setting.TIME_ZONE, berlin)),
                        Instant.parse("2024-02-29T23:30:00Z")))
                .isEqualTo("'2024-03-01'");
    }

    @Test
    void withoutOneTheRefusalNamesTheSetting() {
        LocalDateTime local = LocalDateTime.of(2024, 3, 1, 11, 0);
        OpenApiClient client = client("{properties: {value: " + DATE_TIME + "}}");
        assertThat(refusal(client, new Holder<>(local))).contains("/value", "'time-zone'");
        assertThat(failure(client(DATE_TIME), "'2024-03-01T11:00:00+01:00'", LocalDateTime.class))
                .contains("'time-zone'");
        assertThat(failure(client(DATE_TIME), "'2024-03-01T11:00:00'", Instant.class))
                .contains("'time-zone'");
        assertThat(failure(client(SECONDS), "1709287200", LocalDateTime.class)).contains("'time-zone'");
        assertThat(written(build(document(DATE_TIME, "").set(Setting.FORMAT_VALIDATION, false)), local))
                .isEqualTo("'2024-03-01T11:00:00'");
    }

    @Test
    void anAnnotationOnTheMemberWins() {
        record Day(@JsonFormat(pattern = "dd.MM.yyyy") LocalDate value) {}
        bothWays(
                build(document("{properties: {value: {type: string, format: date}}}", "")
                        .set(Setting.FORMAT_VALIDATION, false)),
                new Day(LocalDate.of(2024, 3, 1)),
                "{'value':'01.03.2024'}");
    }

    @Test
    void rawJsonIsValidatedLikeAnyOther() {
        record Raw(@JsonRawValue String value) {}
        OpenApiClient client = client("{properties: {value: {type: array, items: {type: integer}}}}");
        assertThat(written(client, new Raw("[1, 2]"))).isEqualTo("{'value':[1,2]}");
        assertThat(refusal(client, new Raw("[true]"))).contains("/value/0");
    }

    @Test
    void textThatIsNoJsonIsAStringWhereAnyValueWillDo() {
        OpenApiClient client = client("&Nothing");
        assertThat(written(client, "plum jam")).isEqualTo("'plum jam'");
        assertThat(written(client, "[1]")).isEqualTo("[1]");
        assertThat(refusal(client, "[1")).contains("not valid JSON");
    }
}
