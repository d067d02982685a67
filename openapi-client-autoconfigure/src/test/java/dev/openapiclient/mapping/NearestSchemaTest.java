package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A value that the document describes only indirectly is still mapped by its schema. */
class NearestSchemaTest extends WithServer {
    private static final String SCHEMA = "{type: object, properties: {fill_level: {type: string, enum: [half_full]}}}";
    private static final String JSON = "{\"fill_level\":\"half_full\"}";
    private static final Jar JAR = new Jar(Level.HALF_FULL);

    enum Level {
        HALF_FULL
    }

    record Jar(Level fillLevel) {}

    @Test
    void anUndeclaredStatusOfSuccessHasTheDeclaredOnesSchema() {
        server.reply(Loopback.json(201, JSON), Loopback.json(206, "[" + JSON + "]"));
        Call one = get("application/json", "{schema: " + SCHEMA + "}", "");
        Call many = get("application/json", "{schema: {type: array, items: " + SCHEMA + "}}", "");

        assertThat(one.blocking().retrieve(Jar.class)).isEqualTo(JAR);
        assertThat(many.blocking().stream(Jar.class)).containsExactly(JAR);
    }

    @Test
    void theSchemaOfASequenceMayBeThatOfOneItem() {
        Call call = post("3.1.1", "application/x-ndjson", "{schema: " + SCHEMA + "}", "");

        assertThat(sent(call.body(List.of(JAR, JAR))).text()).isEqualTo(JSON + "\n" + JSON + "\n");
        assertThat(sent(call.body(new Jar[] {JAR})).text()).isEqualTo(JSON + "\n");
    }

    @Test
    void aSingleValueForAListIsItsItem() {
        Call call = operation("3.1.1", "GET /x", """
                parameters:
                - {name: level, in: query, schema: {type: array, items: {type: string, enum: [half_full]}}}
                - {name: at, in: query, schema: {type: array, items: {type: integer, format: unix-time}}}
                """, "");

        assertThat(sent(call.param("level", Level.HALF_FULL).param("at", Instant.ofEpochSecond(9)))
                        .target())
                .isEqualTo("/x?level=half_full&at=9");
    }
}
