package dev.openapiclient.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WireMockTest {
    @RegisterExtension
    final ApiMock apis = ApiMock.onWireMock();

    private final Call get = apis.client(OpenApiClient.builder().name("wired").spec("classpath:pets.yaml"))
            .operation("getPet")
            .param("id", 1);

    @Test
    void theSameStubsAnswerOverARealConnection() {
        apis.when(Calls.to("getPet").param("id", 1))
                .answer(
                        Answer.connectionReset(),
                        Answer.example("rex"),
                        Answer.example().after(Duration.ofSeconds(2)));
        ApiResponse response = get.blocking().execute();
        assertThat(response.request().uri()).hasToString(apis.wireMockUrl() + "/v1/pets/1");
        assertThat(response.headers().containsHeader("Matched-Stub-Id")).isTrue();
        assertThat(response.model().getString("name")).isEqualTo("Rex");
        assertThatThrownBy(get.set(Setting.READ_TIMEOUT, Duration.ofMillis(100)).blocking()::execute)
                .hasMessageContaining("'read-timeout'");
        assertThat(apis).calledTimes(5, Calls.to("getPet"));
    }
}
