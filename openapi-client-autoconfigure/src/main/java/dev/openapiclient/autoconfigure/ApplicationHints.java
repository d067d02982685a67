package dev.openapiclient.autoconfigure;

import dev.openapiclient.typed.OpenApiInterface;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.ConfigurableEnvironment;

/** What a native image needs to know of one application: its documents, and its typed interfaces. */
final class ApplicationHints implements BeanFactoryInitializationAotProcessor {
    private static final Pattern LOCATION_KEY = Pattern.compile("(?i).*[._](spec|overlays(\\[\\d+])?|fallback|xsd)");

    @Override
    public BeanFactoryInitializationAotContribution processAheadOfTime(ConfigurableListableBeanFactory beans) {
        List<Property> properties = Property.all(beans.getBean(ConfigurableEnvironment.class));
        List<Class<?>> interfaces = Arrays.stream(beans.getBeanDefinitionNames())
                .<Class<?>>map(name ->
                        beans.getBeanDefinition(name).getResolvableType().toClass())
                .filter(type -> type.isAnnotationPresent(OpenApiInterface.class))
                .toList();
        return (generation, code) -> {
            RuntimeHints hints = generation.getRuntimeHints();
            properties.stream()
                    .filter(each -> LOCATION_KEY.matcher(each.name()).matches())
                    .flatMap(each -> Arrays.stream(each.environment()
                            .resolvePlaceholders(String.valueOf(each.source().getProperty(each.name())))
                            .split(" *, *")))
                    .filter(location -> location.startsWith("classpath:") || !location.contains(":"))
                    .forEach(location -> document(hints, location.replaceFirst("^(classpath:)?/*", "")));
            interfaces.forEach(type -> typed(hints, type));
        };
    }

    /** The file, and since it may refer to them, the descriptions in and below its folder. */
    private static void document(RuntimeHints hints, String path) {
        hints.resources().registerPattern(path);
        String folder = path.substring(0, path.lastIndexOf('/') + 1);
        Stream.of("json", "yaml", "yml", "xsd").forEach(extension -> hints.resources()
                .registerPattern(folder + (folder.isEmpty() ? "*." : "**/*.") + extension));
    }

    private static void typed(RuntimeHints hints, Class<?> type) {
        hints.proxies().registerJdkProxy(type);
        hints.reflection().registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS);
        for (Method method : type.getMethods()) {
            new BindingReflectionHintsRegistrar()
                    .registerReflectionHints(
                            hints.reflection(),
                            Stream.concat(
                                            Stream.of(method.getGenericReturnType()),
                                            Arrays.stream(method.getGenericParameterTypes()))
                                    .toArray(Type[]::new));
        }
    }
}
