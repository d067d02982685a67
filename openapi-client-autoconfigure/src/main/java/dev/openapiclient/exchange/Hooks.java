package dev.openapiclient.exchange;

import dev.openapiclient.request.ApiRequest;
import dev.openapiclient.support.Internal;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import reactor.core.publisher.Mono;

/**
 * What the auto-configuration and the test kit give an exchange.
 *
 * @param beans the application's, among which Spring Security's are found
 * @param connectors makes the connector for each pool
 * @param transport stands in front of the connector, after the application's filters
 * @param sleep waits between attempts
 * @param oauth2Token gives the token of every OAuth2 grant for which it has one, so that none is fetched
 */
@Internal
public record Hooks(
        @Nullable BeanFactory beans,
        ConnectorFactory connectors,
        @Nullable ExchangeFilterFunction transport,
        Function<Duration, Mono<?>> sleep,
        Function<ApiRequest, Optional<String>> oauth2Token) {
    /** The attribute of a {@link ClientRequest} that holds its {@link ApiRequest}. */
    public static final String REQUEST = ApiRequest.class.getName();

    public static final Hooks NONE =
            new Hooks(null, ConnectorFactory.PLAIN, null, Mono::delay, request -> Optional.empty());

    public Hooks inApplication(BeanFactory application, ConnectorFactory itsConnectors) {
        return new Hooks(application, itsConnectors, transport, sleep, oauth2Token);
    }

    public Hooks withTransport(ExchangeFilterFunction standIn, Function<ApiRequest, Optional<String>> tokens) {
        return new Hooks(beans, connectors, standIn, sleep, tokens);
    }

    public Hooks withSleep(Function<Duration, Mono<?>> other) {
        return new Hooks(beans, connectors, transport, other, oauth2Token);
    }
}
