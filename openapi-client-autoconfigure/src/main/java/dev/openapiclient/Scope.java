package dev.openapiclient;

import dev.openapiclient.engine.ScopeCore;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The operations under a tag or a path prefix, with settings that apply to them all. Immutable: each step gives a copy.
 *
 * <pre>{@code
 * Scope shop = client.scope("/shops/{shopId}").param("shopId", 7);
 * shop.scope("orders").operation("listOrders").retrieve(Orders.class);
 * }</pre>
 */
public final class Scope extends Configurable<Scope> {
    private final ScopeCore core;

    @Internal
    public Scope(ScopeCore core) {
        this.core = core;
    }

    /**
     * A scope inside this one, whose settings override these.
     *
     * @param tagOrPath a tag, or a path prefix, which starts with a slash and may go on from this scope's or repeat it
     * @throws UnknownOperationException if no operation lies inside
     */
    public Scope scope(String tagOrPath) {
        return new Scope(core.scope(tagOrPath));
    }

    /** The operations inside. */
    public List<OperationInfo> operations() {
        return core.operations();
    }

    /**
     * Starts a call with this scope's settings.
     *
     * @throws UnknownOperationException if there is no such operation inside
     */
    public Call operation(String name) {
        return new Call(core.operation(name));
    }

    /**
     * {@inheritDoc}
     *
     * @throws ConfigurationException if no operation inside declares it
     */
    @Override
    public Scope param(String name, @Nullable Object value) {
        core.requireParameter(name);
        return super.param(name, value);
    }

    /** The tags and the path prefix. */
    @Override
    public String toString() {
        return core.toString();
    }

    @Internal
    public ScopeCore core() {
        return core;
    }

    @Override
    Scope change(UnaryOperator<Settings> change) {
        return new Scope(core.change(change));
    }
}
