package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClientCustomizer;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.engine.SettingsCheck;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.exchange.Interceptor;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.response.Callback;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import dev.openapiclient.typed.OpenApiInterface;
import dev.openapiclient.typed.TypedClients;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.web.reactive.function.client.WebClient;
import tools.jackson.databind.json.JsonMapper;

/** Builds the clients that the properties describe. Bean definitions carry a name only, and call it. */
@Internal
public final class ClientFactory {
    final PropertyTree properties;

    private final ApplicationContext context;
    private final LevelReader reader;
    private final Set<OpenApiClient> built = ConcurrentHashMap.newKeySet();

    ClientFactory(ApplicationContext context, ConfigurableEnvironment environment) {
        this.context = context;
        this.properties = PropertyTree.read(environment);
        this.reader = new LevelReader(context);
        ClientLevels.checkEnvironment(properties);
    }

    public OpenApiClient client(String name) {
        ClientLevels levels = levels(name);
        OpenApiClient client = build(levels, false);
        try {
            Optional.ofNullable(client.core().document().ifLoaded())
                    .ifPresent(catalog -> checkOtherEnvironments(levels, catalog));
            built.add(client);
            return client;
        } catch (RuntimeException failure) {
            client.close();
            throw failure;
        }
    }

    boolean hasBuilt(OpenApiClient client) {
        return built.contains(client);
    }

    /** The implementation of an interface with {@link OpenApiInterface}. */
    public <T> T typed(Class<T> type) {
        OpenApiClients clients = context.getBean(OpenApiClients.class);
        String name = requireNonNull(type.getAnnotation(OpenApiInterface.class)).value();
        if (!clients.names().contains(name)) {
            throw new ConfigurationException(
                    "openapi.clients." + name,
                    type.getName() + " is for the client '" + name + "', and there is none.",
                    Names.suggest(name, clients.names()));
        }
        return TypedClients.create(clients.get(name), type);
    }

    ClientLevels levels(String name) {
        return ClientLevels.active(properties, name, context.getEnvironment());
    }

    /** @param forPreviews whether it only has to prepare requests, in an environment whose secrets may be absent */
    OpenApiClient build(ClientLevels levels, boolean forPreviews) {
        try {
            OpenApiClient.Builder builder = base(levels);
            LevelReader read = forPreviews ? reader.forPreviews() : reader;
            for (PropertyTree level : levels.all()) {
                Settings settings = read.read(level);
                boolean shared = level.path.startsWith(levels.defaults().path);
                settings = level.path.equals(levels.defaults().path) || level.path.equals(levels.own().path)
                        ? withCallbackBeans(settings, levels.client(), shared)
                        : settings;
                builder.blueprint().addLevel(shared ? asOptional(settings) : settings);
            }
            context.getBeanProvider(OpenApiClientCustomizer.class)
                    .orderedStream()
                    .forEach(customizer -> customizer.customize(levels.client(), builder));
            return builder.build();
        } catch (ConfigurationException failure) {
            throw levels.explain(failure);
        }
    }

    private OpenApiClient.Builder base(ClientLevels levels) {
        OpenApiClient.Builder builder = OpenApiClient.builder()
                .name(levels.client())
                .messageSource(context)
                .onViolation(context::publishEvent);
        builder.blueprint().changeParts(parts -> parts.withResources(context));
        builder.blueprint().changeHooks(hooks -> hooks.inApplication(context, new BootConnectors(context)));
        PropertyTree named = levels.find("web-client");
        WebClient.Builder webClient = named != null
                ? reader.bean(named, WebClient.Builder.class, "")
                : context.getBeanProvider(WebClient.Builder.class).getIfUnique();
        if (webClient == null && context.getBeanNamesForType(WebClient.Builder.class).length > 1) {
            throw new ConfigurationException(
                    "web-client",
                    "there are several WebClient.Builder beans.",
                    "Name one of " + Arrays.toString(context.getBeanNamesForType(WebClient.Builder.class))
                            + ", or make one primary.");
        }
        Optional.ofNullable(webClient).ifPresent(builder::webClient);
        context.getBeanProvider(JsonMapper.class).ifUnique(builder::jsonMapper);
        context.getBeanProvider(Interceptor.class).orderedStream().forEach(builder::interceptor);
        return builder;
    }

    /** Beans for every client join the defaults, and those for named clients join the client's own level. */
    private Settings withCallbackBeans(Settings settings, String client, boolean forAll) {
        List<Callback> beans = context.getBeanProvider(Callback.class)
                .orderedStream()
                .filter(each ->
                        forAll ? each.clients().isEmpty() : each.clients().contains(client))
                .toList();
        return beans.isEmpty()
                ? settings
                : Settings.NONE.with(Callbacks.SETTING, beans).merge(settings).only(every -> true);
    }

    /** What is said of several clients need not fit each one's document. {@link Registry} checks that it fits one. */
    private Settings asOptional(Settings shared) {
        List<String> names = SharedNames.in(shared);
        return names.isEmpty() || properties.child("clients").children().size() == 1
                ? shared
                : shared.with(SettingsCheck.OPTIONAL, names);
    }

    /** A typo in the settings for production should fail on a laptop too. */
    private static void checkOtherEnvironments(ClientLevels levels, Catalog catalog) {
        levels.own().child("environments").children().forEach((name, level) -> {
            try {
                boolean sameDocument = Stream.of(
                                level, levels.all().get(levels.all().size() - 1))
                        .noneMatch(each -> each != levels.own() && (each.has("spec") || each.has("overlays")));
                if (sameDocument) {
                    SettingsCheck.names(catalog, LevelReader.names(level));
                }
            } catch (ConfigurationException failure) {
                throw new ClientLevels(levels.root(), levels.client(), name).explain(failure);
            }
        });
    }
}
