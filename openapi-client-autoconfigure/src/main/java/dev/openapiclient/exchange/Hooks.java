package dev.openapiclient.exchange;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import reactor.core.publisher.Mono;

/** The places where the auto-configuration and the test kit reach into the exchange. */
@Internal
public final class Hooks {
    /** The attribute of a {@link ClientRequest} that holds its {@link ApiRequest}. */
    public static final String REQUEST = ApiRequest.class.getName();

    public static final Setting<List<Interceptor>> INTERCEPTORS = Setting.list("interceptors");
    /** Stands in front of the connector, after the application's filters. */
    public static final Setting<ExchangeFilterFunction> TRANSPORT = Setting.of("transport");
    /** Waits between attempts. */
    public static final Setting<Function<Duration, Mono<?>>> SLEEP = Setting.of("sleep", Mono::delay);
    /** Gives the token of every OAuth2 grant for which it has one, so that none is fetched. */
    public static final Setting<Function<ApiRequest, Optional<String>>> OAUTH2_TOKEN =
            Setting.of("oauth2-token", request -> Optional.empty());
    /** The application's beans, among which Spring Security's are found. */
    public static final Setting<BeanFactory> BEANS = Setting.of("beans");

    public static final Setting<ConnectorFactory> CONNECTORS = Setting.of("connectors", ConnectorFactory.PLAIN);

    private Hooks() {}
}
