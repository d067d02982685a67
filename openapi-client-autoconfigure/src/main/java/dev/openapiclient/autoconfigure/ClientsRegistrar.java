package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.support.Names;
import dev.openapiclient.typed.OpenApiInterface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.ComponentScans;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.annotation.AnnotationAttributes;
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

    static boolean defines(BeanDefinition bean) {
        return FACTORY.equals(bean.getFactoryBeanName());
    }

    /** A field cannot be called pet-store. */
    static String fieldName(String client) {
        return StringUtils.uncapitalize(Names.pascal(client));
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        PropertyTree.read((ConfigurableEnvironment) environment)
                .child("clients")
                .children()
                .keySet()
                .forEach(name -> registerClient(name, registry));
        interfaces(registry).filter(type -> !hasBeanOf(type, registry)).forEach(type -> {
            RootBeanDefinition definition = definition(type, "typed", type);
            // Under lazy initialization too, an interface that does not fit is to fail start-up.
            definition.setLazyInit(false);
            registry.registerBeanDefinition(type.getName(), definition);
        });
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
        String fieldName = fieldName(name);
        if ((taken || (!fieldName.equals(name) && beans.containsBean(fieldName)))
                && !registry.containsBeanDefinition(TakenNames.class.getName())) {
            registry.registerBeanDefinition(TakenNames.class.getName(), new RootBeanDefinition(TakenNames.class));
        }
        if (!fieldName.equals(name) && !beans.containsBean(fieldName)) {
            registry.registerAlias(taken ? PREFIX + name : name, fieldName);
        }
    }

    private Stream<Class<?>> interfaces(BeanDefinitionRegistry registry) {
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
        return Stream.concat(packages.stream(), scannedPackages(registry).stream())
                .distinct()
                .flatMap(each -> scanner.findCandidateComponents(each).stream())
                .map(BeanDefinition::getBeanClassName)
                .distinct()
                .map(name -> ClassUtils.resolveClassName(requireNonNull(name), resources.getClassLoader()));
    }

    /** The packages of each {@code @ComponentScan}, which {@code scanBasePackages} stands for. */
    private List<String> scannedPackages(BeanDefinitionRegistry registry) {
        List<String> found = new ArrayList<>();
        for (String bean : registry.getBeanDefinitionNames()) {
            if (registry.getBeanDefinition(bean) instanceof AnnotatedBeanDefinition annotated
                    && annotated.getFactoryMethodName() == null) {
                for (String packages : packagesOf(annotated.getMetadata())) {
                    Collections.addAll(
                            found,
                            StringUtils.tokenizeToStringArray(
                                    environment.resolvePlaceholders(packages),
                                    ConfigurableApplicationContext.CONFIG_LOCATION_DELIMITERS));
                }
            }
        }
        return found;
    }

    private static List<String> packagesOf(AnnotationMetadata type) {
        List<String> packages = new ArrayList<>();
        for (AnnotationAttributes scan :
                type.getMergedRepeatableAnnotationAttributes(ComponentScan.class, ComponentScans.class, true)) {
            List<String> named = new ArrayList<>(List.of(scan.getStringArray("basePackages")));
            for (String marker : scan.getStringArray("basePackageClasses")) {
                named.add(ClassUtils.getPackageName(marker));
            }
            packages.addAll(named.isEmpty() ? List.of(ClassUtils.getPackageName(type.getClassName())) : named);
        }
        return packages;
    }

    private boolean hasBeanOf(Class<?> type, BeanDefinitionRegistry registry) {
        String[] names = beans instanceof ListableBeanFactory listable
                ? listable.getBeanNamesForType(type, true, false)
                : new String[0];
        if (Arrays.stream(names)
                .filter(registry::containsBeanDefinition)
                .anyMatch(name -> registry.getBeanDefinition(name).hasAttribute("httpServiceGroupName"))) {
            LogFactory.getLog(ClientsRegistrar.class)
                    .warn(type.getName() + " has @OpenApiInterface, but Spring's own proxy implements it, so it is not"
                            + " checked against the document. Take it out of @ImportHttpServices.");
        }
        return names.length > 0;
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
