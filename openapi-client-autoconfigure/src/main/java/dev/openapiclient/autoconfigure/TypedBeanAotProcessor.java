package dev.openapiclient.autoconfigure;

import dev.openapiclient.typed.OpenApiInterface;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.aot.BeanRegistrationAotContribution;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.aot.BeanRegistrationCodeFragmentsDecorator;
import org.springframework.beans.factory.support.RegisteredBean;
import org.springframework.javapoet.ClassName;

/** Has the code for a typed interface's bean generated in the interface's own package, where it need not be public. */
final class TypedBeanAotProcessor implements BeanRegistrationAotProcessor {
    @Override
    public @Nullable BeanRegistrationAotContribution processAheadOfTime(RegisteredBean bean) {
        Class<?> type = bean.getBeanClass();
        if (!type.isAnnotationPresent(OpenApiInterface.class)
                || !ClientsRegistrar.FACTORY.equals(
                        bean.getMergedBeanDefinition().getFactoryBeanName())) {
            return null;
        }
        return BeanRegistrationAotContribution.withCustomCodeFragments(
                usual -> new BeanRegistrationCodeFragmentsDecorator(usual) {
                    @Override
                    public ClassName getTarget(RegisteredBean registered) {
                        return ClassName.get(type);
                    }
                });
    }
}
