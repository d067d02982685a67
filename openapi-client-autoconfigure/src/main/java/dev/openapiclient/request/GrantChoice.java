package dev.openapiclient.request;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.operation.Location;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.operation.SecurityScheme;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Chooses which of the credentials in the settings an operation is sent with. */
final class GrantChoice {
    private static final int UNMET = -2;
    /** For a need that is met by something whose level says nothing. */
    private static final int WIDEST = -1;

    private final Plan plan;
    private final Settings settings;
    private final Map<String, Credentials> given;
    private final Map<String, SecurityScheme> schemes;
    private final List<Settings> levels;

    private record Operation(String id) {}

    private record Made(Settings settings, List<Grant> grants) {}

    /** Calls without settings of their own come with the same ones each time, so an operation keeps its last choice. */
    static List<Grant> of(Plan plan, Settings settings) {
        if (plan.isRaw()) {
            return new GrantChoice(plan, settings).grants();
        }
        AtomicReference<@Nullable Made> last = plan.catalog().derived(new Operation(plan.id()), AtomicReference::new);
        Made made = last.get();
        if (made == null || made.settings() != settings) {
            made = new Made(settings, List.copyOf(new GrantChoice(plan, settings).grants()));
            last.set(made);
        }
        return made.grants();
    }

    private GrantChoice(Plan plan, Settings settings) {
        this.plan = plan;
        this.settings = settings;
        this.given = settings.get(Credentials.SETTING);
        this.schemes = plan.catalog().securitySchemes();
        this.levels = settings.levels();
    }

    /** Those of the alternative that the narrowest level meets, the first among equals, and those that none asks for. */
    private List<Grant> grants() {
        List<Grant> chosen = new ArrayList<>(2);
        int narrowest = UNMET;
        for (Map<String, List<String>> alternative : plan.security()) {
            List<Grant> grants = new ArrayList<>(alternative.size());
            int level = meet(alternative, grants);
            if (level > narrowest) {
                narrowest = level;
                chosen = grants;
            }
        }
        boolean statesNone = plan.security().isEmpty();
        if ((statesNone || !schemes.keySet().containsAll(given.keySet())) && !isOpenToAll()) {
            addUnasked(chosen, statesNone);
        }
        return chosen;
    }

    /** Adds the alternative's grants, and gives the narrowest level among them. */
    private int meet(Map<String, List<String>> alternative, List<Grant> grants) {
        int level = WIDEST;
        for (Map.Entry<String, List<String>> needed : alternative.entrySet()) {
            SecurityScheme declared = schemes.get(needed.getKey());
            if (declared == null) {
                return UNMET;
            }
            String key = declared.in() == null ? null : keyOf(declared.name());
            if (key == null) {
                int other = declared.in() == null ? certificateLevel() : directLevel(declared);
                if (declared.in() == null
                        ? other < 0 && alternative.size() == 1
                        : other < 0 || alternative.size() == 1) {
                    return UNMET;
                }
                level = Math.max(level, other);
                continue;
            }
            Credentials credentials = requireNonNull(given.get(key));
            SecurityScheme scheme = Schemes.place(declared, credentials, key, levels);
            int own = levelOf(Credentials.SETTING, key);
            int direct = directLevel(scheme);
            if (direct <= own) {
                grants.add(new Grant(scheme, needed.getValue(), credentials.source()));
            }
            level = Math.max(level, Math.max(own, direct));
        }
        return level;
    }

    /** The operation itself says that it takes no credentials. */
    private boolean isOpenToAll() {
        return plan.security().isEmpty() && plan.node().has("security");
    }

    /** Of two that go to one place, the narrower stays. */
    private void addUnasked(List<Grant> chosen, boolean statesNone) {
        List<String> keys = new ArrayList<>(given.keySet());
        keys.sort(Comparator.comparingInt(key -> -levelOf(Credentials.SETTING, key)));
        for (String key : keys) {
            SecurityScheme scheme = Schemes.forKey(plan.catalog(), settings, key);
            if (scheme == null) {
                continue;
            }
            boolean unasked = !schemes.containsKey(scheme.name())
                    || (statesNone && scheme.in() != null && !Schemes.isRequired(plan.catalog(), scheme.name()));
            if (unasked
                    && directLevel(scheme) <= levelOf(Credentials.SETTING, key)
                    && chosen.stream()
                            .map(Grant::scheme)
                            .noneMatch(each -> each.collidesWith(scheme)
                                    || Names.uniform(each.name()).equals(Names.uniform(scheme.name())))) {
                chosen.add(new Grant(
                        scheme, List.of(), requireNonNull(given.get(key)).source()));
            }
        }
    }

    /** Environment variables lose a name's case, so every spelling counts, and the narrowest level wins. */
    private @Nullable String keyOf(String scheme) {
        if (schemes.keySet().containsAll(given.keySet())) {
            return given.containsKey(scheme) ? scheme : null;
        }
        return given.keySet().stream()
                .filter(key -> Names.spellings(key, schemes.keySet()).contains(scheme))
                .max(Comparator.comparingInt(key -> levelOf(Credentials.SETTING, key)))
                .orElse(null);
    }

    /** The level of a plain header, cookie or query value that stands in the credential's place; -1 if there is none. */
    private int directLevel(SecurityScheme scheme) {
        if (scheme.in() == Location.COOKIE) {
            return narrowest(
                    level -> hasCookie(level.get(Setting.HEADERS).get(HttpHeaders.COOKIE), scheme.parameter()));
        }
        return scheme.in() == Location.HEADER
                ? levelOf(Setting.HEADERS, scheme.parameter())
                : scheme.in() == Location.QUERY ? levelOf(Setting.QUERY, scheme.parameter()) : -1;
    }

    private static boolean hasCookie(@Nullable Object header, String name) {
        return header instanceof Collection<?> several
                ? several.stream().anyMatch(each -> hasCookie(each, name))
                : header != null
                        && Arrays.stream(header.toString().split(";", -1))
                                .anyMatch(pair -> pair.strip().startsWith(name + "="));
    }

    private int certificateLevel() {
        return narrowest(level -> level.find(Setting.SSL_BUNDLE) != null);
    }

    private <V> int levelOf(Setting<Map<String, V>> setting, String key) {
        return narrowest(level -> level.get(setting).containsKey(key));
    }

    private int narrowest(Predicate<Settings> says) {
        int level = levels.size() - 1;
        while (level >= 0 && !says.test(levels.get(level))) {
            level--;
        }
        return level;
    }
}
