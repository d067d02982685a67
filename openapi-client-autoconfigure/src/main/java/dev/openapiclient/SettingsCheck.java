package dev.openapiclient;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.document.DocumentFlaw;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.BaseUrls;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Parameter;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.operation.Server;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Grant;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/** Holds settings to the document, so that a typo fails when the client is built and not when it is used. */
final class SettingsCheck {
    /** Names from settings that several clients share, such as {@code credentials.apiKey}, which a document may lack. */
    static final Setting<List<String>> OPTIONAL = Setting.list("optional-names");

    private static final boolean SPRING_SECURITY = ClassUtils.isPresent(
            "org.springframework.security.oauth2.client.registration.ClientRegistration",
            SettingsCheck.class.getClassLoader());

    private SettingsCheck() {}

    /** Refuses, at a level below the client, what only a whole client can have. */
    static Settings narrow(Settings settings, String level) {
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
            if (namesServer(own)) {
                catalog.plan(id).baseUrls().resolve(client.merge(own));
            }
        }));
        return operations;
    }

    /** Checks the names of operations, schemes and parameters, and gives the settings of each operation by its id. */
    static Map<String, Settings> names(Catalog catalog, Settings client) {
        List<String> optional = client.get(OPTIONAL);
        credentials(catalog, client, optional);
        client.get(Callbacks.SETTING).forEach(callback -> callback.operations().stream()
                .filter(name -> !optional.contains("callbacks." + name))
                .forEach(name -> operation(catalog, name, "callbacks")));
        Map<String, Settings> operations = new HashMap<>();
        for (Map.Entry<String, Settings> entry : client.get(OperationSettings.SETTING)) {
            String setting = "operations." + entry.getKey();
            if (!optional.contains(setting) || !catalog.spelled(entry.getKey()).isEmpty()) {
                String id = operation(catalog, entry.getKey(), setting).id();
                operations.merge(id, entry.getValue(), Settings::merge);
                within(entry.getKey(), () -> {
                    credentials(catalog, entry.getValue(), optional);
                    entry.getValue()
                            .get(Setting.PARAMS)
                            .keySet()
                            .forEach(name -> parameter(name, () -> Stream.of(catalog.plan(id))));
                });
            }
        }
        return operations;
    }

    static void credentials(Catalog catalog, Settings settings, List<String> optional) {
        Map<String, SecurityScheme> schemes = catalog.securitySchemes();
        settings.get(Credentials.SETTING).forEach((name, credentials) -> {
            String setting = "credentials." + name;
            List<String> found = Names.spellings(name, schemes.keySet());
            if (found.size() == 1) {
                fit(requireNonNull(schemes.get(found.get(0))), credentials, setting);
            } else if (!optional.contains(setting)) {
                throw new ConfigurationException(
                        setting,
                        "the document has no " + (found.isEmpty() ? "" : "single ") + "security scheme '" + name + "'.",
                        schemes.isEmpty()
                                ? "It declares none; send the credential with 'headers' or 'query'."
                                : Names.suggest(name, schemes.keySet()));
            }
        });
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

    private static void fit(SecurityScheme scheme, Credentials credentials, String setting) {
        Credentials.Source source = credentials.source();
        try {
            if (new Grant(scheme, List.of(), source).fixedSecret() != null || source instanceof Credentials.Supplied) {
                return;
            }
        } catch (InvalidRequestException unfit) {
            throw new ConfigurationException(
                    setting,
                    unfit.violations().get(0).message() + ".",
                    "Give what the " + scheme.type() + " scheme takes.");
        }
        if (!SPRING_SECURITY) {
            throw new ConfigurationException(
                    setting,
                    "OAuth2 needs Spring Security, which is not on the classpath.",
                    "Add the dependency org.springframework.security:spring-security-oauth2-client.");
        }
        if (source instanceof Credentials.OAuth2Client client
                && client.tokenUrl() == null
                && scheme.tokenUrl() == null) {
            throw new ConfigurationException(
                    setting + ".token-url", "the document gives this scheme no token URL.", "Set it.");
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
