package dev.openapiclient.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;

/** For tests of one schema in both directions. Their JSON is written with single quotes. */
abstract class WithEcho extends WithServer {
    /** A client whose operation {@code write} takes the schema, and whose operation {@code read} gives it. */
    OpenApiClient.Builder document(String schema, String components) {
        return document("post", "application/json", schema, components);
    }

    OpenApiClient.Builder document(String method, String type, String schema, String components) {
        return spec("""
                openapi: 3.1.0
                paths:
                  /x:
                    get: {operationId: read, responses: {'200': {content: {application/json: {schema: SCHEMA}}}}}
                    METHOD: {operationId: write, requestBody: {content: {'TYPE': {schema: SCHEMA}}}}
                components:
                  schemas:
                    Nothing: {}
                """.replace("METHOD", method)
                .replace("TYPE", type)
                .replace("SCHEMA", schema.replace('\n', ' '))
                .concat(components.indent(4))
                .replaceAll("&(\\w+)", "{\\$ref: '#/components/schemas/$1'}"));
    }

    OpenApiClient client(String schema) {
        return client(schema, "");
    }

    /** @param components in which {@code &Name} is a reference, as it is in the schema */
    OpenApiClient client(String schema, String components) {
        return build(document(schema, components));
    }

    String written(OpenApiClient client, Object body) {
        server.reply(Loopback.status(204));
        return sent(client.operation("write").body(body)).text().replace('"', '\'');
    }

    String refusal(OpenApiClient client, Object body) {
        return String.join("\n", refusals(client.operation("write").body(body)));
    }

    Call answering(OpenApiClient client, String json) {
        server.reply(Loopback.json(200, json.replace('\'', '"')));
        return client.operation("read");
    }

    <T> T read(OpenApiClient client, String json, Class<T> type) {
        return answering(client, json).blocking().retrieve(type);
    }

    String failure(OpenApiClient client, String json, Class<?> type) {
        DecodingException failure = catchThrowableOfType(DecodingException.class, () -> read(client, json, type));
        assertThat(failure).as("the failure").isNotNull();
        return failure.getMessage();
    }

    /** The value is sent as the JSON, and the JSON is read as the value. */
    void bothWays(OpenApiClient client, Object value, String json) {
        bothWays(client, value, value.getClass(), json);
    }

    void bothWays(OpenApiClient client, Object value, Class<?> type, String json) {
        assertThat(written(client, value)).isEqualTo(json);
        Object read = read(client, json, type);
        assertThat(read).hasSameClassAs(value).usingRecursiveComparison().isEqualTo(value);
    }
}
