package dev.openapiclient.engine;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.UnknownOperationException;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.operation.Plan;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.request.Inputs;
import dev.openapiclient.request.KnownSecrets;
import dev.openapiclient.request.SecretValues;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.Urls;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;

/**
 * What is to be called.
 *
 * @param client the client that calls
 * @param target the operation's name, or the path of a raw call
 * @param rawMethod the method of a raw call
 * @param scope the settings of its scopes
 * @param own its own settings
 * @param inputs its parameters and body
 */
@Internal
public record Invocation(
        ClientCore client, String target, @Nullable HttpMethod rawMethod, Settings scope, Settings own, Inputs inputs) {
    static Invocation of(ClientCore client, Settings scope, String name) {
        Catalog catalog = client.document().ifLoaded();
        try {
            return new Invocation(
                    client, catalog == null ? name : catalog.find(name).id(), null, scope, Settings.NONE, Inputs.NONE);
        } catch (UnknownOperationException unknown) {
            throw unknown.in(client.name(), null);
        }
    }

    public Invocation with(Inputs changed) {
        return new Invocation(client, target, rawMethod, scope, own, changed);
    }

    public Invocation change(UnaryOperator<Settings> change) {
        return new Invocation(
                client, target, rawMethod, scope, SettingsCheck.narrow(change.apply(own), "a call"), inputs);
    }

    /** The same call on another client. */
    public Invocation on(ClientCore other) {
        return new Invocation(other, target, rawMethod, scope, own, inputs);
    }

    /** What messages call the operation. */
    public String name() {
        if (rawMethod == null) {
            return target;
        }
        SecretValues secrets = KnownSecrets.in(
                client.settings().merge(ownSettings()), client.document().ifLoaded());
        return rawMethod + " " + secrets.mask(Urls.shown(target));
    }

    /** Waits for a lazy document, and throws if the operation cannot be used. */
    public Plan plan() {
        try {
            return plan(client.catalog());
        } catch (OpenApiClientException unusable) {
            throw unusable.in(client.name(), name());
        }
    }

    /** The settings that it runs with. */
    public Settings settings() {
        return settings(plan());
    }

    /** The settings of the call itself and of its scopes. */
    public Settings ownSettings() {
        return scope.merge(own);
    }

    /** The prepared request, after every check that sending would make. */
    public ApiRequest prepare() {
        return new Execution(this).check();
    }

    @Override
    public String toString() {
        return client.name() + " " + name();
    }

    Plan plan(Catalog catalog) {
        return rawMethod == null ? catalog.plan(target) : catalog.raw(rawMethod.name(), target);
    }

    Settings settings(Plan plan) {
        return own.over(client.settings(scope, plan));
    }
}
