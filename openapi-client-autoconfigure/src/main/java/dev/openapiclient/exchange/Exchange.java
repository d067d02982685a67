package dev.openapiclient.exchange;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import io.micrometer.observation.ObservationRegistry;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** The way from a prepared request to its response. From the outside in: observation, deadline, interceptors, retries, redirects, tokens, limits, cookies, log. */
@Internal
public final class Exchange {
    public static final Setting<List<Interceptor>> INTERCEPTORS = Setting.list("interceptors");

    private final Function<Duration, Mono<?>> sleep;
    private final Sender sender;
    private final Authenticator authenticator;
    private final Connections connections;
    private final Limits limits;
    private final ExchangeLog log;
    private final ObservationRegistry observations;

    public Exchange(String client, Connections connections, Hooks hooks) {
        this.sleep = hooks.sleep();
        this.sender = new Sender(connections);
        this.authenticator = new Authenticator(connections, hooks);
        this.connections = connections;
        this.limits = new Limits(client, hooks);
        this.log = new ExchangeLog(client);
        this.observations = connections.registry();
    }

    /** Does what a first call with these settings would, which may block. */
    public void prepare(Settings settings) {
        connections.prepare(settings);
        limits.prepare(settings);
    }

    /** Call it on the thread that subscribes to a call, once for each subscription. */
    public Conversation begin() {
        return new Conversation(Authenticator.user());
    }

    /** Call it when the call is subscribed to, and subscribe once. */
    public Mono<ApiResponse> perform(ApiRequest request, CallState call) {
        ApiRequest known = request.knowing(call.conversation.secrets);
        call.conversation.latest = known;
        return CallObservation.around(known, call.limit(intercept(known, call, 0)), observations);
    }

    private Mono<ApiResponse> send(ApiRequest request, CallState call) {
        ApiRequest whole = call.conversation.cookies.addTo(request);
        return log.around(whole, sender.send(whole, call));
    }

    private Mono<ApiResponse> intercept(ApiRequest request, CallState call, int index) {
        List<Interceptor> interceptors = request.settings().get(INTERCEPTORS);
        if (index == interceptors.size()) {
            Interceptor.Chain limited = hop -> limits.around(hop, call, () -> send(hop, call));
            return new Journey(request, call, hop -> authenticator.exchange(hop, call, limited), sleep).attempt();
        }
        return interceptors
                .get(index)
                .intercept(request, next -> Mono.defer(() -> intercept(next, call, index + 1)))
                .switchIfEmpty(
                        Mono.error(
                                () -> new OpenApiClientException(
                                        "an interceptor gave no response. Return next.exchange(request), a response of its own, or an error.")));
    }
}
