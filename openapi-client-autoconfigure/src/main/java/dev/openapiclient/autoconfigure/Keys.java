package dev.openapiclient.autoconfigure;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.Set;

/** What the keys that lead from a level to a value mean, as in {@code [operations, search, base-url]}. */
final class Keys {
    private static final Set<String> WHOLE_ADDRESS = Set.of("base-url", "server");
    private static final Set<String> ADDRESS = Set.of("base-url", "server", "origin", "base-path");

    private Keys() {}

    /** The keys up to the operation that they are about; none if they are about the whole client. */
    static List<String> operation(List<String> keys) {
        return keys.size() > 2 && keys.get(0).equals("operations") ? keys.subList(0, 2) : List.of();
    }

    /** The keys from the operation on. */
    static List<String> setting(List<String> keys) {
        return keys.subList(operation(keys).size(), keys.size());
    }

    static boolean isAddress(List<String> keys) {
        return ADDRESS.contains(setting(keys).get(0));
    }

    static boolean isWholeAddress(List<String> keys) {
        return WHOLE_ADDRESS.contains(setting(keys).get(0));
    }

    static boolean isCredential(List<String> keys) {
        return setting(keys).get(0).equals("credentials");
    }

    /** The keys up to the scheme of a credential. */
    static List<String> scheme(List<String> keys) {
        return keys.subList(0, operation(keys).size() + 2);
    }

    /** Whether every level's value counts. */
    static boolean addsUp(List<String> keys) {
        return setting(keys).get(0).matches("secret-names|after-response");
    }

    /** Whether it is read once, when the client is built. */
    static boolean needsRestart(List<String> keys) {
        return keys.get(0).matches("document|web-client")
                || Setting.named(keys.get(0)).filter(Setting::isAboutDocument).isPresent();
    }

    /** Whether a value at a narrower level takes the place of one at a wider level. */
    static boolean displaces(List<String> narrower, List<String> wider) {
        if (isCredential(narrower) && isCredential(wider)) {
            return same(scheme(narrower), scheme(wider));
        }
        return (isWholeAddress(narrower) && isAddress(wider))
                ? same(operation(narrower), operation(wider))
                : (same(narrower, wider) && !addsUp(wider));
    }

    private static boolean same(List<String> one, List<String> other) {
        if (one.size() != other.size()) {
            return false;
        }
        for (int i = 0; i < one.size(); i++) {
            boolean exact = i > 0 && one.get(i - 1).matches("query|params|on-status");
            if (exact
                    ? !one.get(i).equals(other.get(i))
                    : !Names.uniform(one.get(i)).equals(Names.uniform(other.get(i)))) {
                return false;
            }
        }
        return true;
    }
}
