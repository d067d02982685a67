package dev.openapiclient.test;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClientCustomizer;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.autoconfigure.MadeUpSecrets;
import dev.openapiclient.autoconfigure.OpenApiClientAutoConfiguration;
import dev.openapiclient.autoconfigure.OpenApiClientBackgroundAutoConfiguration;
import dev.openapiclient.background.BackgroundCalls;
import dev.openapiclient.background.CallStore;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** Puts the mock in the place of each client's transport, and memory in the place of the database. */
@AutoConfiguration(before = {OpenApiClientAutoConfiguration.class, OpenApiClientBackgroundAutoConfiguration.class})
final class ApiMockAutoConfiguration {
    @Bean(destroyMethod = "close")
    ApiMock apiMock(Environment environment) {
        ApiMock mock = environment.getProperty("openapi.test.wire-mock", Boolean.class, false)
                ? ApiMock.onWireMock()
                : ApiMock.create();
        mock.alwaysAnswerEverything(environment.getProperty("openapi.test.answer-everything", Boolean.class, false));
        return mock;
    }

    @Bean
    OpenApiClientCustomizer apiMockCustomizer(ApiMock mock) {
        return (name, builder) -> mock.attach(builder);
    }

    @Bean
    MadeUpSecrets apiMockSecrets() {
        return new MadeUpSecrets();
    }

    @Bean
    CallStore apiMockCallStore(ApiMock mock) {
        return mock.store;
    }

    @Bean
    SmartInitializingSingleton apiMockWiring(ApiMock mock, OpenApiClients clients, BackgroundCalls background) {
        mock.clients.use(clients);
        mock.use(background);
        return () -> mock.clients.all().forEach(Coverage::declare);
    }

    /** A client bean that the application builds itself is built again, so that it cannot reach the network either. */
    @Bean
    static BeanPostProcessor apiMockOwnClients(ObjectProvider<ApiMock> mock) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (!(bean instanceof OpenApiClient client)
                        || OpenApiClient.isMock(client)
                        || client.core().parts().hooks().transport() != null) {
                    return bean;
                }
                OpenApiClient.Builder builder = client.mutate();
                mock.getObject().attach(builder);
                return builder.build();
            }
        };
    }
}
