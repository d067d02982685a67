package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** Messages quote names from a server's answer, and the path of a raw call. Either may hold a secret. */
class QuotedSecretsTest {
    private static final String SECRET = "quince/42";
    private static final String DOCUMENT = """
            openapi: 3.1.0
            security: [{session: []}]
            paths:
              /jars:
                get:
                  operationId: list
                  responses:
                    '200':
                      content: {application/json: {schema: {additionalProperties: false}}}
            components:
              securitySchemes:
                session: {type: apiKey, in: cookie, name: sid}
            """;

    private static OpenApiClient.Builder client() {
        return OpenApiClient.builder()
                .spec(DOCUMENT)
                .baseUrl("http://127.0.0.1")
                .credentials("session", Credentials.token(SECRET))
                .webClient(WebClient.builder()
                        .exchangeFunction(request -> Mono.just(ClientResponse.create(HttpStatus.OK)
                                .header("Content-Type", "application/json")
                                .body("{\"" + SECRET + "\":[1],\"other\":[2]}")
                                .build())));
    }

    @Test
    void errorsOfDecodingAndPagingMaskAMemberName() {
        try (var client = client().build()) {
            var call = client.operation("list").blocking();
            assertThatThrownBy(() -> call.retrieve(new ParameterizedTypeReference<Map<String, Integer>>() {}))
                    .hasMessageContaining("/******")
                    .hasMessageNotContaining("quince");
            assertThatThrownBy(() -> call.paginate(Integer.class).toList())
                    .hasMessageContaining("******")
                    .hasMessageNotContaining("quince");
        }
    }

    @Test
    void violationsMaskAMemberName() {
        List<String> reported = new ArrayList<>();
        try (var client = client().set(Setting.RESPONSE_VALIDATION, Validation.FAIL)
                .onViolation(violation -> reported.add(violation.toString()))
                .build()) {
            assertThatThrownBy(() -> client.operation("list").blocking().execute())
                    .hasMessageNotContaining("quince");
            assertThat(reported).singleElement().asString().contains("/******").doesNotContain("quince");
        }
    }

    @Test
    void theNameOfARawCallMasksItsPath() {
        try (var client = client().build()) {
            assertThat(client.raw(HttpMethod.GET, "/bot" + SECRET + "/me").toString())
                    .contains("GET /bot******/me");
        }
    }

    @Test
    void aCookieOfTheCallBeatsTheClientsCredential() {
        try (var client = client().build()) {
            var preview =
                    client.operation("list").header("cookie", "a=1; sid=mine").preview();
            assertThat(preview.revealSecrets().headers().get("Cookie")).containsExactly("a=1; sid=mine");
        }
    }
}
