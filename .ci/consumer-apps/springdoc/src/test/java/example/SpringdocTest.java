package example;

import static org.assertj.core.api.Assertions.assertThat;

import contracts.Self;
import dev.openapiclient.OpenApiClient;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.util.TestSocketUtils;
import org.springframework.web.client.RestClient;

@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.DEFINED_PORT,
        properties = {
            "server.address=127.0.0.1",
            "management.endpoints.web.exposure.include=openapiclients",
            "spring.security.user.password=secret",
            "spring.security.user.roles=OPS"
        })
class SpringdocTest {
    private static final int PORT = TestSocketUtils.findAvailableTcpPort();

    @DynamicPropertySource
    static void port(DynamicPropertyRegistry properties) {
        properties.add("server.port", () -> PORT);
    }

    @Test
    void springdocServesADocumentThatTheClientCalls(@Autowired Self self, @Autowired OpenApiClient client) {
        assertThat(get("/v3/api-docs", false)).isEqualTo(200);
        assertThat(self.getBook(7)).isEqualTo(new Self.Book(7, "Emma"));
        assertThat(client.openApi().getPaths()).containsKey("/books/{id}");
        assertThat(client.findings()).isEmpty();
    }

    @Test
    void thePageAsksForARole() {
        assertThat(get("/actuator/openapiclients", false)).isEqualTo(401);
        assertThat(get("/actuator/openapiclients/self/getBook", false)).isEqualTo(401);
        assertThat(get("/actuator/openapiclients", true)).isEqualTo(200);
    }

    private static int get(String path, boolean signedIn) {
        return RestClient.create()
                .get()
                .uri("http://127.0.0.1:" + PORT + path)
                .headers(headers -> {
                    if (signedIn) {
                        headers.setBasicAuth("user", "secret");
                    }
                })
                .exchange((request, response) -> response.getStatusCode().value());
    }
}
