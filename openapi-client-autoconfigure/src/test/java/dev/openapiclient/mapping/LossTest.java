package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.OpenApiClientException;
import java.io.File;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Date;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What cannot be read rightly is an error. */
class LossTest extends WithEcho {
    @ParameterizedTest
    @ValueSource(
            classes = {
                long[].class,
                int[].class,
                short[].class,
                Long[].class,
                Integer[].class,
                Byte[].class,
                BigInteger[].class,
                OptionalLong[].class,
                AtomicLong[].class
            })
    void aFractionIsNotCutOff(Class<?> type) {
        OpenApiClient client = client("{type: array, items: {type: number}}");
        assertThat(failure(client, "[19.0, 19.99]", type))
                .contains("at /1 has a fraction")
                .doesNotContain("19.99");
        assertThat(Array.get(read(client, "[19.0]", type), 0)).asString().contains("19");
    }

    @Test
    void aFailureNamesThePlaceAsTheBodySpellsIt() {
        record Line(int unitPrice) {}
        record Bill(List<Line> allLines) {}
        OpenApiClient client = client("{properties: {all_lines: {items: {properties: {unit_price: {}}}}}}");
        assertThat(failure(client, "{'all_lines':[{'unit_price':1},{'unit_price':5000000000}]}", Bill.class))
                .contains("at /all_lines/1/unit_price is out of range");
    }

    @ParameterizedTest
    @ValueSource(classes = {Instant.class, OffsetDateTime.class})
    void millisecondsAreNotTakenForSeconds(Class<?> type) {
        OpenApiClient unitless = client("{type: integer}");
        assertThat(failure(unitless, "1709287200000", type)).contains("unit", "unix-time-millis");
        assertThat(failure(unitless, "'1709287200000'", type)).contains("unit");
        assertThat(failure(client("{type: integer, format: unix-time}"), "1709287200000", type))
                .contains("no count of seconds");
        assertThat(read(unitless, "1709287200", type)).asString().startsWith("2024-03-01T10:00");
    }

    @Test
    void norSecondsForMillisecondsNorDigitsForDays() {
        OpenApiClient client = client("{type: integer}");
        assertThat(failure(client, "1709287200", Date.class)).contains("unit");
        assertThat(read(client, "1709287200000", Date.class).toInstant()).hasToString("2024-03-01T10:00:00Z");
        assertThat(failure(client, "20240301", LocalDate.class)).contains("unit");
    }

    @Test
    void aNumberDoesNotBecomeInfinity() {
        assertThat(failure(client("{type: number}"), "1e60", Float.class)).contains("too large for a float");
    }

    @Test
    void jsonNullIsNotTheWordNull() {
        OpenApiClient client = client("{type: [string, 'null']}");
        assertThat(read(client, "null\n", String.class)).isNull();
        assertThat(read(client, " 'null'", String.class)).isEqualTo("null");
    }

    @ParameterizedTest
    @ValueSource(classes = {File.class, Path.class, InputStream.class})
    void aBodyIsNotTheNameOfALocalFile(Class<?> type) {
        assertThat(failure(client("{type: string}"), "'notes.txt'", type)).contains("download()");
    }

    @Test
    void norIsTheContentOfAMember() {
        record Attachment(Path value) {}
        assertThat(failure(client("{properties: {value: {format: binary}}}"), "{'value':'YQ=='}", Attachment.class))
                .contains("/value", "byte[]");
    }

    public static class Unloadable {
        static final int LIMIT = Integer.parseInt("unset");

        public String label;
    }

    @Test
    void anErrorEndsTheCall() {
        OpenApiClient client = client("{type: object}");
        // The first use fails in the initializer, and any later one for want of the class.
        for (int i = 0; i < 2; i++) {
            assertThatThrownBy(() -> read(client, "{'label':'plum'}", Unloadable.class))
                    .isInstanceOf(DecodingException.class)
                    .hasCauseInstanceOf(LinkageError.class);
        }
        assertThatThrownBy(() -> answering(client, "{}")
                        .onStatus(200, context -> {
                            throw new NoSuchMethodError();
                        })
                        .blocking()
                        .retrieve(Object.class))
                .isInstanceOf(OpenApiClientException.class)
                .hasCauseInstanceOf(NoSuchMethodError.class);
    }

    @Test
    void aValueIsWrittenOnceEvenIfTheQuickCheckIsUnsure() {
        record Once(Iterator<Integer> items) {}
        OpenApiClient client = client("{properties: {items: {type: array, contains: {const: 2}}}}");
        assertThat(written(client, new Once(List.of(1, 2).iterator()))).isEqualTo("{'items':[1,2]}");
    }
}
