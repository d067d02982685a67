package dev.openapiclient.scaffold;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.typed.OpenApiInterface;
import dev.openapiclient.typed.TypedClients;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;

/** Runs the start-up check on compiled interfaces, without the application. */
final class Check {
    private Check() {}

    /**
     * @param type one interface; null for all that name the client
     * @throws OpenApiClientException with every mismatch
     */
    static void run(OpenApiClient client, @Nullable String type, PrintStream out) {
        List<String> names = type != null ? List.of(type) : interfacesOf(client.name());
        if (names.isEmpty()) {
            throw new OpenApiClientException("No compiled interface has @OpenApiInterface(\"" + client.name()
                    + "\"). Compile first, or name one that lies in a jar with --type.");
        }
        List<String> problems = new ArrayList<>();
        for (String name : names) {
            try {
                TypedClients.create(client, ClassUtils.forName(name, null));
                out.println(name + " fits the document.");
            } catch (ConfigurationException mismatches) {
                problems.add(mismatches.problem().strip());
            } catch (ClassNotFoundException absent) {
                problems.add(name + " is not on the class path. Compile first.");
            }
        }
        if (!problems.isEmpty()) {
            throw new OpenApiClientException(String.join("\n", problems));
        }
    }

    /** A search from the root covers the directories of the class path. */
    private static List<String> interfacesOf(String client) {
        ClassPathScanningCandidateComponentProvider scanner = new ClassPathScanningCandidateComponentProvider(false) {
            @Override
            protected boolean isCandidateComponent(AnnotatedBeanDefinition found) {
                Map<String, @Nullable Object> attributes =
                        found.getMetadata().getAnnotationAttributes(OpenApiInterface.class.getName());
                return attributes != null && client.equals(attributes.get("value"));
            }
        };
        scanner.addIncludeFilter(new AnnotationTypeFilter(OpenApiInterface.class, false));
        return scanner.findCandidateComponents("").stream()
                .map(each -> String.valueOf(each.getBeanClassName()))
                .sorted()
                .toList();
    }
}
