package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.ConfigurationException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.support.ResourcePropertySource;
import org.springframework.util.ObjectUtils;
import org.springframework.util.unit.DataSize;

/**
 * One property under {@code openapi}, with its name as it was written.
 *
 * @param steps the parts of its name after {@code openapi}. An index keeps its brackets
 * @param rank the place of its source; a lower one wins
 * @param variable whether it is an environment variable, whose name has lost case and punctuation
 * @param makesUpSecrets whether a secret that is absent gets a made-up value, as under the test kit
 */
record Property(
        String name,
        List<String> steps,
        PropertySource<?> source,
        int rank,
        boolean variable,
        Environment environment,
        boolean makesUpSecrets) {
    private static final Pattern VARIABLE = Pattern.compile("(?i)openapi_\\w+");
    private static final Pattern STEP = Pattern.compile("(\\[\\d+])|\\[((?:[^\\[\\]]|\\[[^\\[\\]]*])*)]|([^.\\[]+)");

    /** All of them, the variables last, so that they can take their spelling from the others. */
    static List<Property> all(ConfigurableEnvironment environment) {
        return all(environment, false);
    }

    static List<Property> all(ConfigurableEnvironment environment, boolean makesUpSecrets) {
        List<Property> all = new ArrayList<>();
        List<EnumerablePropertySource<?>> sources = environment.getPropertySources().stream()
                .flatMap(Property::flatten)
                .toList();
        for (int rank = 0; rank < sources.size(); rank++) {
            EnumerablePropertySource<?> source = sources.get(rank);
            for (String name : source.getPropertyNames()) {
                boolean variable = VARIABLE.matcher(name).matches();
                if (variable || name.startsWith("openapi.")) {
                    List<String> steps = variable
                            ? List.of(name.toLowerCase(Locale.ROOT).split("_+"))
                            : STEP.matcher(name)
                                    .results()
                                    .map(step -> step.group(2) != null ? step.group(2) : step.group())
                                    .toList();
                    all.add(new Property(
                            name, steps.subList(1, steps.size()), source, rank, variable, environment, makesUpSecrets));
                }
            }
        }
        all.sort(Comparator.comparing(Property::variable));
        return all;
    }

    /** Whether it has no value, as a key with nothing under it in YAML. */
    boolean isEmpty() {
        return ObjectUtils.isEmpty(source.getProperty(name));
    }

    /** Whether it was given for this one run: on the command line, or by a test. */
    boolean isForThisRun() {
        return source instanceof CommandLinePropertySource<?>
                || source.getName().matches("(Dynamic|Inlined) Test Properties|test")
                || isTestFile();
    }

    /** The file and line, or else the name of its source. */
    String origin() {
        Origin origin = OriginLookup.getOrigin(source, name);
        return origin != null ? origin.toString() : source.getName();
    }

    /** The value, with placeholders resolved. */
    Object value() {
        Object raw = requireNonNullElse(source.getProperty(name), "");
        if (makesUpSecrets && MadeUpSecrets.mayBeAt(name)) {
            return MadeUpSecrets.fill(name, environment.resolvePlaceholders(raw.toString()));
        }
        try {
            return raw instanceof CharSequence text ? environment.resolveRequiredPlaceholders(text.toString()) : raw;
        } catch (IllegalArgumentException unresolved) {
            // Boot would leave the placeholder, and it would be sent as the key. Its message may quote the rest of the
            // value.
            throw invalid(
                    "a placeholder has no value: "
                            + String.valueOf(unresolved.getMessage()).replaceFirst("(?s) in value.*", "") + ".",
                    "Set that property or variable, or give it a default.");
        }
    }

    static Object convert(Object value, ResolvableType type, Property about) {
        try {
            Object text = value instanceof List<?> ? value : value.toString();
            return requireNonNull(ApplicationConversionService.getSharedInstance()
                    .convert(text, TypeDescriptor.forObject(text), new TypeDescriptor(type, null, null)));
        } catch (ConversionException unfit) {
            Class<?> wanted = type.toClass();
            String form = wanted.isEnum()
                    ? "one of " + Arrays.toString(wanted.getEnumConstants()).toLowerCase(Locale.ROOT)
                    : wanted == Duration.class
                            ? "a duration, such as 30s"
                            : wanted == DataSize.class
                                    ? "a size, such as 32MB"
                                    : wanted == Boolean.class
                                            ? "true or false"
                                            : wanted == List.class ? "a list of numbers" : "a number";
            throw about.invalid("'" + value + "' is not valid.", "Give " + form + ".");
        }
    }

    ConfigurationException invalid(String problem, String remedy) {
        Origin origin = OriginLookup.getOrigin(source, name);
        return new ConfigurationException(name, problem + (origin == null ? "" : " (Set in " + origin + ".)"), remedy);
    }

    @Override
    public String toString() {
        return name;
    }

    /** Only the files of {@code @TestPropertySource} rank above the system properties. */
    private boolean isTestFile() {
        return source instanceof ResourcePropertySource
                && environment instanceof ConfigurableEnvironment all
                && all.getPropertySources().stream()
                        .takeWhile(each -> each != source)
                        .noneMatch(each ->
                                each.getName().equals(StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME));
    }

    private static Stream<EnumerablePropertySource<?>> flatten(PropertySource<?> source) {
        if (source instanceof CompositePropertySource composite) {
            return composite.getPropertySources().stream().flatMap(Property::flatten);
        }
        return source instanceof EnumerablePropertySource<?> listed ? Stream.of(listed) : Stream.empty();
    }
}
