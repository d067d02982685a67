package dev.openapiclient.test;

import dev.openapiclient.OpenApiClientCustomizer;
import dev.openapiclient.background.BackgroundHandler;
import dev.openapiclient.background.CredentialsResolver;
import dev.openapiclient.exchange.Interceptor;
import dev.openapiclient.response.ResponseListener;
import dev.openapiclient.response.StatusHandler;
import dev.openapiclient.typed.OpenApiInterface;
import java.util.Set;
import org.springframework.boot.test.context.filter.annotation.StandardAnnotationCustomizableTypeExcludeFilter;
import tools.jackson.databind.JacksonModule;

/** Lets through the scanned components that shape calls. */
final class SliceFilter extends StandardAnnotationCustomizableTypeExcludeFilter<OpenApiClientTest> {
    SliceFilter(Class<?> testClass) {
        super(testClass);
    }

    @Override
    protected Set<Class<?>> getKnownIncludes() {
        return Set.of(
                OpenApiInterface.class,
                OpenApiClientCustomizer.class,
                Interceptor.class,
                StatusHandler.class,
                ResponseListener.class,
                BackgroundHandler.class,
                CredentialsResolver.class,
                JacksonModule.class,
                org.springframework.boot.jackson.JacksonComponent.class);
    }
}
