package dev.openapiclient;

import dev.openapiclient.codec.BodyParser;
import dev.openapiclient.codec.BodyWriter;
import dev.openapiclient.codec.Codecs;
import dev.openapiclient.exchange.Exchange;
import dev.openapiclient.exchange.Interceptor;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.request.Rule;
import dev.openapiclient.request.RuleContext;
import dev.openapiclient.response.Callback;
import dev.openapiclient.response.Callbacks;
import dev.openapiclient.response.Contract;
import dev.openapiclient.response.ContractViolation;
import dev.openapiclient.response.ResponseListener;
import dev.openapiclient.response.StatusHandler;
import dev.openapiclient.response.Statuses;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * The settings that a builder, a scope and a call have in common. The narrowest level wins: call, then operation, then
 * scope, then client. A builder changes itself, while a scope and a call give a copy.
 *
 * @param <S> the type that each method returns
 */
public abstract sealed class Configurable<S> permits OpenApiClient.Builder, Scope, Call, OperationSettings {
    Configurable() {}

    /** Sets any setting that YAML has. */
    public <T> S set(Setting<T> setting, T value) {
        return change(settings -> settings.with(setting, value));
    }

    /** Sets a header. A collection repeats it, and null removes what a wider level has set. */
    public S header(String name, @Nullable Object value) {
        return entry(Setting.HEADERS, name, value);
    }

    /** Removes a header that a wider level has set. */
    public S removeHeader(String name) {
        return header(name, null);
    }

    /** Adds a query value, declared or not. A collection repeats it, and null removes what a wider level has set. */
    public S query(String name, @Nullable Object value) {
        return entry(Setting.QUERY, name, value);
    }

    /** Gives the parameter to each operation that declares it. Null removes what a wider level has set. */
    public S param(String name, @Nullable Object value) {
        return entry(Setting.PARAMS, name, value);
    }

    /** The deadline for a whole call, retries included. */
    public S timeout(Duration timeout) {
        return set(Setting.TIMEOUT, timeout);
    }

    /** Credentials for the document's security scheme of that name. */
    public S credentials(String scheme, Credentials credentials) {
        return set(Credentials.SETTING, Map.of(scheme, credentials));
    }

    /** Decides what a call gives for a status. {@link Call#execute()} takes no notice of it. */
    public S onStatus(int status, StatusHandler handler) {
        return onStatus(Statuses.of(status), handler);
    }

    /** As {@link #onStatus(int, StatusHandler)}, for statuses such as {@code "5xx"}; see {@link Statuses#parse}. */
    public S onStatus(String statuses, StatusHandler handler) {
        return onStatus(Statuses.parse(statuses), handler);
    }

    /** As {@link #onStatus(int, StatusHandler)}, for a set of statuses. */
    public S onStatus(Statuses statuses, StatusHandler handler) {
        return callback(Callback.onStatus(statuses, handler));
    }

    /** Listens to responses of these statuses, and may replace them. */
    public S afterResponse(Statuses statuses, ResponseListener listener) {
        return callback(Callback.afterResponse(statuses, listener));
    }

    /** Adds a callback, which may be limited to some operations. */
    public S callback(Callback callback) {
        return set(Callbacks.SETTING, List.of(callback));
    }

    public S interceptor(Interceptor interceptor) {
        return set(Exchange.INTERCEPTORS, List.of(interceptor));
    }

    /** Adds a check across several inputs. */
    public S rule(Rule rule) {
        return set(RuleContext.RULES, List.of(rule));
    }

    /** Writes request bodies of this media type, which may have wildcards. */
    public S writer(MediaType type, BodyWriter writer) {
        return set(Codecs.WRITERS, List.of(Map.entry(type, writer)));
    }

    /** Reads response bodies of this media type, which may have wildcards. */
    public S parser(MediaType type, BodyParser parser) {
        return set(Codecs.PARSERS, List.of(Map.entry(type, parser)));
    }

    /** Hears of each response that {@code validation.response} finds to break the document. It must not block. */
    public S onViolation(Consumer<ContractViolation> listener) {
        return set(Contract.LISTENERS, List.of(listener));
    }

    abstract S change(UnaryOperator<Settings> change);

    private S entry(Setting<Map<String, Object>> setting, String name, @Nullable Object value) {
        return set(setting, Map.of(name, value == null ? Optional.empty() : value));
    }
}
