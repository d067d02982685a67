package dev.openapiclient.autoconfigure;

import dev.openapiclient.actuate.DocumentHealth;
import dev.openapiclient.actuate.EndpointSection;
import dev.openapiclient.actuate.OpenApiClientsEndpoint;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Adds the {@code openapiclients} endpoint and the health contributor, where Actuator is present. */
@AutoConfiguration(after = OpenApiClientAutoConfiguration.class)
@ConditionalOnBean(Registry.class)
public final class OpenApiClientActuatorAutoConfiguration {
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    @EnableConfigurationProperties(EndpointProperties.class)
    static class Endpoints {
        @Bean
        @ConditionalOnAvailableEndpoint
        OpenApiClientsEndpoint openApiClientsEndpoint(
                Registry registry,
                EndpointProperties properties,
                ObjectProvider<EndpointSection> sections,
                Environment environment) {
            return new OpenApiClientsEndpoint(
                    registry.withoutMocks(),
                    registry,
                    sections,
                    properties.showValues(),
                    properties.roles(),
                    environment.getProperty("management.endpoints.web.path-mapping.openapiclients", "openapiclients"));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnEnabledHealthIndicator.class)
    static class HealthContributors {
        @Bean
        @ConditionalOnEnabledHealthIndicator("openapi")
        @ConditionalOnMissingBean(name = "openApiHealthIndicator")
        HealthIndicator openApiHealthIndicator(Registry registry) {
            return new DocumentHealth(registry.withoutMocks());
        }
    }
}
