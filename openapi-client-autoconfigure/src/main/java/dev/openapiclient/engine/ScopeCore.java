package dev.openapiclient.engine;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/**
 * A scope under its face.
 *
 * @param client its client
 * @param tags the tags that an operation inside has
 * @param prefix what the path of an operation inside starts with
 * @param outer the settings of the scopes around it
 * @param own its own settings
 */
@Internal
public record ScopeCore(ClientCore client, List<String> tags, String prefix, Settings outer, Settings own) {
    /** @throws UnknownOperationException if no operation lies inside */
    public ScopeCore scope(String tagOrPath) {
        boolean isPath = tagOrPath.startsWith("/");
        String path = isPath ? StringUtils.trimTrailingCharacter(tagOrPath, '/') : "";
        ScopeCore inner = new ScopeCore(
                client,
                isPath
                        ? tags
                        : Stream.concat(tags.stream(), Stream.of(tagOrPath)).toList(),
                isUnder(path, prefix) ? path : prefix + path,
                outer.merge(own),
                Settings.NONE);
        if (client.engine.document.ifLoaded() != null
                && client.catalog().operations().stream().noneMatch(inner::contains)) {
            List<String> known = operations().stream()
                    .flatMap(each -> isPath ? Stream.of(each.path()) : each.tags().stream())
                    .distinct()
                    .toList();
            throw new UnknownOperationException(
                            "no operation lies in the scope '" + inner + "'. " + Names.suggest(tagOrPath, known))
                    .in(client.name(), null);
        }
        return inner;
    }

    public List<OperationInfo> operations() {
        return client.catalog().operations().stream().filter(this::contains).toList();
    }

    /** @throws UnknownOperationException if there is no such operation inside */
    public Invocation operation(String name) {
        Invocation call = Invocation.of(client, outer.merge(own), name);
        Catalog catalog = client.engine.document.ifLoaded();
        if (catalog != null && !contains(catalog.find(name))) {
            throw new UnknownOperationException("'" + name + "' lies outside the scope '" + this + "'. "
                            + Names.suggest(
                                    name,
                                    operations().stream().map(OperationInfo::id).toList()))
                    .in(client.name(), null);
        }
        return call;
    }

    /** @throws ConfigurationException if no operation inside declares it */
    public void requireParameter(String name) {
        Catalog catalog = client.engine.document.ifLoaded();
        if (catalog != null && !client.settings().merge(outer).merge(own).get(Setting.IGNORE_UNKNOWN_PARAMETERS)) {
            try {
                SettingsCheck.parameter(
                        name,
                        () -> catalog.usablePlans(catalog.operations().stream().filter(this::contains)));
            } catch (ConfigurationException unknown) {
                throw unknown.in(client.name(), null);
            }
        }
    }

    /** The settings that a call of the operation has here, by a document that need not be in use yet. */
    public Settings settings(Plan plan) {
        return client.settings(outer.merge(own), plan);
    }

    public ScopeCore change(UnaryOperator<Settings> change) {
        return new ScopeCore(client, tags, prefix, outer, SettingsCheck.narrow(change.apply(own), "a scope"));
    }

    @Override
    public String toString() {
        return (String.join(" ", tags) + " " + prefix).strip();
    }

    public boolean contains(OperationInfo operation) {
        return operation.tags().containsAll(tags) && isUnder(operation.path(), prefix);
    }

    /** By whole segments, so that {@code /shop} does not hold {@code /shops}. */
    private static boolean isUnder(String path, String prefix) {
        return path.startsWith(prefix)
                && (prefix.isEmpty()
                        || path.length() == prefix.length()
                        || "/?#:".indexOf(path.charAt(prefix.length())) >= 0);
    }
}
