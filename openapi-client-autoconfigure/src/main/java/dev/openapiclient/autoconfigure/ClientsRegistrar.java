package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.support.Names;
import dev.openapiclient.typed.OpenApiInterface;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Defines a bean for each client in the properties, and for each interface with {@link OpenApiInterface}. */
final class ClientsRegistrar implements ImportBeanDefinitionRegistrar {
    static final String FACTORY = "openApiClientFactory";

    /** For a client whose name another kind of bean has taken. */
    private static final String PREFIX = "openApiClient.";

    private final Environment environment;
    private final BeanFactory beans;
    private final ResourceLoader resources;

    ClientsRegistrar(Environment environment, BeanFactory beans, ResourceLoader resources) {
        this.environment = environment;
        this.beans = beans;
        this.resources = resources;
    }

    static String clientName(String beanName) {
        return beanName.startsWith(PREFIX) ? beanName.substring(PREFIX.length()) : beanName;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        PropertyTree.read((ConfigurableEnvironment) environment)
                .child("clients")
                .children()
                .keySet()
                .forEach(name -> registerClient(name, registry));
        interfaces()
                .filter(type -> !hasBeanOf(type))
                .forEach(type -> registry.registerBeanDefinition(type.getName(), definition(type, "typed", type)));
    }

    private void registerClient(String name, BeanDefinitionRegistry registry) {
        boolean taken = beans.containsBean(name);
        if (taken && beans.getType(name, false) == OpenApiClient.class) {
            return;
        }
        RootBeanDefinition definition = definition(OpenApiClient.class, "client", name);
        definition.setDestroyMethodName("close");
        definition.addQualifier(new AutowireCandidateQualifier(Qualifier.class, name));
        registry.registerBeanDefinition(taken ? PREFIX + name : name, definition);
        // A field cannot be called pet-store.
        String fieldName = StringUtils.uncapitalize(Names.pascal(name));
        if (!fieldName.equals(name) && !beans.containsBean(fieldName)) {
            registry.registerAlias(taken ? PREFIX + name : name, fieldName);
        }
    }

    private Stream<Class<?>> interfaces() {
        ClassPathScanningCandidateComponentProvider scanner =
                new ClassPathScanningCandidateComponentProvider(false, environment) {
                    @Override
                    protected boolean isCandidateComponent(AnnotatedBeanDefinition candidate) {
                        return candidate.getMetadata().isInterface();
                    }
                };
        scanner.setResourceLoader(resources);
        scanner.addIncludeFilter(new org.springframework.core.type.filter.AnnotationTypeFilter(OpenApiInterface.class));
        List<String> packages = AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of();
        return packages.stream()
                .flatMap(each -> scanner.findCandidateComponents(each).stream())
                .map(BeanDefinition::getBeanClassName)
                .distinct()
                .map(name -> ClassUtils.resolveClassName(requireNonNull(name), resources.getClassLoader()));
    }

    private boolean hasBeanOf(Class<?> type) {
        return beans instanceof ListableBeanFactory listable
                && listable.getBeanNamesForType(type, true, false).length > 0;
    }

    private static RootBeanDefinition definition(Class<?> type, String method, Object argument) {
        RootBeanDefinition definition = new RootBeanDefinition();
        definition.setTargetType(type);
        definition.setFactoryBeanName(FACTORY);
        definition.setUniqueFactoryMethodName(method);
        definition.getConstructorArgumentValues().addIndexedArgumentValue(0, argument);
        return definition;
    }
}
