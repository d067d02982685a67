package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Credentials that a request is sent with.
 *
 * @param scheme where they go
 * @param scopes what the operation asks for
 * @param source where the secret comes from
 */
@Internal
public record Grant(SecurityScheme scheme, List<String> scopes, Credentials.Source source) {
    /** The grants of the first security alternative that is wholly met; none if there is no such alternative. */
    static List<Grant> choose(Plan plan, Settings settings) {
        if (settings.get(Credentials.SETTING).isEmpty()) {
            return List.of();
        }
        for (Map<String, List<String>> alternative : plan.security()) {
            List<Grant> grants = new ArrayList<>(alternative.size());
            int met = 0;
            for (Map.Entry<String, List<String>> needed : alternative.entrySet()) {
                SecurityScheme scheme = plan.catalog().securitySchemes().get(needed.getKey());
                Credentials given = scheme == null ? null : find(scheme, plan, settings);
                if (scheme != null && scheme.in() == null) {
                    met += settings.find(Setting.SSL_BUNDLE) != null || alternative.size() > 1 ? 1 : 0;
                } else if (scheme != null
                        && (given != null || (alternative.size() > 1 && isSetDirectly(scheme, settings)))) {
                    met++;
                    if (given != null && !isSetDirectly(scheme, settings)) {
                        grants.add(new Grant(scheme, needed.getValue(), given.source()));
                    }
                }
            }
            if (met == alternative.size()) {
                return grants;
            }
        }
        return List.of();
    }

    /** The secret, if it is known without asking anyone. */
    public @Nullable String fixedSecret() {
        if (!(source instanceof Credentials.Fixed fixed)) {
            return null;
        }
        if (fixed.username() == null) {
            return fixed.secret();
        }
        if (fixed.username().contains(":") || !scheme.prefix().equals("Basic")) {
            throw new InvalidRequestException(
                    "credentials." + scheme.name(),
                    scheme.prefix().equals("Basic")
                            ? "the user name has a colon, which basic authentication cannot carry"
                            : "the scheme takes a token, not a user name and password");
        }
        return Base64.getEncoder().encodeToString((fixed.username() + ":" + fixed.secret()).getBytes(UTF_8));
    }

    private static @Nullable Credentials find(SecurityScheme scheme, Plan plan, Settings settings) {
        String key = keyOf(scheme.name(), plan.catalog().securitySchemes().keySet(), settings);
        return key == null ? null : settings.get(Credentials.SETTING).get(key);
    }

    /** Environment variables lose a name's case, so every spelling counts, and the narrowest level wins. */
    private static @Nullable String keyOf(String scheme, Set<String> schemes, Settings settings) {
        Set<String> keys = settings.get(Credentials.SETTING).keySet();
        if (schemes.containsAll(keys)) {
            return keys.contains(scheme) ? scheme : null;
        }
        return keys.stream()
                .filter(key -> Names.spellings(key, schemes).contains(scheme))
                .max(Comparator.comparingInt(key -> settings.levelOf(Credentials.SETTING, key)))
                .orElse(null);
    }

    /** Whether a plain header or query value takes the credential's place, from a narrower level than any credentials. */
    private static boolean isSetDirectly(SecurityScheme scheme, Settings settings) {
        Setting<Map<String, Object>> direct = scheme.in() == Location.HEADER ? Setting.HEADERS : Setting.QUERY;
        if (scheme.in() == Location.COOKIE || !settings.get(direct).containsKey(scheme.parameter())) {
            return false;
        }
        int credentials = settings.get(Credentials.SETTING).keySet().stream()
                .filter(key -> Names.uniform(key).equals(Names.uniform(scheme.name())))
                .mapToInt(key -> settings.levelOf(Credentials.SETTING, key))
                .max()
                .orElse(-1);
        return settings.levelOf(direct, scheme.parameter()) > credentials;
    }
}
