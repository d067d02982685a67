package dev.openapiclient.scaffold;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.typed.OpenApiInterface;
import dev.openapiclient.typed.TypedClients;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.classreading.SimpleMetadataReaderFactory;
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

    /** Those in the directories of the class path, which hold the project's own classes. */
    private static List<String> interfacesOf(String client) {
        PathMatchingResourcePatternResolver files = new PathMatchingResourcePatternResolver();
        MetadataReaderFactory readers = new SimpleMetadataReaderFactory();
        Set<String> names = new TreeSet<>();
        try {
            for (Resource root : files.getResources("classpath*:")) {
                for (Resource file :
                        root.isFile() ? files.getResources(root.getURL() + "**/*.class") : new Resource[0]) {
                    AnnotationMetadata type = readers.getMetadataReader(file).getAnnotationMetadata();
                    MergedAnnotation<OpenApiInterface> marker =
                            type.getAnnotations().get(OpenApiInterface.class);
                    if (marker.isPresent() && marker.getString("value").equals(client)) {
                        names.add(type.getClassName());
                    }
                }
            }
        } catch (IOException unreadable) {
            throw new OpenApiClientException("The compiled classes cannot be read: " + unreadable, unreadable);
        }
        return List.copyOf(names);
    }
}
