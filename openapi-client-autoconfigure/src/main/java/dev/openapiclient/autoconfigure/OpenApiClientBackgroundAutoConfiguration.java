package dev.openapiclient.autoconfigure;

import dev.openapiclient.actuate.EndpointSection;
import dev.openapiclient.background.Attempt;
import dev.openapiclient.background.BackgroundCalls;
import dev.openapiclient.background.BackgroundHandler;
import dev.openapiclient.background.CallStore;
import dev.openapiclient.background.Collaborators;
import dev.openapiclient.background.CredentialsResolver;
import dev.openapiclient.background.JdbcCallStore;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/** Adds {@link BackgroundCalls}, where db-scheduler and a {@code DataSource} are present. */
@AutoConfiguration(
        after = OpenApiClientAutoConfiguration.class,
        afterName = "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration")
@ConditionalOnBean(Registry.class)
@EnableConfigurationProperties(BackgroundProperties.class)
public final class OpenApiClientBackgroundAutoConfiguration {
    @Bean
    @ConditionalOnBean(CallStore.class)
    @Lazy(false)
    BackgroundCalls backgroundCalls(
            CallStore store, BackgroundProperties properties, Registry clients, ListableBeanFactory beans) {
        Function<String, Optional<BackgroundHandler>> handlers =
                name -> beans.containsBean(name) && beans.isTypeMatch(name, BackgroundHandler.class)
                        ? Optional.of(beans.getBean(name, BackgroundHandler.class))
                        : Optional.empty();
        ObjectProvider<CredentialsResolver> resolver = beans.getBeanProvider(CredentialsResolver.class);
        ObjectProvider<AttemptListener> listeners = beans.getBeanProvider(AttemptListener.class);
        return new BackgroundCalls(
                store,
                properties.policy(),
                new Collaborators(
                        clients,
                        handlers,
                        () -> Optional.ofNullable(resolver.getIfUnique()),
                        (attempt, outcome) -> listeners.forEach(each -> each.accept(attempt, outcome))));
    }

    @Bean
    @ConditionalOnBean(CallStore.class)
    EndpointSection openApiBackgroundSection(CallStore store, BackgroundCalls calls) {
        return new BackgroundSection(store, calls);
    }

    /** Hears of each attempt and what became of it. */
    interface AttemptListener extends BiConsumer<Attempt, String> {}

    /** Hears of a queue that has calls and is not declared. */
    interface QueueListener {
        void found(String queue);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {"com.github.kagkarlsson.scheduler.Scheduler", "org.springframework.jdbc.core.JdbcTemplate"})
    @ConditionalOnSingleCandidate(DataSource.class)
    @ConditionalOnMissingBean(CallStore.class)
    @ConditionalOnBooleanProperty(name = "openapi.background.enabled", matchIfMissing = true)
    static class Database {
        @Bean
        JdbcCallStore openApiCallStore(
                DataSource dataSource, BackgroundProperties properties, ObjectProvider<QueueListener> listeners) {
            BackgroundProperties.Initialization mode = properties.initializeSchema();
            return new JdbcCallStore(
                    dataSource,
                    properties.concurrency(),
                    new JdbcCallStore.Timing(
                            properties.pollingInterval(),
                            properties.heartbeatInterval(),
                            properties.shutdownTimeout(),
                            properties.failedRetention()),
                    embedded -> mode == BackgroundProperties.Initialization.ALWAYS
                            || (embedded && mode == BackgroundProperties.Initialization.EMBEDDED),
                    queue -> listeners.forEach(each -> each.found(queue)));
        }

        @Configuration(proxyBeanMethods = false)
        @ConditionalOnClass(MeterRegistry.class)
        static class Metrics {
            @Bean
            BackgroundMetrics openApiBackgroundMetrics(
                    ObjectProvider<CallStore> store, BackgroundProperties properties) {
                return new BackgroundMetrics(store, properties.concurrency().keySet());
            }
        }
    }
}
