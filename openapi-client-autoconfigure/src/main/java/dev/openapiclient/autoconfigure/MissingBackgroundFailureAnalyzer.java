package dev.openapiclient.autoconfigure;

import dev.openapiclient.background.BackgroundCalls;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Says what to add when {@link BackgroundCalls} is injected and could not be set up. */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class MissingBackgroundFailureAnalyzer extends AbstractFailureAnalyzer<NoSuchBeanDefinitionException> {
    @Override
    protected @Nullable FailureAnalysis analyze(Throwable root, NoSuchBeanDefinitionException missing) {
        return missing.getBeanType() != BackgroundCalls.class
                ? null
                : new FailureAnalysis(
                        "BackgroundCalls is injected, but it needs db-scheduler and one DataSource, and openapi.background.enabled must not be false.",
                        "Add the dependencies com.github.kagkarlsson:db-scheduler, org.springframework.boot:spring-boot-starter-jdbc and a JDBC driver, and set spring.datasource.url. Of several DataSource beans, make one primary.",
                        missing);
    }
}
