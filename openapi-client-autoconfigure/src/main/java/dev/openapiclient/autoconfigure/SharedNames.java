package dev.openapiclient.autoconfigure;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.engine.SettingsCheck;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.BaseUrls;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.Callback;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The names of schemes, operations and server variables in settings that several clients share. */
final class SharedNames {
    private SharedNames() {}

    /** Each with its kind, as in {@code credentials.apiKey}. */
    static List<String> in(Settings settings) {
        List<String> names = new ArrayList<>();
        for (String name : settings.get(Credentials.SETTING).keySet()) {
            names.add("credentials." + name);
        }
        for (String name : settings.get(Setting.SERVER_VARIABLES).keySet()) {
            names.add("server-variables." + name);
        }
        for (Map.Entry<String, Settings> operation : settings.get(SettingsCheck.OPERATIONS)) {
            names.add("operations." + operation.getKey());
        }
        for (Callback callback : settings.get(Callbacks.SETTING)) {
            callback.operations().forEach(name -> names.add("callbacks." + name));
        }
        return names;
    }

    /** Fails on a name that none of the clients' documents has. */
    static void check(List<OpenApiClient> clients) {
        if (clients.stream().anyMatch(client -> client.core().document().ifLoaded() == null)) {
            return;
        }
        for (String name : clients.stream()
                .flatMap(client -> client.core().settings().get(SettingsCheck.OPTIONAL).stream())
                .distinct()
                .toList()) {
            String[] parts = name.split("\\.", 2);
            List<String> known = clients.stream()
                    .map(client -> client.core().catalog())
                    .flatMap(catalog -> declared(catalog, parts[0]))
                    .toList();
            if (Names.spellings(parts[1], known).isEmpty()) {
                throw new ConfigurationException(
                        parts[0].equals("callbacks") ? "" : "openapi.defaults." + name,
                        (parts[0].equals("callbacks") ? "a Callback bean names it, but " : "")
                                + "no client's document has '" + parts[1] + "'.",
                        Names.suggest(parts[1], known));
            }
        }
    }

    private static Stream<String> declared(Catalog catalog, String kind) {
        return switch (kind) {
            case "credentials" -> catalog.securitySchemes().keySet().stream();
            case "server-variables" ->
                new BaseUrls(catalog.document())
                        .servers().stream().flatMap(server -> server.variables().keySet().stream());
            default ->
                catalog.operations().stream().flatMap(each -> Stream.of(each.id(), each.method() + " " + each.path()));
        };
    }
}
