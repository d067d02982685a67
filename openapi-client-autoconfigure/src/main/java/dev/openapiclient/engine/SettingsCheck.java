package dev.openapiclient.engine;

import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.BaseUrls;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.Server;
import dev.openapiclient.polling.LongRunning;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds settings to the document, so that a typo fails when the client is built and not when it is used. */
@Internal
public final class SettingsCheck {
    /** Each operation's name as the user wrote it, with one level of its settings. */
    public static final Setting<List<Map.Entry<String, Settings>>> OPERATIONS = Setting.list("operations");
    /** Names from settings that several clients share, such as {@code credentials.apiKey}, which a document may lack. */
    public static final Setting<List<String>> OPTIONAL = Setting.list("optional-names");

    private SettingsCheck() {}

    /** Refuses, at a level below the client, what only a whole client can have. */
    public static Settings narrow(Settings settings, String level) {
        for (Setting<?> setting : settings.keys()) {
            if (setting.isAboutDocument()) {
                throw new ConfigurationException(
                        setting.name(),
                        "it belongs to a whole client, and not to " + level + ".",
                        "Set it on the client.");
            }
        }
        return settings;
    }

    /** Checks a client's settings, and gives those of each operation by its id. */
    static Map<String, Settings> all(Catalog catalog, Settings client) {
        Map<String, Settings> operations = names(catalog, client);
        server(catalog, client, operations);
        operations.forEach((id, own) -> within(id, () -> {
            LongRunning.check(catalog, client.merge(own));
            if (namesServer(own)) {
                catalog.plan(id).baseUrls().resolve(client.merge(own));
            }
        }));
        return operations;
    }

    /** Checks the names of operations, schemes and parameters, and gives the settings of each operation by its id. */
    public static Map<String, Settings> names(Catalog catalog, Settings client) {
        List<String> optional = client.get(OPTIONAL);
        CredentialsCheck.check(catalog, client, optional);
        client.get(Callbacks.SETTING).forEach(callback -> callback.operations().stream()
                .filter(name -> !optional.contains("callbacks." + name))
                .forEach(name -> operation(catalog, name, "callbacks")));
        Map<String, Settings> operations = new HashMap<>();
        for (Map.Entry<String, Settings> entry : client.get(OPERATIONS)) {
            String setting = "operations." + entry.getKey();
            if (!optional.contains(setting) || !catalog.spelled(entry.getKey()).isEmpty()) {
                String id = operation(catalog, entry.getKey(), setting).id();
                operations.merge(id, entry.getValue(), Settings::merge);
                within(entry.getKey(), () -> {
                    CredentialsCheck.check(catalog, entry.getValue(), optional);
                    entry.getValue()
                            .get(Setting.PARAMS)
                            .keySet()
                            .forEach(name -> parameter(name, () -> Stream.of(catalog.plan(id))));
                });
            }
        }
        return operations;
    }

    /** Fails unless one of the operations has the parameter. */
    static void parameter(String name, Supplier<Stream<Plan>> plans) {
        if (plans.get()
                .noneMatch(plan -> !plan.parameters(name).isEmpty()
                        || plan.parameters().stream()
                                .anyMatch(each ->
                                        each.name().toLowerCase(Locale.ROOT).equals(name)))) {
            throw new ConfigurationException(
                    "params." + name,
                    "there is no parameter '" + name + "'.",
                    Names.suggest(
                            name,
                            plans.get()
                                    .flatMap(plan -> plan.parameters().stream())
                                    .map(Parameter::name)
                                    .collect(Collectors.toSet())));
        }
    }

    static boolean namesServer(Settings settings) {
        return Stream.of(Setting.BASE_URL, Setting.ORIGIN, Setting.BASE_PATH, Setting.SERVER, Setting.SERVER_VARIABLES)
                .anyMatch(each -> settings.find(each) != null);
    }

    static void server(Catalog catalog, Settings client, Map<String, Settings> operations) {
        BaseUrls root = new BaseUrls(catalog.document());
        Set<String> variables = client.get(Setting.SERVER_VARIABLES).keySet().stream()
                .filter(name -> !client.get(OPTIONAL).contains("server-variables." + name))
                .collect(Collectors.toSet());
        try {
            BaseUrls.checkVariables(variables, root.servers().stream());
        } catch (ConfigurationException notInTheRoot) {
            BaseUrls.checkVariables(
                    variables,
                    Stream.concat(
                            root.servers().stream(),
                            catalog.document().root().path("paths").findValues("servers").stream()
                                    .flatMap(servers -> Server.listed(servers).stream())));
        }
        try {
            root.resolve(client);
        } catch (ConfigurationException noServer) {
            // A document may give its servers by path or by operation alone.
            if (catalog.operations().isEmpty()
                    || !catalog.operations().stream()
                            .allMatch(each -> hasServer(
                                    catalog,
                                    each.id(),
                                    client.merge(operations.getOrDefault(each.id(), Settings.NONE))))) {
                throw noServer;
            }
        }
    }

    private static boolean hasServer(Catalog catalog, String id, Settings settings) {
        try {
            return !catalog.plan(id).baseUrls().resolve(settings).isEmpty();
        } catch (ConfigurationException | DocumentFlaw none) {
            return false;
        }
    }

    private static OperationInfo operation(Catalog catalog, String name, String setting) {
        // YAML keys lose characters and case on their way here, while a name in code is held to the letter.
        List<OperationInfo> found = setting.equals("callbacks") ? List.of() : catalog.spelled(name);
        try {
            return found.size() == 1 ? found.get(0) : catalog.find(name);
        } catch (UnknownOperationException unknown) {
            throw new ConfigurationException(
                    setting,
                    unknown.getMessage(),
                    "Use an id of the document. In YAML, write one with a dot, slash or space in brackets: \"[GET /books/{id}]\".");
        }
    }

    private static void within(String operation, Runnable check) {
        try {
            check.run();
        } catch (ConfigurationException failure) {
            throw new ConfigurationException(
                    "operations." + operation + "." + failure.setting(), failure.problem(), failure.remedy());
        }
    }
}
