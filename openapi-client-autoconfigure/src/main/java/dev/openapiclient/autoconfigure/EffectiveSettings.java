package dev.openapiclient.autoconfigure;

import dev.openapiclient.actuate.EffectiveSetting;
import dev.openapiclient.engine.ClientCore;
import dev.openapiclient.engine.SettingsCheck;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.KnownSecrets;
import dev.openapiclient.request.SecretValues;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;
import org.springframework.util.unit.DataSize;

/** Lists the values that a client runs with, each with the level and the source that it came from. */
final class EffectiveSettings {
    /** Any other key of credentials is masked. */
    private static final Set<String> PLAIN_IN_CREDENTIALS = Set.of(
            "token-url",
            "scopes",
            "registration",
            "relay",
            "prefix",
            "header",
            "query",
            "cookie",
            "client-authentication",
            "key-id",
            "issuer",
            "signer");

    private final Map<List<String>, SetValue> values = new LinkedHashMap<>();

    private EffectiveSettings() {}

    /** @param configured null for a client that the application built itself */
    static List<EffectiveSetting> of(ClientCore client, @Nullable Configured configured) {
        EffectiveSettings all = new EffectiveSettings();
        all.add(builtIn(), "built-in");
        if (configured == null) {
            all.add(client.settings(), "code");
        } else {
            all.add(client.settings().only(setting -> setting == Setting.HEADERS), "WebClient.Builder");
            // An empty value sets nothing, unless it is an entry of a map, where it removes a wider one.
            Map<List<String>, SetValue> properties = new LinkedHashMap<>(configured.values());
            properties
                    .entrySet()
                    .removeIf(each -> each.getValue().value().isEmpty()
                            && Setting.named(String.join(".", Keys.setting(each.getKey())))
                                    .filter(setting -> !(setting.fallback() instanceof List<?>))
                                    .isPresent());
            all.add(properties);
            all.add(configured.customized(), "customizer");
        }
        Predicate<String> secret = secretNames(client);
        SecretValues known =
                KnownSecrets.in(client.settings(), client.document().ifLoaded());
        return all.values.entrySet().stream()
                .map(each -> new EffectiveSetting(
                        String.join(".", each.getKey()),
                        known.mask(shown(each.getKey(), each.getValue().value(), secret)),
                        each.getValue().level(),
                        each.getValue().source()))
                .sorted(Comparator.comparing(EffectiveSetting::name))
                .toList();
    }

    private void add(Settings settings, String level) {
        for (Settings each : settings.levels()) {
            Map<List<String>, SetValue> narrower = new LinkedHashMap<>();
            flatten(List.of(), each).forEach((keys, value) -> narrower.put(keys, new SetValue(value, level, null)));
            add(narrower);
        }
    }

    private void add(Map<List<String>, SetValue> level) {
        level.keySet().forEach(narrower -> values.keySet().removeIf(wider -> Keys.displaces(narrower, wider)));
        values.putAll(level);
    }

    private static Map<List<String>, String> flatten(List<String> prefix, Settings settings) {
        Map<List<String>, String> flat = new LinkedHashMap<>();
        settings.get(SettingsCheck.OPERATIONS)
                .forEach(each -> flat.putAll(flatten(List.of("operations", each.getKey()), each.getValue())));
        Stream.concat(properties(), Stream.of(Credentials.SETTING)).forEach(setting -> {
            List<String> keys = plus(prefix, setting.name().split("\\."));
            Object value = settings.find(setting);
            if (value instanceof Map<?, ?> map) {
                map.forEach((key, entry) -> flat.put(plus(keys, key.toString()), text(entry)));
            } else if (value != null) {
                flat.put(keys, text(value));
            }
        });
        return flat;
    }

    @SuppressWarnings("unchecked")
    private static Settings builtIn() {
        Settings settings = Settings.NONE;
        for (Setting<?> setting : properties().toList()) {
            Object fallback = setting.fallback();
            if (fallback != null && !ObjectUtils.isEmpty(fallback)) {
                settings = settings.with((Setting<Object>) setting, fallback);
            }
        }
        return settings;
    }

    /** The settings that a property stands for as it is. */
    private static Stream<Setting<?>> properties() {
        return PropertyTree.keys(ClientProperties.class).entrySet().stream()
                .filter(key -> !key.getKey().matches("credentials|operations"))
                .flatMap(key -> key.getValue().toClass().isRecord()
                        ? PropertyTree.keys(key.getValue().toClass()).keySet().stream()
                                .map(inner -> key.getKey() + "." + inner)
                        : Stream.of(key.getKey()))
                .flatMap(name -> Setting.named(name).stream());
    }

    private static String text(Object value) {
        if (value instanceof Duration time) {
            return time.toMillis() % 1000 == 0 ? time.toSeconds() + "s" : time.toMillis() + "ms";
        }
        if (value instanceof DataSize size && size.toBytes() % (1 << 20) == 0) {
            return size.toMegabytes() + "MB";
        }
        return value instanceof Enum<?> constant
                ? constant.name().toLowerCase(Locale.ROOT)
                : value.equals(Optional.empty()) ? "" : value.toString();
    }

    /** Until a lazy document is loaded, any header or parameter may be one that it calls a credential or a password. */
    private static Predicate<String> secretNames(ClientCore client) {
        Catalog catalog = client.document().ifLoaded();
        if (catalog == null) {
            return name -> true;
        }
        List<Settings> levels = Stream.concat(
                        Stream.of(client.settings()),
                        client.settings().get(SettingsCheck.OPERATIONS).stream().map(Map.Entry::getValue))
                .toList();
        Secrets secrets = Secrets.of(
                levels.stream()
                        .flatMap(level -> KnownSecrets.places(level, catalog))
                        .toList(),
                levels.stream()
                        .flatMap(level -> level.get(Setting.SECRET_NAMES).stream())
                        .toList());
        return name -> secrets.covers(name)
                || catalog.usablePlans(catalog.operations().stream())
                        .flatMap(plan -> plan.parametersSpelled(name).stream())
                        .anyMatch(parameter -> parameter.schema().format().equals("password"));
    }

    private static String shown(List<String> keys, String value, Predicate<String> secretName) {
        List<String> setting = Keys.setting(keys);
        String last = keys.get(keys.size() - 1);
        boolean secret =
                switch (setting.get(0)) {
                    case "credentials" -> isSecretOfCredentials(setting, secretName);
                    case "document", "proxy" -> setting.size() > 2 || last.matches("token|username|password");
                    case "headers", "query", "params", "server-variables" -> secretName.test(last);
                    default -> false;
                };
        boolean documentText = last.equals("spec") && (value.contains("\n") || value.startsWith("{"));
        return documentText
                ? "(the text of a document)"
                : secret && !value.isEmpty() ? Secrets.MASK : Secrets.USUAL.maskUrl(value);
    }

    private static boolean isSecretOfCredentials(List<String> keys, Predicate<String> secretName) {
        if (keys.size() > 3 && keys.get(2).equals("token-params")) {
            return secretName.test(keys.get(3));
        }
        return keys.size() < 3 || !PLAIN_IN_CREDENTIALS.contains(keys.get(2));
    }

    private static List<String> plus(List<String> keys, String... more) {
        List<String> longer = new ArrayList<>(keys);
        longer.addAll(List.of(more));
        return longer;
    }
}
