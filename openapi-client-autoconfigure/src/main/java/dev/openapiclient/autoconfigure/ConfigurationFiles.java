package dev.openapiclient.autoconfigure;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.scaffold.ApplicationSettings;
import dev.openapiclient.settings.Settings;
import java.util.List;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.StandardEnvironment;

/** The clients of an application that is not running, read from the files, profiles and variables that it would read. */
final class ConfigurationFiles implements ApplicationSettings {
    private final ConfigurableEnvironment environment = new StandardEnvironment();
    private final PropertyTree root;

    ConfigurationFiles() {
        ConfigDataEnvironmentPostProcessor.applyTo(environment);
        // A build has none of the secrets that only calls need.
        root = PropertyTree.read(environment, true);
    }

    @Override
    public List<String> clients() {
        return List.copyOf(root.child("clients").children().keySet());
    }

    @Override
    public List<Settings> of(String client) {
        ClientLevels levels = ClientLevels.active(root, client, environment);
        try {
            return levels.all().stream().map(LevelReader.withoutCalls()::read).toList();
        } catch (ConfigurationException failure) {
            throw levels.explain(failure);
        }
    }
}
