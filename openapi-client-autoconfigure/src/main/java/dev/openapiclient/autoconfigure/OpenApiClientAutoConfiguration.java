package dev.openapiclient.autoconfigure;

import dev.openapiclient.OpenApiClient;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.core.env.ConfigurableEnvironment;

/** Makes an {@link OpenApiClient} bean of each entry of {@code openapi.clients}. */
@AutoConfiguration(afterName = "org.springframework.boot.webclient.autoconfigure.WebClientAutoConfiguration")
@Import(ClientsRegistrar.class)
@ImportRuntimeHints(ClientHints.class)
public final class OpenApiClientAutoConfiguration {
    @Bean(ClientsRegistrar.FACTORY)
    ClientFactory openApiClientFactory(ApplicationContext context, ConfigurableEnvironment environment) {
        return new ClientFactory(context, environment);
    }

    @Bean
    @Fallback
    Registry openApiClients(ListableBeanFactory beans, ClientFactory factory) {
        return new Registry(beans, factory);
    }

    @Bean
    RefreshListener openApiRefreshListener(ObjectProvider<Registry> registry) {
        return new RefreshListener(registry);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterRegistry.class)
    static class Metrics {
        @Bean
        ViolationCounter openApiViolationCounter(ObjectProvider<MeterRegistry> meters) {
            return new ViolationCounter(meters);
        }
    }
}
