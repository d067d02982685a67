package dev.openapiclient;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Names;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * The operations under a tag or a path prefix, with settings that apply to them all. Immutable: each step gives a copy.
 *
 * <pre>{@code
 * Scope shop = client.scope("/shops/{shopId}").param("shopId", 7);
 * shop.scope("orders").operation("listOrders").retrieve(Orders.class);
 * }</pre>
 */
public final class Scope extends Configurable<Scope> {
    private final OpenApiClient client;
    private final List<String> tags;
    private final String prefix;
    private final Settings outer;
    private final Settings own;

    private Scope(OpenApiClient client, List<String> tags, String prefix, Settings outer, Settings own) {
        this.client = client;
        this.tags = tags;
        this.prefix = prefix;
        this.outer = outer;
        this.own = own;
    }

    static Scope whole(OpenApiClient client) {
        return new Scope(client, List.of(), "", Settings.NONE, Settings.NONE);
    }

    /**
     * A scope inside this one, whose settings override these.
     *
     * @param tagOrPath a tag, or a path prefix, which starts with a slash and may go on from this scope's or repeat it
     * @throws UnknownOperationException if no operation lies inside
     */
    public Scope scope(String tagOrPath) {
        boolean isPath = tagOrPath.startsWith("/");
        String path = isPath ? StringUtils.trimTrailingCharacter(tagOrPath, '/') : "";
        Scope inner = new Scope(
                client,
                isPath
                        ? tags
                        : Stream.concat(tags.stream(), Stream.of(tagOrPath)).toList(),
                isUnder(path, prefix) ? path : prefix + path,
                outer.merge(own),
                Settings.NONE);
        if (client.engine.document.ifLoaded() != null
                && client.operations().stream().noneMatch(inner::contains)) {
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

    /** The operations inside. */
    public List<OperationInfo> operations() {
        return client.operations().stream().filter(this::contains).toList();
    }

    /**
     * Starts a call with this scope's settings.
     *
     * @throws UnknownOperationException if there is no such operation inside
     */
    public Call operation(String name) {
        Call call = Call.of(client, outer.merge(own), name);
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

    /**
     * {@inheritDoc}
     *
     * @throws ConfigurationException if no operation inside declares it
     */
    @Override
    public Scope param(String name, @Nullable Object value) {
        Catalog catalog = client.engine.document.ifLoaded();
        if (catalog != null && !client.settings.merge(outer).merge(own).get(Setting.IGNORE_UNKNOWN_PARAMETERS)) {
            try {
                SettingsCheck.parameter(
                        name,
                        () -> catalog.usablePlans(catalog.operations().stream().filter(this::contains)));
            } catch (ConfigurationException unknown) {
                throw unknown.in(client.name(), null);
            }
        }
        return super.param(name, value);
    }

    /** The tags and the path prefix. */
    @Override
    public String toString() {
        return (String.join(" ", tags) + " " + prefix).strip();
    }

    @Override
    Scope change(UnaryOperator<Settings> change) {
        return new Scope(client, tags, prefix, outer, SettingsCheck.narrow(change.apply(own), "a scope"));
    }

    OpenApiClient client() {
        return client;
    }

    Settings settings() {
        return outer.merge(own);
    }

    boolean contains(OperationInfo operation) {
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
