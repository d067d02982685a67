package dev.openapiclient.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.autoconfigure.ClientLevels.Level;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Where Spring's order of property sources and the order of levels disagree. An environment beats its client, but a
 * value that was given for this run, on the command line or by a test, beats an environment of a lower source.
 */
final class Overrides {
    private static final List<Level> ENVIRONMENTS = List.of(Level.DEFAULTS_IN_ENVIRONMENT, Level.ENVIRONMENT);
    /** Each of these says what kind of credentials a scheme has. */
    private static final List<String> KINDS =
            List.of("token", "username", "client-id", "registration", "relay", "signer");

    private final PropertyTree own;
    private final Map<Level, PropertyTree> levels;

    private Overrides(ClientLevels written) {
        this.own = written.own();
        this.levels = new EnumMap<>(written.levels());
    }

    /** The levels with one more, which holds the values of this run that the environment would have hidden. */
    static ClientLevels apply(ClientLevels written) {
        if (written.environment() == null) {
            return written;
        }
        Overrides overrides = new Overrides(written);
        ClientLevels.settingsOf(written.own()).forEach((keys, leaf) -> {
            if (property(leaf).isForThisRun()) {
                overrides.lift(keys, leaf);
            }
        });
        return new ClientLevels(written.root(), written.client(), written.environment(), overrides.levels);
    }

    /** A warning for each value of the client that loses to one from a source of lower precedence. */
    static List<String> outranked(ClientLevels levels) {
        Map<List<String>, ClientLevels.Value> winners = levels.values();
        PropertyTree lifted =
                levels.levels().getOrDefault(Level.THIS_RUN, levels.own().withoutChildren());
        List<String> warnings = new ArrayList<>();
        ClientLevels.settingsOf(levels.own()).forEach((keys, leaf) -> {
            Property given = property(leaf);
            for (Map.Entry<List<String>, ClientLevels.Value> each : winners.entrySet()) {
                Property winner = property(each.getValue().tree());
                if (lifted.at(keys) == null
                        && winner.rank() > given.rank()
                        && hides(each.getKey(), each.getValue().level(), keys)) {
                    warnings.add(given + " (from " + given.origin() + ") is overruled by " + winner + " (from "
                            + winner.origin()
                            + "), although its source has the higher precedence. To change that, set the second key.");
                    return;
                }
            }
        });
        return warnings;
    }

    private static boolean hides(List<String> winner, Level level, List<String> given) {
        if (level == Level.THIS_RUN || level == Level.DEFAULTS) {
            return false;
        }
        boolean movesHost = Keys.isWholeAddress(given)
                && Keys.operation(given).isEmpty()
                && !winner.equals(given)
                && Keys.setting(winner).get(0).matches("base-url|origin");
        return movesHost || (level != Level.CLIENT && Keys.displaces(winner, given));
    }

    private void lift(List<String> keys, PropertyTree leaf) {
        List<Map.Entry<Level, List<String>>> rivals = new ArrayList<>();
        for (Level level : ENVIRONMENTS) {
            for (Map.Entry<List<String>, PropertyTree> other :
                    ClientLevels.settingsOf(tree(level)).entrySet()) {
                boolean lower =
                        property(other.getValue()).rank() > property(leaf).rank();
                if (Keys.displaces(other.getKey(), keys) || Keys.displaces(keys, other.getKey())) {
                    if (!lower && Keys.displaces(other.getKey(), keys)) {
                        return;
                    }
                    rivals.add(Map.entry(level, other.getKey()));
                } else if (lower
                        && Keys.isAddress(keys)
                        && Keys.operation(keys).isEmpty()
                        && !Keys.operation(other.getKey()).isEmpty()
                        && Keys.isWholeAddress(other.getKey())) {
                    // Or this one operation would still go to the environment's server.
                    List<String> ofOperation = Stream.concat(Keys.operation(other.getKey()).stream(), keys.stream())
                            .toList();
                    if (own.at(ofOperation) == null
                            || !property(requireNonNull(own.at(ofOperation))).isForThisRun()) {
                        put(ofOperation, leaf);
                    }
                }
            }
        }
        if (rivals.isEmpty()) {
            return;
        }
        if (Keys.isCredential(keys)) {
            liftCredentials(Keys.scheme(keys), rivals.get(rivals.size() - 1).getKey());
            return;
        }
        put(keys, leaf);
        for (Map.Entry<Level, List<String>> rival : rivals) {
            PropertyTree hidden = requireNonNull(tree(rival.getKey()).at(rival.getValue()));
            if (property(hidden).rank() < property(leaf).rank()) {
                put(rival.getValue(), hidden);
            } else if (Keys.displaces(keys, rival.getValue())) {
                // Its placeholders then need no value.
                remove(rival.getKey(), rival.getValue());
            }
        }
    }

    /** A password alone goes with the environment's user name. Credentials of another kind replace the environment's. */
    private void liftCredentials(List<String> scheme, Level narrowest) {
        PropertyTree given = requireNonNull(own.at(scheme));
        PropertyTree merged = requireNonNull(tree(narrowest).at(scheme));
        for (String kind : KINDS) {
            if (given.has(kind) && property(given.child(kind)).isForThisRun() && !merged.has(kind)) {
                merged = given;
            }
        }
        for (Map.Entry<List<String>, PropertyTree> part : given.leaves().entrySet()) {
            if (!part.getKey().isEmpty() && property(part.getValue()).isForThisRun()) {
                merged = merged.with(part.getKey(), part.getValue());
            }
        }
        put(scheme, merged);
        Stream.concat(Stream.of(Level.CLIENT), ENVIRONMENTS.stream()).forEach(level -> remove(level, scheme));
    }

    private void put(List<String> keys, PropertyTree value) {
        levels.put(
                Level.THIS_RUN,
                levels.getOrDefault(Level.THIS_RUN, own.withoutChildren()).with(keys, value));
    }

    private void remove(Level level, List<String> keys) {
        levels.put(level, tree(level).with(keys, null));
    }

    private PropertyTree tree(Level level) {
        return requireNonNull(levels.get(level));
    }

    private static Property property(PropertyTree leaf) {
        return requireNonNull(leaf.property());
    }
}
