package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClientCustomizer;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.autoconfigure.ClientLevels.Level;
import dev.openapiclient.engine.Blueprint;
import dev.openapiclient.engine.SettingsCheck;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.exchange.Interceptor;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.response.Callback;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import dev.openapiclient.typed.OpenApiInterface;
import dev.openapiclient.typed.TypedClients;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.web.reactive.function.client.WebClient;
import tools.jackson.databind.json.JsonMapper;

/** Builds the clients that the properties describe. Bean definitions carry a name only, and call it. */
@Internal
public final class ClientFactory implements DisposableBean {
    private static final Log LOG = LogFactory.getLog(ClientFactory.class);

    private final ApplicationContext context;
    private final ConfigurableEnvironment environment;
    private final LevelReader reader;
    private final boolean makesUpSecrets;
    private final PropertyTree properties;
    private final Map<String, Configured> built = new ConcurrentHashMap<>();
    private final Map<String, Loading> started = new ConcurrentHashMap<>();
    private final AtomicBoolean othersStarted = new AtomicBoolean();

    ClientFactory(ApplicationContext context, ConfigurableEnvironment environment) {
        this.context = context;
        this.environment = environment;
        this.reader = new LevelReader(context);
        this.makesUpSecrets = context.getBeanNamesForType(MadeUpSecrets.class, false, false).length > 0;
        this.properties = read();
        Mistakes.outsideClients(environment).forEach(LOG::warn);
    }

    public OpenApiClient client(String name) {
        Loading early = started.remove(name);
        boolean failedEarly = early != null && early.hasFailed();
        Loading loading = early != null ? early : start(name);
        ClientLevels levels = loading.configured.levels();
        OpenApiClient client = loading.configured.client();
        try {
            startOthers();
            loading.finish(failedEarly);
            Optional.ofNullable(client.core().document().ifLoaded())
                    .ifPresent(catalog -> checkOtherEnvironments(levels, catalog));
        } catch (RuntimeException failure) {
            client.close();
            throw failure instanceof ConfigurationException setting ? levels.explain(setting) : failure;
        }
        warn(levels);
        built.put(name, loading.configured);
        return client;
    }

    /** Closes the clients that were started and never asked for, as when start-up fails. */
    @Override
    public void destroy() {
        started.values().forEach(each -> each.configured.client().close());
    }

    /** The implementation of an interface with {@link OpenApiInterface}. */
    public <T> T typed(Class<T> type) {
        OpenApiClients clients = context.getBean(OpenApiClients.class);
        String name = requireNonNull(type.getAnnotation(OpenApiInterface.class)).value();
        if (!clients.names().contains(name)) {
            throw new ConfigurationException(
                    "openapi.clients." + name,
                    type.getName() + " is for the client '" + name + "', and there is none.",
                    remedyForUnknown(name, clients.names()));
        }
        return TypedClients.create(clients.get(name), type, environment::resolvePlaceholders);
    }

    String remedyForUnknown(String name, List<String> known) {
        return Stream.concat(Stream.of(Names.suggest(name, known)), Mistakes.outsideClients(environment).stream())
                .collect(Collectors.joining(" "));
    }

    /** Whether the bean is the client that was built under that name, or a spy of it. */
    boolean hasBuilt(String name, OpenApiClient bean) {
        return built.containsKey(name) && !OpenApiClient.isMock(bean);
    }

    Configured configured(String name) {
        return requireNonNull(built.get(name), name);
    }

    /** A client that only has to prepare requests, in an environment whose secrets may be absent. */
    OpenApiClient forPreviews(String name, String other) {
        return build(ClientLevels.in(configured(name).levels().root(), name, other), reader.forPreviews(), false)
                .client();
    }

    /** Gives each client the properties as they are now. One whose new values are bad keeps all its old ones. */
    synchronized void refresh() {
        PropertyTree now;
        try {
            now = read();
        } catch (ConfigurationException bad) {
            LOG.warn("Every OpenAPI client keeps the settings that it has: " + bad.getMessage());
            return;
        }
        now.child("clients").children().keySet().stream()
                .filter(name -> !properties.child("clients").has(name))
                .forEach(name -> LOG.warn("The new client '" + name + "' becomes a bean only at the next start."));
        for (String name : built.keySet()) {
            ClientLevels levels = ClientLevels.active(now, name, environment);
            try {
                refresh(configured(name), levels);
            } catch (RuntimeException bad) {
                LOG.warn("Client '" + name + "' keeps the settings that it has. "
                        + (bad instanceof ConfigurationException setting ? levels.explain(setting) : bad).getMessage());
            }
        }
    }

    private Loading start(String name) {
        ClientLevels levels = ClientLevels.active(properties, name, environment);
        Mistakes.checkSchemes(levels, () -> schemes(levels));
        return new Loading(build(levels, reader, true));
    }

    /** With the first client, starts those that are still to come, so that their documents load side by side. */
    private void startOthers() {
        if (othersStarted.getAndSet(true)
                || !(context.getAutowireCapableBeanFactory() instanceof ConfigurableListableBeanFactory beans)) {
            return;
        }
        for (String bean : beans.getBeanNamesForType(OpenApiClient.class, false, false)) {
            if (!beans.containsSingleton(bean)
                    && !beans.isCurrentlyInCreation(bean)
                    && ClientsRegistrar.defines(beans.getBeanDefinition(bean))) {
                String name = ClientsRegistrar.clientName(bean);
                try {
                    started.put(name, start(name));
                } catch (RuntimeException tooEarly) {
                    // It may need the client that is being made. If it is at fault, it fails again when its turn comes.
                    LOG.debug("Client '" + name + "' is built later.", tooEarly);
                }
            }
        }
    }

    private void refresh(Configured old, ClientLevels levels) {
        if (!levels.root().child("clients").has(levels.client())) {
            throw new ConfigurationException(levels.own().path, "it is gone.", "Restart to remove the client.");
        }
        Mistakes.checkSchemes(levels, List::of);
        Configured changed = old.with(levels, settings(levels, reader));
        old.client().core().replaceSettings(changed.settings());
        built.put(levels.client(), changed);
        warn(levels);
        changed.waitingForRestart()
                .forEach(key -> LOG.warn("Client '" + levels.client() + "' takes up the new value of '" + key
                        + "' only at the next start."));
    }

    private PropertyTree read() {
        PropertyTree root = PropertyTree.read(environment, makesUpSecrets);
        ClientLevels.checkEnvironment(root);
        return root;
    }

    private static void warn(ClientLevels levels) {
        Stream.concat(Overrides.outranked(levels).stream(), Mistakes.bareDurations(levels).stream())
                .forEach(warning -> LOG.warn("Client '" + levels.client() + "': " + warning));
    }

    private Configured build(ClientLevels levels, LevelReader read, boolean deferDocument) {
        try {
            OpenApiClient.Builder builder = base(levels);
            Blueprint blueprint = builder.blueprint();
            if (deferDocument) {
                blueprint.deferDocument();
            }
            Settings beans = narrowest(blueprint);
            List<Settings> given = settings(levels, read);
            given.forEach(blueprint::addLevel);
            context.getBeanProvider(OpenApiClientCustomizer.class)
                    .orderedStream()
                    .forEach(customizer -> customizer.customize(levels.client(), builder));
            Settings customized = narrowest(blueprint);
            return new Configured(builder.build(), beans, customized, levels, given);
        } catch (ConfigurationException failure) {
            throw levels.explain(failure);
        }
    }

    /** What has been set since the last level was added. */
    private static Settings narrowest(Blueprint blueprint) {
        List<Settings> seen = new ArrayList<>();
        blueprint.changeSettings(own -> {
            seen.add(own);
            return own;
        });
        return seen.get(0);
    }

    private List<Settings> settings(ClientLevels levels, LevelReader read) {
        Mistakes.checkAddresses(levels);
        boolean alone = levels.root().child("clients").children().size() == 1;
        List<Settings> all = new ArrayList<>();
        levels.levels().forEach((level, tree) -> {
            Settings settings = read.read(tree);
            settings = makesUpSecrets ? MadeUpSecrets.withoutAbsentKeys(settings, context) : settings;
            settings = level == Level.DEFAULTS || level == Level.CLIENT
                    ? withCallbackBeans(settings, levels.client(), level.isShared())
                    : settings;
            all.add(level.isShared() && !alone ? asOptional(settings) : settings);
        });
        return all;
    }

    /** The security schemes of the client's document; none if that cannot be read. */
    private List<String> schemes(ClientLevels levels) {
        try {
            OpenApiClient.Builder builder = base(levels).baseUrl("http://unused.invalid");
            levels.all().forEach(level -> builder.blueprint()
                    .addLevel(reader.forPreviews().read(level).only(Setting::isAboutDocument)));
            try (OpenApiClient client = builder.build()) {
                return List.copyOf(client.core().catalog().securitySchemes().keySet());
            }
        } catch (OpenApiClientException unreadable) {
            return List.of();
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
    private static Settings asOptional(Settings shared) {
        List<String> names = SharedNames.in(shared);
        return names.isEmpty() ? shared : shared.with(SettingsCheck.OPTIONAL, names);
    }

    /** A typo in the settings for production should fail on a laptop too. */
    private static void checkOtherEnvironments(ClientLevels levels, Catalog catalog) {
        levels.own().child("environments").children().forEach((name, level) -> {
            try {
                boolean sameDocument = Stream.of(level, levels.levels().getOrDefault(Level.ENVIRONMENT, level))
                        .noneMatch(each -> each.has("spec") || each.has("overlays"));
                if (sameDocument) {
                    SettingsCheck.names(catalog, LevelReader.names(level));
                }
            } catch (ConfigurationException failure) {
                throw ClientLevels.in(levels.root(), levels.client(), name).explain(failure);
            }
        });
    }
}
