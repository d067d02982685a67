package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.test.ApiMock;
import dev.openapiclient.test.OpenApiClientTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@OpenApiClientTest
class ConsumerTest {
    @Test
    void theKitAnswers(@Autowired ApiMock apis, @Autowired Consumer.Echo echo) {
        apis.answerEverything();
        assertThat(echo.echo(new Consumer.Note("hello")).text()).matches("[a-z]{5}");
    }
}
