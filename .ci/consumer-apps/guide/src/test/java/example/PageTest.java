package example;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.web.client.RestClient;

@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {"server.address=127.0.0.1", "BOOKS_KEY=any"})
class PageTest {
    @Test
    void thePageIsWhereTheGuideSays(@LocalServerPort int port) {
        assertThat(RestClient.create()
                        .get()
                        .uri("http://127.0.0.1:" + port + "/actuator/openapiclients/books")
                        .retrieve()
                        .body(String.class))
                .contains("getBook", "addBook");
    }
}
