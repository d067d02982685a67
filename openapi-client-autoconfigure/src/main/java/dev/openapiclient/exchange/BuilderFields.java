package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.support.Internal;
import io.micrometer.observation.ObservationRegistry;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.reactive.function.client.ClientRequestObservationConvention;
import org.springframework.web.reactive.function.client.DefaultClientRequestObservationConvention;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.netty.http.client.HttpClient;

/**
 * Reads what a {@link WebClient.Builder} was given. Spring has no getters for it, and without them a user's connector
 * could be neither told from Boot's nor kept from following a redirect with an API key. A test pins each field.
 */
@Internal
public final class BuilderFields {
    /** The classes and fields that are read, for AOT hints. */
    public static final Map<String, List<String>> READ = Map.of(
            "org.springframework.web.reactive.function.client.DefaultWebClientBuilder",
            List.of("connector", "observationRegistry", "observationConvention"),
            ReactorClientHttpConnector.class.getName(),
            List.of("httpClient"));

    private BuilderFields() {}

    static @Nullable ClientHttpConnector connector(WebClient.Builder builder) {
        return read(builder, "connector", ClientHttpConnector.class);
    }

    static ObservationRegistry registry(WebClient.Builder builder) {
        return requireNonNullElse(
                read(builder, "observationRegistry", ObservationRegistry.class), ObservationRegistry.NOOP);
    }

    static ClientRequestObservationConvention convention(WebClient.Builder builder) {
        return requireNonNullElse(
                read(builder, "observationConvention", ClientRequestObservationConvention.class),
                new DefaultClientRequestObservationConvention());
    }

    /** Null if the connector is not plainly Reactor Netty's. */
    static @Nullable HttpClient httpClient(ClientHttpConnector connector) {
        return connector.getClass() == ReactorClientHttpConnector.class
                ? read(connector, "httpClient", HttpClient.class)
                : null;
    }

    private static <T> @Nullable T read(Object holder, String name, Class<T> type) {
        Field field = ReflectionUtils.findField(holder.getClass(), name, type);
        return field != null && field.trySetAccessible() ? type.cast(ReflectionUtils.getField(field, holder)) : null;
    }
}
