package dev.openapiclient.autoconfigure;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Which levels of the properties count for one client in one environment, widest first. */
record ClientLevels(
        PropertyTree root, String client, @Nullable String environment) {
    /** The levels for the environment that the application runs in. */
    static ClientLevels active(PropertyTree root, String client, Environment application) {
        ClientLevels plain = new ClientLevels(root, client, null);
        String explicit = root.child("environment").text();
        List<String> wanted = StringUtils.hasText(explicit)
                ? List.of(explicit)
                : List.of(
                        application.getActiveProfiles().length > 0
                                ? application.getActiveProfiles()
                                : application.getDefaultProfiles());
        return new ClientLevels(
                root,
                client,
                wanted.stream()
                        .flatMap(name -> Names.spellings(name, plain.environments()).stream())
                        .reduce((earlier, later) -> later)
                        .orElse(null));
    }

    /** @throws ConfigurationException if the explicit environment is one that no client declares */
    static void checkEnvironment(PropertyTree root) {
        String explicit = root.child("environment").text();
        List<String> declared = root.child("clients").children().keySet().stream()
                .flatMap(client -> new ClientLevels(root, client, null).environments().stream())
                .distinct()
                .toList();
        if (StringUtils.hasText(explicit) && Names.spellings(explicit, declared).isEmpty()) {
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
        List<PropertyTree> levels = new ArrayList<>(List.of(defaults(), own()));
        if (environment != null) {
            levels.addAll(List.of(
                    defaults().child("environments").child(environment),
                    own().child("environments").child(environment)));
        }
        return levels;
    }

    /** The narrowest level's tree for a setting, such as {@code retry.statuses}; null if no level has it. */
    @Nullable
    PropertyTree find(String setting) {
        return all().stream()
                .map(level -> descend(level, setting))
                .filter(Objects::nonNull)
                .reduce((wider, narrower) -> narrower)
                .orElse(null);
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
