package dev.openapiclient.autoconfigure;

import dev.openapiclient.engine.SettingsCheck;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Signer;
import dev.openapiclient.response.Callback;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.response.ResponseListener;
import dev.openapiclient.response.StatusHandler;
import dev.openapiclient.response.Statuses;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.StaticListableBeanFactory;

/** Turns the properties of one level (defaults, a client, an environment or an operation) into settings. */
final class LevelReader {
    /** Keys that are no settings, and that others read. */
    private static final Set<String> ELSEWHERE = Set.of("environments", "previews", "web-client");

    /** Keys that matter only to a client that makes calls, and that may need a bean or a variable of the deployment. */
    private static final Pattern FOR_CALLS =
            Pattern.compile("on-status|after-response|base-url|origin|server.*|proxy|ssl.*");

    private final BeanFactory beans;
    private final boolean forPreviews;
    private final boolean makesCalls;

    LevelReader(BeanFactory beans) {
        this(beans, false, true);
    }

    private LevelReader(BeanFactory beans, boolean forPreviews, boolean makesCalls) {
        this.beans = beans;
        this.forPreviews = forPreviews;
        this.makesCalls = makesCalls;
    }

    /** A reader for a client that only looks at its document, outside any application. */
    static LevelReader withoutCalls() {
        return new LevelReader(new StaticListableBeanFactory(), true, false);
    }

    /** A reader for another environment than the application's, whose secrets and certificates are often not here. */
    LevelReader forPreviews() {
        return new LevelReader(beans, true, true);
    }

    Settings read(PropertyTree level) {
        Settings settings = Settings.NONE;
        // A base URL beats a server at the same level.
        List<String> keys = level.children().keySet().stream()
                .filter(key -> !ELSEWHERE.contains(key)
                        && (makesCalls || !FOR_CALLS.matcher(key).matches()))
                .sorted(Comparator.comparing("base-url"::equals))
                .toList();
        for (String key : keys) {
            PropertyTree tree = level.child(key);
            if (tree.type.toClass().isRecord()) {
                for (Map.Entry<String, PropertyTree> inner : tree.children().entrySet()) {
                    settings = plain(settings, key + "." + inner.getKey(), inner.getValue());
                }
            } else if (key.matches("credentials|on-status|after-response|operations")) {
                for (Map.Entry<String, PropertyTree> entry : tree.children().entrySet()) {
                    settings = entry(settings, key, entry.getKey(), entry.getValue());
                }
            } else {
                settings = plain(settings, key, tree);
            }
        }
        return forPreviews
                ? settings.only(setting ->
                        !Set.of(Setting.SSL_BUNDLE, Setting.DOCUMENT_REFRESH).contains(setting))
                : settings;
    }

    /** The names in a level, without any value that only its own environment can resolve. */
    static Settings names(PropertyTree level) {
        Settings settings = Settings.NONE;
        for (String scheme : level.child("credentials").children().keySet()) {
            settings = settings.with(
                    Credentials.SETTING,
                    scheme,
                    CredentialsReader.standIn(level.child("credentials").child(scheme)));
        }
        for (Map.Entry<String, PropertyTree> operation :
                level.child("operations").children().entrySet()) {
            settings = settings.with(
                    SettingsCheck.OPERATIONS, List.of(Map.entry(operation.getKey(), names(operation.getValue()))));
        }
        return settings;
    }

    /** The entries of a map. An empty one removes what a wider level has set. */
    static Map<String, Object> entries(PropertyTree map) {
        Map<String, Object> entries = new LinkedHashMap<>();
        map.children()
                .forEach((key, entry) -> entries.put(
                        key,
                        entry.raw().equals("") && map.path.matches(".*\\.(headers|query|params)")
                                ? Optional.empty()
                                : entry.raw()));
        return entries;
    }

    @SuppressWarnings("unchecked")
    private static Settings plain(Settings settings, String name, PropertyTree tree) {
        Object value = tree.type.toClass() == Map.class ? entries(tree) : tree.value();
        try {
            return value == null
                    ? settings
                    : settings.with((Setting<Object>) Setting.named(name).orElseThrow(), value);
        } catch (ConfigurationException outOfRange) {
            throw tree.invalid(outOfRange.problem(), outOfRange.remedy());
        }
    }

    private Settings entry(Settings settings, String map, String key, PropertyTree tree) {
        return switch (map) {
            case "credentials" -> settings.with(Credentials.SETTING, key, credentialsOrPlaceholder(tree));
            case "operations" -> settings.with(SettingsCheck.OPERATIONS, List.of(Map.entry(key, operation(tree))));
            case "on-status" ->
                settings.with(Callbacks.SETTING, List.of(Callback.onStatus(statuses(key, tree), handler(tree))));
            default ->
                settings.with(
                        Callbacks.SETTING,
                        List.of(Callback.afterResponse(statuses(key, tree), bean(tree, ResponseListener.class, ""))));
        };
    }

    private Settings operation(PropertyTree tree) {
        Stream.concat(ELSEWHERE.stream(), Stream.of("operations"))
                .filter(tree::has)
                .findFirst()
                .ifPresent(key -> {
                    throw tree.child(key)
                            .invalid(
                                    "an operation cannot have this key.",
                                    "Set it on the client. An environment can have 'operations' of its own.");
                });
        Settings settings = read(tree);
        try {
            return SettingsCheck.narrow(settings, "an operation");
        } catch (ConfigurationException tooWide) {
            throw new ConfigurationException(tree.path + "." + tooWide.setting(), tooWide.problem(), tooWide.remedy());
        }
    }

    private Credentials credentialsOrPlaceholder(PropertyTree tree) {
        try {
            return makesCalls
                    ? CredentialsReader.read(tree, name -> bean(name, Signer.class, ""))
                    : CredentialsReader.standIn(tree);
        } catch (ConfigurationException unusable) {
            if (forPreviews) {
                return CredentialsReader.standIn(tree);
            }
            throw unusable;
        }
    }

    private static Statuses statuses(String key, PropertyTree tree) {
        try {
            return Statuses.parse(key);
        } catch (OpenApiClientException invalid) {
            throw tree.invalid("the key selects no statuses.", invalid.getMessage());
        }
    }

    private StatusHandler handler(PropertyTree tree) {
        return switch (tree.raw().toString()) {
            case "empty" -> Outcome.empty();
            case "error" -> Outcome.error();
            case "body" -> Outcome.body();
            default -> bean(tree, StatusHandler.class, "empty, error, body, or ");
        };
    }

    <T> T bean(PropertyTree tree, Class<T> type, String otherChoices) {
        String name = tree.raw().toString();
        if (!beans.containsBean(name) || !beans.isTypeMatch(name, type)) {
            throw tree.invalid(
                    "there is no " + type.getSimpleName() + " bean named '" + name + "'.",
                    "Give " + otherChoices + "the name of such a bean.");
        }
        return beans.getBean(name, type);
    }
}
