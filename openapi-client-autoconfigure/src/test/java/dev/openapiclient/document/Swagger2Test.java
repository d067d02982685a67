package dev.openapiclient.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.operation.Server;
import dev.openapiclient.response.ContractViolationException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Swagger2Test extends WithServer {
    @ParameterizedTest
    @CsvSource({
        "jars.invalid, https",
        "localhost.invalid, https",
        "localhost:8080, http",
        "127.0.0.1, http",
        "[::1]:1, http"
    })
    void ofBothSchemesHttpsIsUsedUnlessTheHostIsLoopback(String host, String scheme) {
        OpenApiClient client = build(OpenApiClient.builder().spec("""
                swagger: '2.0'
                host: '%s'
                schemes: [http, https]
                paths: {/jars: {get: {operationId: list}, put: {operationId: own, schemes: [ws, http, https]}}}
                """.formatted(host)));
        assertThat(client.operation("list").preview().url()).isEqualTo(scheme + "://" + host + "/jars");
        assertThat(client.operation("own").preview().url()).startsWith(scheme + "://");
        assertThat(client.servers())
                .extracting(Server::url)
                .containsExactly("http://" + host + "/", "https://" + host + "/");
        assertThat(build(client.mutate().set(Setting.SERVER, "0")).baseUrl()).startsWith("http://");
    }

    @ParameterizedTest
    @ValueSource(strings = {"application/json; charset=utf-8", "*/*", "application/xml"})
    void anExampleLeavesTheSchemaInPlace(String produced) {
        Call call = build(spec("""
                swagger: '2.0'
                produces: ['%s']
                paths:
                  /jars:
                    get:
                      responses:
                        '200': {schema: {properties: {grams: {type: integer}}}, examples: {application/json: {grams: 1}}}
                """.formatted(produced)).set(Setting.RESPONSE_VALIDATION, Validation.FAIL))
                .operation("GET /jars");
        server.reply(Loopback.json(200, "{\"grams\": \"many\"}"));
        assertThatThrownBy(() -> call.blocking().retrieve(Map.class))
                .isInstanceOf(ContractViolationException.class)
                .hasMessageContaining("/grams");
    }

    @Test
    void vendorsFormatsMeanWhatTheirServersTake() {
        OpenApiClient client = build(spec("""
                swagger: '2.0'
                paths:
                  /x:
                    post: {parameters: [{in: body, schema: {properties: {port: {type: string, format: int-or-string}}}}]}
                    put: {consumes: [application/xml], parameters: [{in: body, schema: {type: object, format: file}}]}
                """));
        Call post = client.operation("POST /x");
        assertThat(sent(post.body(Map.of("port", 80))).text()).isEqualTo("{\"port\":80}");
        assertThat(sent(post.body(Map.of("port", "web"))).text()).isEqualTo("{\"port\":\"web\"}");
        assertThat(sent(client.operation("PUT /x").body(new byte[] {1, 2})).body())
                .containsExactly(1, 2);
    }
}
