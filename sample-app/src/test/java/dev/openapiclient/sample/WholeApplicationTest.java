package dev.openapiclient.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.test.ApiMock;
import dev.openapiclient.test.AutoConfigureApiMock;
import dev.openapiclient.test.Calls;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

/** The tutorial, concluded: one annotation on a test of the whole application. */
@SpringBootTest(
        properties = {"shop.tour=false", "openapi.environment=staging", "spring.datasource.url=jdbc:h2:mem:shop"})
@AutoConfigureApiMock(answerEverything = true)
class WholeApplicationTest {
    @Test
    void stagingIsADryRun(@Autowired Shop shop, @Autowired ApiMock apis) {
        shop.order(7, "ada@shop.example");

        assertThat(apis)
                .called(Calls.to("reserveBook")
                        .header("X-Dry-Run", "true")
                        .matching(request -> request.uri().getPath().startsWith("/stand-in/staging/")));
    }
}
