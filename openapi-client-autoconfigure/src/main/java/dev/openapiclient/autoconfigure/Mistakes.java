package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.support.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.core.env.ConfigurableEnvironment;

/** Slips in properties that are easily made, each with what to write in its place. */
final class Mistakes {
    private Mistakes() {}

    /** Keys such as {@code openapi.books.spec}. They may be the application's own, so they are no error. */
    static List<String> outsideClients(ConfigurableEnvironment environment) {
        return Property.all(environment).stream()
                .filter(each -> !each.variable()
                        && each.steps().size() <= 2
                        && each.name().endsWith(".spec")
                        && !each.steps().get(0).matches("clients|defaults"))
                .map(each -> "The property " + each + " makes no client, because clients stand under 'openapi.clients'."
                        + " For one, write openapi.clients."
                        + (each.steps().size() == 2 ? each.steps().get(0) : "NAME") + ".spec.")
                .distinct()
                .toList();
    }

    /** Whether the path ends as {@code credentials.token} does. */
    static boolean lacksScheme(String path) {
        return !Names.spellings(
                        path.substring(path.lastIndexOf("credentials.") + "credentials.".length()),
                        PropertyTree.keys(CredentialsProperties.class).keySet())
                .isEmpty();
    }

    /** @param schemes gives those of the document */
    static void checkSchemes(ClientLevels levels, Supplier<List<String>> schemes) {
        for (PropertyTree level : List.of(levels.defaults(), levels.own())) {
            for (PropertyTree leaf : level.leaves().values()) {
                if (leaf.type.toClass() == CredentialsProperties.class) {
                    throw withoutScheme(leaf, schemes.get()).in(levels.client(), null);
                }
            }
        }
    }

    /**
     * An empty address is most often a variable that was not set, and what a wider level or the document has in its
     * place may be production.
     */
    static void checkAddresses(ClientLevels levels) {
        Map<List<String>, ClientLevels.Value> values = levels.values();
        values.forEach((keys, value) -> {
            String key = Keys.setting(keys).get(0);
            boolean besideBaseUrl = keys.size() == 1
                    && Optional.ofNullable(values.get(List.of("base-url")))
                            .filter(url -> url.level() == value.level())
                            .isPresent()
                    && requireNonNull(value.tree().property()).isEmpty();
            if (key.equals("base-url") || (key.matches("origin|server") && !besideBaseUrl)) {
                checkAddress(key, value.tree());
            }
        });
    }

    /** Boot reads a bare number as milliseconds. Below a thousand, seconds were more likely meant. */
    static List<String> bareDurations(ClientLevels levels) {
        List<String> warnings = new ArrayList<>();
        for (ClientLevels.Value value : levels.values().values()) {
            PropertyTree leaf = value.tree();
            if (leaf.type.toClass() == Duration.class && leaf.raw().toString().matches("[1-9]\\d{0,2}")) {
                warnings.add(requireNonNull(leaf.property()) + " is " + leaf.raw() + ", which means " + leaf.raw()
                        + " milliseconds. Write " + leaf.raw() + "s for seconds, or " + leaf.raw() + "ms.");
            }
        }
        return warnings;
    }

    private static ConfigurationException withoutScheme(PropertyTree leaf, List<String> known) {
        int key = leaf.path.lastIndexOf('.');
        return leaf.invalid(
                "credentials go under the name of one of the document's security schemes.",
                "Write " + leaf.path.substring(0, key + 1) + (known.size() == 1 ? known.get(0) : "SCHEME")
                        + leaf.path.substring(key) + ". "
                        + (known.isEmpty()
                                ? "The schemes stand under components.securitySchemes. If there are none, use 'headers' or 'query'."
                                : Names.suggest("", known)));
    }

    private static void checkAddress(String key, PropertyTree leaf) {
        String text;
        try {
            text = leaf.raw().toString().strip();
        } catch (ConfigurationException unresolved) {
            // The reader of the level reports it.
            return;
        }
        if (text.isEmpty()) {
            throw leaf.invalid(
                    "'" + key + "' is set, but empty.",
                    "Give it a value. To use the document's first server, remove the key.");
        }
        if (text.regionMatches(true, 0, "lb://", 0, 5)) {
            throw leaf.invalid(
                    "an lb:// address is not understood.",
                    "Write http://" + text.substring(5).replaceAll("^[^/]*@|[?#].*", "")
                            + ", declare a @LoadBalanced WebClient.Builder bean, and give its name in 'web-client'.");
        }
    }
}
