package dev.openapiclient.request;

import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.schema.Secrets;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Gathers the values of secrets, so that they can be masked wherever they turn up. */
@Internal
public final class KnownSecrets {
    /** A shorter cookie is a preference rather than a session. */
    private static final int SESSION = 8;

    final List<String> known = new ArrayList<>();
    private final Secrets names;

    KnownSecrets(Secrets names) {
        this.names = names;
    }

    /** The secrets in the settings, for an output that belongs to no request. */
    public static SecretValues in(Settings settings, @Nullable Catalog catalog) {
        KnownSecrets all =
                new KnownSecrets(Secrets.of(places(settings, catalog).toList(), settings.get(Setting.SECRET_NAMES)));
        all.addSettings(settings);
        return new SecretValues(all.known);
    }

    /** The names of the headers, cookies and query values that the document or the settings keep for credentials. */
    public static Stream<String> places(Settings settings, @Nullable Catalog catalog) {
        return Stream.concat(
                catalog == null
                        ? Stream.empty()
                        : catalog.securitySchemes().values().stream().map(SecurityScheme::parameter),
                settings.levels().stream()
                        .flatMap(level -> level.get(Credentials.SETTING).values().stream())
                        .map(each -> each.placement.name())
                        .filter(Objects::nonNull));
    }

    void addSettings(Settings settings) {
        settings.get(Credentials.SETTING).values().forEach(each -> addSource(each.source()));
        Stream.of(Setting.HEADERS, Setting.QUERY, Setting.SERVER_VARIABLES)
                .forEach(setting -> settings.get(setting).forEach(this::addNamed));
        known.add(settings.get(Setting.PROXY_PASSWORD));
    }

    private void addSource(Credentials.Source source) {
        if (source instanceof Credentials.Fixed fixed) {
            // An API that takes its key as the user name leaves the password empty, or a letter.
            add(fixed.username() != null && fixed.secret().length() <= 1 ? fixed.username() : fixed.secret());
        } else if (source instanceof Credentials.OAuth2Client client) {
            known.add(client.secret());
            addOptions(client.options());
        } else if (source instanceof Credentials.Registration named) {
            addOptions(named.options());
        }
    }

    private void addOptions(TokenOptions options) {
        Stream.concat(options.params().stream(), options.headers().stream())
                .forEach(each -> addNamed(each.getKey(), each.getValue()));
    }

    void addNamed(String name, Object value) {
        if (value instanceof Collection<?> several) {
            several.forEach(each -> addNamed(name, each));
        } else if (name.equalsIgnoreCase(HttpHeaders.COOKIE)) {
            Arrays.stream(value.toString().split(";", -1))
                    .map(pair -> pair.substring(pair.indexOf('=') + 1).strip())
                    .filter(cookie -> cookie.length() >= SESSION)
                    .forEach(known::add);
        } else if (!(value instanceof Optional<?>) && names.covers(name)) {
            add(value.toString());
        }
    }

    /** A secret such as {@code Bearer x} turns up without its word too. */
    void add(String secret) {
        int space = secret.indexOf(' ');
        boolean prefixed = space > 0 && space == secret.lastIndexOf(' ') && secret.length() - space > space;
        known.add(prefixed || secret.startsWith("Bearer ") ? secret.substring(space + 1) : secret);
    }
}
