import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The released properties that are gone, or have another type or default. Spring's metadata stops at a map, so the
 * keys below one are read from the record that it holds. Our own records and enums are compared by their keys and
 * constants, because a configuration file never names them.
 */
final class PropertyBreaks {

    private static final String METADATA = "META-INF/spring-configuration-metadata.json";
    private static final Pattern OWN_TYPE = Pattern.compile("dev\\.openapiclient\\.[\\w.$]+");

    private final Map<String, String> properties = new TreeMap<>();
    private final Set<Class<?>> enclosing = new HashSet<>();
    private final ClassLoader loader;

    private PropertyBreaks(ClassLoader loader) {
        this.loader = loader;
    }

    static List<String> between(Build released, Build present) throws Exception {
        Map<String, String> before = read(released);
        Map<String, String> now = read(present);
        List<String> breaks = new ArrayList<>();
        before.forEach((name, shape) -> {
            if (!now.containsKey(name)) {
                breaks.add(name + " is gone");
            } else if (!now.get(name).equals(shape)) {
                breaks.add(name + " was " + shape + ", and is now " + now.get(name));
            }
        });
        System.out.println("Compared " + before.size() + " released properties and values");
        return breaks;
    }

    private static Map<String, String> read(Build build) throws Exception {
        try (URLClassLoader loader = build.loader()) {
            PropertyBreaks found = new PropertyBreaks(loader);
            for (var file : build.files()) {
                try (JarFile jar = new JarFile(file)) {
                    if (jar.getEntry(METADATA) != null) {
                        found.addAll(jar.getInputStream(jar.getEntry(METADATA)));
                    }
                }
            }
            if (found.properties.isEmpty()) {
                throw new IllegalStateException("No property metadata in " + build.jars());
            }
            return found.properties;
        }
    }

    private void addAll(InputStream metadata) throws ReflectiveOperationException {
        for (JsonNode property : JsonMapper.shared().readTree(metadata).path("properties")) {
            // Spring gives this level to a property that is no longer bound.
            if (!property.at("/deprecation/level").asString("").equals("error")) {
                add(
                        property.get("name").asString(),
                        property.path("type").asString(""),
                        property.path("defaultValue").toString());
            }
        }
    }

    private void add(String name, String type, String defaultValue) throws ReflectiveOperationException {
        String shape = OWN_TYPE.matcher(type).replaceAll("*").replace(" ", "");
        properties.put(name, defaultValue.isEmpty() ? shape : shape + " with the default " + defaultValue);
        for (Matcher own = OWN_TYPE.matcher(type); own.find(); ) {
            addParts(own.group().equals(type) ? name : name + ".*", Class.forName(own.group(), false, loader));
        }
    }

    private void addParts(String name, Class<?> type) throws ReflectiveOperationException {
        if (type.isEnum()) {
            for (Object constant : type.getEnumConstants()) {
                properties.put(name + "=" + ((Enum<?>) constant).name(), "a value");
            }
        } else if (!type.isRecord()) {
            throw new IllegalStateException(name + " holds " + type + ", but only records and enums can be compared");
        } else if (enclosing.add(type)) {
            for (RecordComponent part : type.getRecordComponents()) {
                String key = part.getName().replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
                add(name + "." + key, part.getGenericType().getTypeName(), defaultOf(part));
            }
            enclosing.remove(type);
        }
    }

    private static String defaultOf(RecordComponent part) throws ReflectiveOperationException {
        RecordComponent[] parts = part.getDeclaringRecord().getRecordComponents();
        Class<?>[] types = Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new);
        for (Parameter parameter :
                part.getDeclaringRecord().getDeclaredConstructor(types).getParameters()) {
            for (Annotation annotation : parameter.getAnnotations()) {
                Class<?> kind = annotation.annotationType();
                if (parameter.getName().equals(part.getName())
                        && kind.getSimpleName().equals("DefaultValue")) {
                    return String.join(",", (String[]) kind.getMethod("value").invoke(annotation));
                }
            }
        }
        return "";
    }
}
