package dev.openapiclient.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.schema.Model;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;

@SpringBootTest(properties = "openapi.clients.listed.spec=classpath:pets.yaml")
@AutoConfigureApiMock(answerEverything = true, wireMock = true)
class SpringTest {
    @SpringBootConfiguration
    @EnableAutoConfiguration
    static class Application {
        @Bean
        OpenApiClient own() {
            return OpenApiClient.builder()
                    .name("own")
                    .spec("classpath:pets.yaml")
                    .build();
        }
    }

    @RepeatedTest(2)
    void everyClientBeanIsAnsweredInEveryTest(@Autowired ApiMock apis, @Autowired OpenApiClients clients) {
        assertThat(clients.names()).containsExactlyInAnyOrder("listed", "own").allSatisfy(name -> {
            assertThat(clients.get(name).baseUrl()).startsWith(apis.wireMockUrl());
            assertThat(clients.get(name)
                            .operation("getPet")
                            .example()
                            .blocking()
                            .retrieve(Model.class)
                            .getString("name"))
                    .isEqualTo("Rex");
        });
        assertThat(apis).calledTimes(1, Calls.to("own", "getPet")).calledTimes(2, Calls.to("getPet"));
    }
}
