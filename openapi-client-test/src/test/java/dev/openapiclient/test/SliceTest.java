package dev.openapiclient.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.BlockingCall;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.typed.OpenApiInterface;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

@OpenApiClientTest(properties = {"spring.config.name=slice", "openapi.clients.pets.headers.X-Inline=test"})
@TestPropertySource("/slice-test.properties")
class SliceTest {
    @Configuration
    @AutoConfigurationPackage
    static class Application {}

    @OpenApiInterface("listed")
    interface Pets {
        void deletePet(long id);
    }

    @MockitoBean
    OpenApiClient listed;

    @MockitoSpyBean
    OpenApiClient pets;

    @Autowired
    ApiMock apis;

    @DynamicPropertySource
    static void pointAtTheTestsServer(DynamicPropertyRegistry properties) {
        properties.add("openapi.clients.pets.base-url", () -> "http://127.0.0.1:9/mine");
    }

    @Test
    void theTestsPropertiesBeatTheEnvironmentAndSecretsAreMadeUp() {
        apis.when("deletePet").answer(Answer.status(204));
        deletePet().execute();
        assertThat(apis.calls()).singleElement().satisfies(request -> {
            assertThat(request.preview().url()).hasToString("http://127.0.0.1:9/mine/pets/1");
            assertThat(request.preview().revealSecrets().curl())
                    .contains("Bearer test-secret", "X-Pass: v1-test-secret", "X-Inline: test", "X-File: test");
        });
    }

    @Test
    void aMockedClientStandsBesideItsInterface(@Autowired Pets typed, @Autowired OpenApiClients clients) {
        assertThat(clients.get("listed")).isSameAs(listed);
        assertThatThrownBy(() -> typed.deletePet(1)).hasMessageContaining("its client is a mock");
        Mockito.verifyNoInteractions(listed);
    }

    @Test
    void anyOperationMayBeBusyOrBroken() {
        apis.when("deletePet").answer(Answer.status(429), Answer.status(502, "<html>"), Answer.status(500));
        assertThatThrownBy(() -> deletePet().retrieve(Void.class)).isInstanceOf(HttpStatusException.ServerError.class);
        assertThat(apis).calledTimes(3, Calls.to("deletePet"));
    }

    private BlockingCall deletePet() {
        return pets.operation("deletePet").param("id", 1).blocking();
    }
}
