package dev.openapiclient.autoconfigure;

import dev.openapiclient.OpenApiClient;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.core.PriorityOrdered;

/**
 * Lets a field or parameter get the client that it is named after, where another bean has taken that name. It is
 * registered only then, and runs early, before anything can have been added to the resolver that it replaces.
 */
final class TakenNames implements BeanFactoryPostProcessor, PriorityOrdered {
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory factory) {
        if (factory instanceof DefaultListableBeanFactory beans
                && beans.getAutowireCandidateResolver().getClass()
                        == ContextAnnotationAutowireCandidateResolver.class) {
            beans.setAutowireCandidateResolver(new ContextAnnotationAutowireCandidateResolver() {
                @Override
                public @Nullable String getSuggestedName(DependencyDescriptor point) {
                    String qualified = super.getSuggestedName(point);
                    return qualified != null || point.getDependencyType() != OpenApiClient.class
                            ? qualified
                            : beanOf(point.getDependencyName(), beans);
                }
            });
        }
    }

    private static @Nullable String beanOf(@Nullable String field, DefaultListableBeanFactory beans) {
        return Arrays.stream(beans.getBeanNamesForType(OpenApiClient.class))
                .filter(bean -> ClientsRegistrar.clientName(bean).equals(field)
                        || ClientsRegistrar.fieldName(ClientsRegistrar.clientName(bean))
                                .equals(field))
                .findFirst()
                .orElse(null);
    }
}
