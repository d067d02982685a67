package dev.openapiclient.autoconfigure;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A client with what it was made of, so that its properties can be shown and replaced.
 *
 * @param beans the settings below the properties, such as interceptor beans
 * @param customized the settings above the properties. Customizers run once, so what they made keeps its state
 * @param levels its properties
 * @param given their settings, one for each level
 * @param values the properties in use, as they were when they were read
 */
record Configured(
        OpenApiClient client,
        Settings beans,
        Settings customized,
        ClientLevels levels,
        List<Settings> given,
        Map<List<String>, SetValue> values) {
    Configured(OpenApiClient client, Settings beans, Settings customized, ClientLevels levels, List<Settings> given) {
        this(client, beans, customized, levels, given, SetValue.of(levels));
    }

    /** With other properties, but for those about the document. */
    Configured with(ClientLevels newLevels, List<Settings> newGiven) {
        Settings document =
                given.stream().reduce(Settings.NONE, Settings::merge).only(Setting::isAboutDocument);
        Map<List<String>, SetValue> newValues = new LinkedHashMap<>(values);
        newValues.keySet().removeIf(keys -> !Keys.needsRestart(keys));
        SetValue.of(newLevels).forEach((keys, value) -> {
            if (!Keys.needsRestart(keys)) {
                newValues.put(keys, value);
            }
        });
        return new Configured(
                client,
                beans,
                customized,
                newLevels,
                Stream.concat(
                                Stream.of(document),
                                newGiven.stream().map(level -> level.only(setting -> !setting.isAboutDocument())))
                        .toList(),
                newValues);
    }

    Settings settings() {
        return given.stream().reduce(beans, Settings::merge).merge(customized);
    }

    /** The keys whose new value cannot be taken up. */
    Stream<String> waitingForRestart() {
        Map<List<String>, SetValue> now = SetValue.of(levels);
        return Stream.concat(values.keySet().stream(), now.keySet().stream())
                .distinct()
                .filter(keys -> !value(values, keys).equals(value(now, keys)))
                .map(keys -> String.join(".", keys));
    }

    private static Object value(Map<List<String>, SetValue> values, List<String> keys) {
        SetValue entry = values.get(keys);
        return entry == null ? "" : entry.value();
    }
}
