package dev.openapiclient.scaffold;

import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.util.List;

/** Reads the application's configuration without starting it. The part that knows Spring Boot names one in {@code spring.factories}. */
@Internal
public interface ApplicationSettings {
    List<String> clients();

    /** The levels of one client's settings, the widest first, without those that need a bean. */
    List<Settings> of(String client);
}
