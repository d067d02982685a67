package dev.openapiclient.autoconfigure;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Names;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/**
 * Which levels of the properties count for one client in one environment.
 *
 * @param levels widest first
 */
record ClientLevels(
        PropertyTree root, String client, @Nullable String environment, Map<Level, PropertyTree> levels) {
    enum Level {
        DEFAULTS,
        CLIENT,
        DEFAULTS_IN_ENVIRONMENT,
        ENVIRONMENT,
        THIS_RUN;

        /** Whether it speaks of every client. */
        boolean isShared() {
            return this == DEFAULTS || this == DEFAULTS_IN_ENVIRONMENT;
        }
    }

    /** The levels as they are written. */
    static ClientLevels in(PropertyTree root, String client, @Nullable String environment) {
        PropertyTree defaults = root.child("defaults");
        PropertyTree own = root.child("clients").child(client);
        Map<Level, PropertyTree> levels = new EnumMap<>(Map.of(Level.DEFAULTS, defaults, Level.CLIENT, own));
        if (environment != null) {
            levels.put(
                    Level.DEFAULTS_IN_ENVIRONMENT,
                    defaults.child("environments").child(environment));
            levels.put(Level.ENVIRONMENT, own.child("environments").child(environment));
        }
        return new ClientLevels(root, client, environment, levels);
    }

    /** The levels for the environment that the application runs in. */
    static ClientLevels active(PropertyTree root, String client, Environment application) {
        ClientLevels plain = in(root, client, null);
        String explicit = root.child("environment").text();
        List<String> wanted = StringUtils.hasText(explicit)
                ? List.of(explicit)
                : List.of(
                        application.getActiveProfiles().length > 0
                                ? application.getActiveProfiles()
                                : application.getDefaultProfiles());
        String last = null;
        for (String name : wanted) {
            for (String declared : Names.spellings(name, plain.environments())) {
                last = declared;
            }
        }
        return Overrides.apply(in(root, client, last));
    }

    /** @throws ConfigurationException if the explicit environment is one that no client declares */
    static void checkEnvironment(PropertyTree root) {
        String explicit = root.child("environment").text();
        if (!StringUtils.hasText(explicit)) {
            return;
        }
        List<String> declared = root.child("clients").children().keySet().stream()
                .flatMap(client -> in(root, client, null).environments().stream())
                .distinct()
                .toList();
        if (Names.spellings(explicit, declared).isEmpty()) {
            throw root.child("environment")
                    .invalid(
                            "no client declares the environment '" + explicit + "'.",
                            "Declare it under a client's 'environments', or use another. "
                                    + Names.suggest(explicit, declared));
        }
    }

    PropertyTree defaults() {
        return root.child("defaults");
    }

    PropertyTree own() {
        return root.child("clients").child(client);
    }

    List<String> environments() {
        return Stream.of(defaults(), own())
                .flatMap(level -> level.child("environments").children().keySet().stream())
                .distinct()
                .toList();
    }

    List<PropertyTree> all() {
        return List.copyOf(levels.values());
    }

    /** The values that count, by their keys: of each the narrowest, and no address that a narrower level replaces. */
    Map<List<String>, Value> values() {
        Map<List<String>, Value> values = new LinkedHashMap<>();
        levels.forEach((level, tree) -> {
            Map<List<String>, PropertyTree> leaves = settingsOf(tree);
            leaves.keySet().forEach(narrower -> values.keySet().removeIf(wider -> Keys.displaces(narrower, wider)));
            leaves.forEach((keys, leaf) -> values.put(keys, new Value(level, leaf)));
        });
        return values;
    }

    record Value(Level level, PropertyTree tree) {}

    /** The values of a level itself, without its environments and previews. */
    static Map<List<String>, PropertyTree> settingsOf(PropertyTree level) {
        Map<List<String>, PropertyTree> leaves = level.leaves();
        leaves.keySet().removeIf(keys -> keys.get(0).matches("environments|previews"));
        return leaves;
    }

    /** The narrowest level's tree for a setting, such as {@code retry.statuses}; null if no level has it. */
    @Nullable
    PropertyTree find(String setting) {
        PropertyTree narrowest = null;
        for (PropertyTree level : all()) {
            PropertyTree found = descend(level, setting);
            narrowest = found != null ? found : narrowest;
        }
        return narrowest;
    }

    /** The failure, told in terms of the property to change. */
    OpenApiClientException explain(ConfigurationException failure) {
        if (failure.setting().isEmpty() || failure.setting().matches("(?i)openapi[._].*")) {
            return failure.in(client, null);
        }
        PropertyTree tree = find(failure.setting());
        ConfigurationException explained = tree != null
                ? tree.invalid(failure.problem(), failure.remedy())
                : new ConfigurationException(own().path + "." + failure.setting(), failure.problem(), failure.remedy());
        Arrays.stream(failure.getSuppressed()).forEach(explained::addSuppressed);
        return explained.in(client, null);
    }

    private static @Nullable PropertyTree descend(PropertyTree tree, String rest) {
        for (Map.Entry<String, PropertyTree> child : tree.children().entrySet()) {
            PropertyTree found = rest.equals(child.getKey())
                    ? child.getValue()
                    : rest.startsWith(child.getKey() + ".")
                            ? descend(
                                    child.getValue(),
                                    rest.substring(child.getKey().length() + 1))
                            : null;
            if (found != null) {
                return found;
            }
        }
        return null;
    }
}
