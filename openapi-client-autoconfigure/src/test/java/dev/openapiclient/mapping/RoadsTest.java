package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.response.Statuses;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Every way in and out uses the one mapping. */
class RoadsTest extends WithServer {
    private static final String COMPONENTS = """
            components:
              schemas:
                Jar:
                  type: object
                  properties: {fill_level: {type: string, enum: [half_full]}, sealed_at: {type: integer, format: unix-time}}
            """;
    private static final String REFERENCE = "{$ref: '#/components/schemas/Jar'}";
    private static final String JSON = "{\"fill_level\":\"half_full\",\"sealed_at\":9}";
    private static final Jar JAR = new Jar(Level.HALF_FULL, Instant.ofEpochSecond(9));

    enum Level {
        HALF_FULL
    }

    record Jar(Level fillLevel, Instant sealedAt) {}

    @Test
    void parameters() {
        Call call = operation(
                "3.1.1",
                "GET /x",
                "parameters: [{name: jar, in: query, required: true, schema: " + REFERENCE + "}]",
                COMPONENTS);
        assertThat(sent(call.param("jar", JAR)).target()).isEqualTo("/x?fill_level=half_full&sealed_at=9");
        assertThat(sent(call.param("jar", Map.of())).target()).isEqualTo("/x");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            application/x-www-form-urlencoded | fill_level=half_full&sealed_at=9
            application/xml                   | <fill_level>half_full</fill_level><sealed_at>9</sealed_at>
            application/yaml                  | sealed_at: 9
            multipart/form-data               | name="fill_level"
            """)
    void bodiesInAnySyntax(String type, String expected) {
        assertThat(sent(post("3.1.1", type, "{schema: " + REFERENCE + "}", COMPONENTS)
                                .body(JAR))
                        .text())
                .contains(expected);
    }

    @Test
    void itemsOfStreams() {
        String items = "{itemSchema: " + REFERENCE + "}";
        assertThat(sent(post("3.2.0", "application/jsonl", items, COMPONENTS).body(Flux.just(JAR)))
                        .text())
                .isEqualTo(JSON + "\n");
        server.reply(
                Loopback.text("application/jsonl", JSON + "\n"),
                Loopback.text("text/event-stream", "data: " + JSON + "\n\n"));
        String schema = "{schema: " + REFERENCE + "}";
        assertThat(get("application/jsonl", schema, COMPONENTS).stream(Jar.class)
                        .collectList()
                        .block())
                .containsExactly(JAR);
        assertThat(get("text/event-stream", schema, COMPONENTS).stream(Jar.class)
                        .collectList()
                        .block())
                .containsExactly(JAR);
    }

    @Test
    void itemsOfPages() {
        server.reply(Loopback.json(200, "{\"items\":[" + JSON + "]}"));
        Call call = get(
                "application/json",
                "{schema: {properties: {next: {type: string, format: uri}, items: {type: array, items: " + REFERENCE
                        + "}}}}",
                COMPONENTS);
        assertThat(call.paginate(Jar.class).collectList().block()).containsExactly(JAR);
    }

    @Test
    void resultsInOtherSyntaxes() {
        server.reply(Loopback.text(
                "application/xml", "<Jar><fill_level>half_full</fill_level><sealed_at>9</sealed_at></Jar>"));
        assertThat(get("application/xml", "{schema: " + REFERENCE + "}", COMPONENTS)
                        .blocking()
                        .retrieve(Jar.class))
                .isEqualTo(JAR);
    }

    @Test
    void errorBodies() {
        server.reply(Loopback.json(409, JSON));
        Call call = operation(
                "3.1.1",
                "GET /x",
                "responses: {'409': {content: {application/json: {schema: " + REFERENCE + "}}}}",
                COMPONENTS);
        assertThat(catchThrowableOfType(
                                HttpStatusException.class, () -> call.blocking().retrieve(Void.class))
                        .response()
                        .as(Jar.class))
                .isEqualTo(JAR);
    }

    @Test
    void aBodyThatAListenerPutsInPlace() {
        Call call = get("application/json", "{schema: " + REFERENCE + "}", COMPONENTS)
                .afterResponse(
                        Statuses.all(), context -> Mono.just(context.response().withBody(JAR)));
        assertThat(call.blocking().execute().text()).isEqualTo(JSON);
    }

    @Test
    void models() {
        OpenApiClient client = build(spec("openapi: 3.1.1\npaths: {/x: {get: {}}}\n" + COMPONENTS));
        assertThat(client.model("Jar").merge(JAR).toJson()).isEqualTo(JSON);
        assertThat(client.model("Jar").merge(JAR).as(Jar.class)).isEqualTo(JAR);
    }
}
