package dev.openapiclient.operation;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.document.Document;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import dev.openapiclient.support.Percent;
import dev.openapiclient.support.Urls;
import java.net.URI;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Works out where the calls of one operation go, from the document's servers and the settings. */
@Internal
public final class BaseUrls {
    private static final Pattern VARIABLE = Pattern.compile("\\{([^{}]*)}");
    private static final Pattern ORIGIN_AND_REST = Pattern.compile("(?s)((?:[^/?#]*:)?//[^/?#]*)?(.*)");
    private static final Pattern ABSOLUTE =
            Pattern.compile("(?i)(https?://(?:[\\w.~-]+|\\[[0-9a-f:.]+])(?::\\d{1,5})?)(/[^?#]*)?");

    private final URI document;
    private final List<Server> root;
    private final List<Server> own;
    private final String prefix;
    private final boolean unordered;
    private volatile @Nullable Known last;

    private record Choice(
            @Nullable String baseUrl,
            @Nullable String origin,
            @Nullable String basePath,
            @Nullable String server,
            Map<String, Object> variables) {}

    private record Known(Choice choice, String url) {}

    /** For the document's own servers. */
    public BaseUrls(Document document) {
        this(document, List.of(), "");
    }

    /** @param own the servers of the operation or its path, which replace the document's */
    BaseUrls(Document document, List<Server> own, String prefix) {
        this.document = document.uri();
        this.root = Server.listed(document.root().path("servers"));
        this.own = own;
        this.prefix = prefix;
        this.unordered = document.root().has(Document.UNORDERED_SERVERS);
    }

    public List<Server> servers() {
        return root;
    }

    /**
     * The URL without a final slash.
     *
     * @throws ConfigurationException if no usable one comes out
     */
    public String resolve(Settings settings) {
        Choice choice = new Choice(
                settings.find(Setting.BASE_URL),
                settings.find(Setting.ORIGIN),
                settings.find(Setting.BASE_PATH),
                settings.find(Setting.SERVER),
                settings.get(Setting.SERVER_VARIABLES));
        Known known = last;
        if (known == null || !known.choice().equals(choice)) {
            last = known = new Known(choice, resolve(choice));
        }
        return known.url();
    }

    private String resolve(Choice choice) {
        String url = choice.baseUrl() != null ? choice.baseUrl().strip() : fromServer(choice);
        Matcher parts = ORIGIN_AND_REST.matcher(url);
        String origin = parts.matches() && parts.group(1) != null ? parts.group(1) : "";
        String path = choice.basePath() != null ? choice.basePath().strip() : url.substring(origin.length());
        if (choice.origin() != null) {
            origin = StringUtils.trimTrailingCharacter(choice.origin().strip(), '/');
            Matcher given = ABSOLUTE.matcher(origin);
            if (!given.matches() || given.group(2) != null) {
                throw unusable(
                        Setting.ORIGIN,
                        origin,
                        "Give a scheme, a host and maybe a port, as in https://api.example:8443.");
            }
        }
        String whole = origin + prefix + (path.isEmpty() || path.startsWith("/") ? "" : "/") + path;
        Matcher absolute = ABSOLUTE.matcher(whole);
        if (absolute.matches()) {
            return absolute.group(1)
                    + StringUtils.trimTrailingCharacter(
                            Percent.PATH.encode(requireNonNullElse(absolute.group(2), "")), '/');
        }
        if (choice.baseUrl() != null) {
            throw unusable(
                    Setting.BASE_URL,
                    url,
                    "Give an http or https URL with no user, query or fragment; use 'credentials' and 'query' for those.");
        }
        throw new ConfigurationException(
                Setting.BASE_URL.name(),
                root.isEmpty() && own.isEmpty()
                        ? "the document names no server."
                        : "the document's server '"
                                + Urls.shown(pick(choice.server()).url()) + "' is no usable absolute URL.",
                "Set 'base-url', or 'origin' to keep the document's path.");
    }

    private String fromServer(Choice choice) {
        Server server = pick(choice.server());
        String url = VARIABLE.matcher(server.url())
                .replaceAll(match -> Matcher.quoteReplacement(value(server, match.group(1), choice.variables())));
        if (Urls.isHttp(url)) {
            return url;
        }
        if (!Urls.isHttp(document.toString())) {
            return url.startsWith("//") ? "https:" + url : url.replaceFirst("^\\.(/|$)", "/");
        }
        try {
            return Urls.shown(Urls.resolve(document, url));
        } catch (IllegalArgumentException invalid) {
            return url;
        }
    }

    private Server pick(@Nullable String wanted) {
        List<Server> servers = own.isEmpty() ? root : own;
        if (wanted == null) {
            return servers.isEmpty()
                    ? new Server("/", "", "", Map.of())
                    : unordered ? Server.safest(servers) : servers.get(0);
        }
        Server found = find(servers, wanted);
        if (found == null && !own.isEmpty() && find(root, wanted) != null) {
            // The first of its own servers may be production, so only the choice of the first carries over.
            if (root.get(0).equals(find(root, wanted))) {
                return own.get(0);
            }
            throw new ConfigurationException(
                    Setting.SERVER.name(),
                    "the operation has servers of its own, and none of them is '" + wanted + "'.",
                    "Set 'server' or 'base-url' for this operation. " + describe(own));
        }
        if (found == null) {
            throw new ConfigurationException(
                    Setting.SERVER.name(), "the document has no server '" + wanted + "'.", describe(servers));
        }
        return found;
    }

    private static @Nullable Server find(List<Server> servers, String wanted) {
        return Stream.<Predicate<Server>>of(
                        each -> each.name().equals(wanted),
                        each -> each.name().equalsIgnoreCase(wanted),
                        each -> each.description().strip().equalsIgnoreCase(wanted),
                        each -> each.url().equals(wanted))
                .flatMap(test -> servers.stream().filter(test))
                .findFirst()
                .orElse(
                        wanted.matches("\\d{1,6}") && Integer.parseInt(wanted) < servers.size()
                                ? servers.get(Integer.parseInt(wanted))
                                : null);
    }

    private static String describe(List<Server> servers) {
        return servers.isEmpty()
                ? "It lists none; set 'base-url'."
                : IntStream.range(0, servers.size())
                        .mapToObj(i -> i + " ("
                                + Stream.of(
                                                servers.get(i).name(),
                                                servers.get(i).description(),
                                                Urls.shown(servers.get(i).url()))
                                        .filter(StringUtils::hasText)
                                        .collect(Collectors.joining(", "))
                                + ")")
                        .collect(Collectors.joining(", ", "Give the index, name or description of one of: ", "."));
    }

    private static String value(Server server, String name, Map<String, Object> configured) {
        Server.Variable variable = server.variables().getOrDefault(name, new Server.Variable(null, List.of()));
        String given = Names.spellings(name, configured.keySet()).stream()
                .findFirst()
                .map(key -> String.valueOf(configured.get(key)))
                .orElse(null);
        String setting = Setting.SERVER_VARIABLES + "." + name;
        if (given == null) {
            if (variable.defaultValue() == null) {
                throw new ConfigurationException(
                        setting, "the server's variable '" + name + "' has no default.", "Give it a value.");
            }
            return variable.defaultValue();
        }
        if (!variable.allowed().isEmpty() && !variable.allowed().contains(given)) {
            throw new ConfigurationException(
                    setting,
                    "'" + given + "' is not allowed.",
                    "Use one of: " + String.join(", ", variable.allowed()) + ".");
        }
        // A tenant's name in a host must not be able to end the host.
        boolean insideHost = server.url().matches("[^/]*//[^/]*" + Pattern.quote("{" + name + "}") + "[.-].*");
        if (insideHost && variable.allowed().isEmpty() && !given.matches("[\\w.-]*")) {
            throw new ConfigurationException(
                    setting,
                    "the value is part of a host name, and has other characters.",
                    "Use letters, digits, dots and hyphens.");
        }
        return given;
    }

    /** Fails if a configured variable belongs to none of these servers. */
    public static void checkVariables(Collection<String> configured, Stream<Server> servers) {
        Set<String> known = new LinkedHashSet<>();
        servers.forEach(server -> VARIABLE.matcher(server.url()).results().forEach(match -> known.add(match.group(1))));
        for (String name : configured) {
            if (Names.spellings(name, known).isEmpty()) {
                throw new ConfigurationException(
                        Setting.SERVER_VARIABLES + "." + name,
                        "no server has the variable '" + name + "'.",
                        Names.suggest(name, known));
            }
        }
    }

    private static ConfigurationException unusable(Setting<String> setting, String url, String remedy) {
        // In what is no URL, a password may end anywhere before the last @.
        String shown = Urls.shown(url.replaceFirst("(?s)^(\\w+://)?.*@", "$1"));
        return new ConfigurationException(setting.name(), "'" + shown + "' is not usable.", remedy);
    }
}
