package dev.openapiclient.realservers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.schema.Model;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.HttpMethod;

/** WireMock's admin API, driven from the descriptions in its own jar. */
class WireMockAdminTest {
    private final WireMockServer wireMock = new WireMockServer(
            WireMockConfiguration.options().bindAddress("127.0.0.1").dynamicPort());

    @BeforeEach
    void start() {
        wireMock.start();
    }

    @AfterEach
    void stop() {
        wireMock.stop();
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "yaml"})
    void createsAStubHitsItAndListsTheRequest(String extension) {
        try (OpenApiClient admin = OpenApiClient.builder()
                .spec("classpath:swagger/wiremock-admin-api." + extension)
                .baseUrl("http://127.0.0.1:" + wireMock.port())
                .build()) {
            Call create = admin.operation("POST /__admin/mappings");
            Model stub = create.body(Map.of(
                            "request",
                            Map.of("method", "GET", "urlPath", "/hello"),
                            "response",
                            Map.of("status", 200, "body", "hi")))
                    .blocking()
                    .retrieve(Model.class);
            assertThat(admin.raw(HttpMethod.GET, "/hello")
                            .query("to", "a&b")
                            .blocking()
                            .retrieve(String.class))
                    .isEqualTo("hi");
            Model seen = admin.operation("GET /__admin/requests")
                    .param("limit", 1)
                    .blocking()
                    .retrieve(Model.class)
                    .get("requests")
                    .get(0);
            assertThat(seen.get("request").getString("url")).isEqualTo("/hello?to=a%26b");
            assertThat(seen.get("stubMapping").getString("id")).isEqualTo(stub.getString("id"));
            assertThatThrownBy(create.body(Map.of("priority", "first"))::preview)
                    .hasMessageContaining("/priority");
            assertThat(admin.core().catalog().document().warnings()).isEmpty();
        }
    }
}
