package dev.openapiclient.engine;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.exchange.Hooks;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A client that is being built. Each method changes it. */
@Internal
public final class Blueprint {
    private final @Nullable ClientCore original;
    private Parts parts;
    private Settings wider = Settings.NONE;
    private Settings own = Settings.NONE;
    private boolean loadsDocument = true;

    /** @param original the client to copy, if any */
    public Blueprint(@Nullable ClientCore original) {
        this.original = original;
        this.parts = original == null ? Parts.USUAL : original.parts();
    }

    /** A copy with other parts gets an engine of its own. */
    public void changeParts(UnaryOperator<Parts> change) {
        parts = change.apply(parts);
    }

    public void changeHooks(UnaryOperator<Hooks> change) {
        parts = parts.withHooks(change.apply(parts.hooks()));
    }

    public void changeSettings(UnaryOperator<Settings> change) {
        own = change.apply(own);
    }

    /** Adds a level over all that is set so far. What is set afterwards goes over that. */
    public void addLevel(Settings level) {
        wider = wider.merge(own).merge(level);
        own = Settings.NONE;
    }

    /** Leaves loading the document to the caller, who does it with {@link ClientCore#catalog()}. */
    public void deferDocument() {
        loadsDocument = false;
    }

    public ClientCore build() {
        Settings given = wider.merge(own);
        try {
            if (original == null) {
                return start(given);
            }
            return parts != original.parts() || given.keys().stream().anyMatch(Setting::isAboutDocument)
                    ? start(original.settings().merge(given))
                    : original.copy(given);
        } catch (OpenApiClientException failure) {
            throw failure.in(parts.name(), null);
        }
    }

    private ClientCore start(Settings all) {
        Engine engine = new Engine(parts, all);
        try {
            engine.start(loadsDocument);
            return new ClientCore(engine, null);
        } catch (RuntimeException failure) {
            engine.close();
            throw failure;
        }
    }
}
