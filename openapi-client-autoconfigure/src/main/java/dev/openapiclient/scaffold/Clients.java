package dev.openapiclient.scaffold;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Names;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.springframework.core.io.support.SpringFactoriesLoader;

/** Builds the client that a command line means. It reads its document, and calls no operation. */
final class Clients {
    /** They belong to the configured document, and must not go to, or stand in for, another one. */
    private static final Set<Setting<?>> OF_ONE_LOCATION = Set.of(
            Setting.DOCUMENT_HEADERS,
            Setting.DOCUMENT_TOKEN,
            Setting.DOCUMENT_USERNAME,
            Setting.DOCUMENT_PASSWORD,
            Setting.DOCUMENT_FALLBACK);

    private Clients() {}

    static OpenApiClient of(Options options) {
        String spec = options.find("--spec");
        String name = spec == null
                ? options.get("--client", "the name of a client in the application's configuration, or give --spec")
                : Objects.requireNonNullElse(options.find("--client"), "api");
        // A check is about what the application would do with the document, so its overlays and defaults count.
        List<Settings> levels = spec == null || options.has("--check") ? configured(name, spec == null) : List.of();

        OpenApiClient.Builder builder = OpenApiClient.builder().name(name);
        levels.forEach(level ->
                builder.blueprint().addLevel(level.only(each -> spec == null || !OF_ONE_LOCATION.contains(each))));
        if (spec != null) {
            builder.spec(location(spec));
        }
        if (options.has("--overlay")) {
            List<String> overlays = new ArrayList<>(
                    levels.stream().reduce(Settings.NONE, Settings::merge).get(Setting.OVERLAYS));
            options.all("--overlay").forEach(each -> overlays.add(location(each)));
            builder.set(Setting.OVERLAYS, overlays);
        }
        return builder.baseUrl("http://unused.invalid")
                .set(Setting.DOCUMENT_LAZY, false)
                .build();
    }

    private static List<Settings> configured(String name, boolean needed) {
        List<ApplicationSettings> sources =
                SpringFactoriesLoader.forDefaultResourceLocation().load(ApplicationSettings.class);
        List<String> known =
                sources.stream().flatMap(each -> each.clients().stream()).toList();
        if (known.contains(name)) {
            return sources.get(0).of(name);
        }
        if (needed) {
            throw new OpenApiClientException("The configuration on the class path has no client '" + name + "'. "
                    + Names.suggest(name, known) + " Build the application first, or give --spec.");
        }
        return List.of();
    }

    /** On a command line a bare path means a file. */
    private static String location(String given) {
        File file = new File(given);
        return file.isFile() ? file.toPath().toUri().toString() : given;
    }
}
