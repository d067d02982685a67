package dev.openapiclient.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Stubs, expectations and the queue mean by a Java value what a call means by it. */
class MappedValuesTest {
    @RegisterExtension
    static final ApiMock APIS = ApiMock.create();

    private static final Jar JAR = new Jar(Instant.ofEpochSecond(9), null, null);

    private final OpenApiClient pantry =
            APIS.client(OpenApiClient.builder().name("pantry").spec("""
            openapi: 3.1.0
            servers: [{url: 'http://127.0.0.1:9'}]
            paths:
              /jar:
                patch:
                  operationId: change
                  parameters: [{name: since, in: query, schema: {type: integer, format: unix-time}}]
                  requestBody: {content: {application/merge-patch+json: {schema: {$ref: '#/components/schemas/Jar'}}}}
                  responses: {'200': {content: {application/json: {schema: {$ref: '#/components/schemas/Jar'}}}}}
            components:
              schemas:
                Jar:
                  type: object
                  properties:
                    sealed_at: {type: integer, format: unix-time}
                    opened_by: {type: [string, 'null'], readOnly: true}
                    own_note: {type: [string, 'null']}
            """));

    record Jar(Instant sealedAt, String openedBy, String ownNote) {}

    @Test
    void anAnswerAndAnExpectationFollowTheSchema() {
        APIS.when("change").returns(JAR);
        assertThat(pantry.operation("change")
                        .param("since", Instant.ofEpochSecond(5))
                        .body(JAR)
                        .blocking()
                        .execute()
                        .text())
                .isEqualTo("{\"sealed_at\":9,\"opened_by\":null,\"own_note\":null}");
        assertThat(APIS)
                .calledTimes(
                        1, Calls.to("change").body(JAR).param("since", Instant.class, at -> at.getEpochSecond() == 5));
    }

    @Test
    void soDoesAQueuedCall() {
        APIS.when("change").returns(JAR);
        APIS.background()
                .submit(pantry.operation("change")
                        .param("since", Instant.ofEpochSecond(5))
                        .body(JAR));
        APIS.runQueued();
        assertThat(APIS).calledTimes(1, Calls.to("change").param("since", 5).body(Map.of("sealed_at", 9)));
    }
}
