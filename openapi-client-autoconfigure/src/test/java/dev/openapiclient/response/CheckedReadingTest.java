package dev.openapiclient.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** A JSON response is checked while it is read, whatever the result type takes of it. */
class CheckedReadingTest extends WithServer {
    private static final String SCHEMA = """
            {schema: {required: [id], properties: {id: {type: integer}, title: {type: string},
              parts: {items: {properties: {size: {maximum: 1.5}, on: {format: date}}}}}}}""";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"id":7,"title":"Emma","parts":[{"size":1.50,"on":"2031-02-03"}]} |
            {"id":7,"title":"Emma","parts":[{},{"size":1.51}]}                | at /parts/1/size
            {"parts":[{"on":"2031-02-30"}],"id":7}                            | at /parts/0/on
            {"title":"Emma"}                                                  | at /id
            {"id":[7]}                                                        | at /id
            {"id":7                                                           | body
            """)
    void membersThatTheResultSkipsAreCheckedToo(String body, String reason) {
        server.reply(Loopback.json(200, body));
        Call call = get("application/json", SCHEMA, "").set(Setting.RESPONSE_VALIDATION, Validation.FAIL);
        for (Class<?> type : List.of(Book.class, Map.class, JsonNode.class, String.class, byte[].class)) {
            if (reason == null) {
                assertThat((Object) call.blocking().retrieve(type))
                        .isEqualTo(call.set(Setting.RESPONSE_VALIDATION, Validation.OFF)
                                .blocking()
                                .retrieve(type));
            } else {
                assertThatThrownBy(() -> call.blocking().retrieve(type))
                        .isInstanceOf(ContractViolationException.class)
                        .hasMessageContaining(reason);
            }
        }
    }

    @Test
    void aListenerThatCannotBeLinkedDoesNotHangTheCall() {
        server.reply(Loopback.json(200, "{}"));
        Call call = get("application/json", SCHEMA, "")
                .set(Setting.RESPONSE_VALIDATION, Validation.FAIL)
                .set(Contract.LISTENERS, List.of(violation -> {
                    throw new NoClassDefFoundError("Gone");
                }));
        assertThatThrownBy(() -> call.blocking().retrieve(Book.class)).isInstanceOf(ContractViolationException.class);
    }

    @Test
    void aWarningLeavesTheResultOrItsFailureAsItIs() {
        Call call = get("application/json", SCHEMA, "").set(Setting.RESPONSE_VALIDATION, Validation.WARN);
        server.reply(Loopback.json(200, "{\"title\":\"Emma\"}"));
        assertThat(call.blocking().retrieve(Book.class)).isEqualTo(new Book(null, "Emma"));
        server.reply(Loopback.json(200, "{\"id\":[7]}"));
        assertThatThrownBy(() -> call.blocking().retrieve(Book.class)).isInstanceOf(DecodingException.class);
    }

    @Test
    void aCallbackThatChangesWhatItReadLeavesTheResultAlone() {
        server.reply(Loopback.json(200, "{\"id\":7}"));
        Call call = get("application/json", SCHEMA, "").set(Setting.RESPONSE_VALIDATION, Validation.FAIL);

        Object result = call.onStatus(200, response -> {
                    response.response().as(Map.class).clear();
                    return Outcome.body();
                })
                .blocking()
                .retrieve(Map.class);

        assertThat(result).isEqualTo(Map.of("id", 7));
    }
}
