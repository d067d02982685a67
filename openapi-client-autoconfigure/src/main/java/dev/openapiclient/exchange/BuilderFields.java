package dev.openapiclient.exchange;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.support.Internal;
import io.micrometer.observation.ObservationRegistry;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.netty.http.client.HttpClient;

/**
 * Reads what a {@link WebClient.Builder} was given. Spring has no getters for it, and without them a user's connector
 * could be neither told from Boot's nor given a proxy. A field that cannot be read fails the start.
 */
@Internal
public final class BuilderFields {
    private static final String BUILDER = "org.springframework.web.reactive.function.client.DefaultWebClientBuilder";

    /** The classes and fields that are read, for AOT hints. */
    public static final Map<String, List<String>> READ = Map.of(
            BUILDER,
            List.of("connector", "exchangeFunction", "observationRegistry", "statusHandlers"),
            ReactorClientHttpConnector.class.getName(),
            List.of("httpClient"));

    private BuilderFields() {}

    /** A copy that is of Spring's own class, whatever the application has wrapped it in. */
    static WebClient.Builder copy(WebClient.Builder builder) {
        return builder.getClass().getName().equals(BUILDER)
                ? builder.clone()
                : builder.build().mutate();
    }

    static @Nullable ClientHttpConnector connector(WebClient.Builder builder) {
        return read(builder, "connector", ClientHttpConnector.class);
    }

    static boolean hasExchangeFunction(WebClient.Builder builder) {
        return read(builder, "exchangeFunction", ExchangeFunction.class) != null;
    }

    /** Whether it has a filter or a status handler, which may use its codecs. */
    static boolean hasHandlers(WebClient.Builder builder) {
        List<ExchangeFilterFunction> filters = new ArrayList<>();
        builder.filters(filters::addAll);
        return !filters.isEmpty() || read(builder, "statusHandlers", Map.class) != null;
    }

    /** For want of a bean. */
    static ObservationRegistry registry(WebClient.Builder builder) {
        return requireNonNullElse(
                read(builder, "observationRegistry", ObservationRegistry.class), ObservationRegistry.NOOP);
    }

    /** Null if the connector is not plainly Reactor Netty's. */
    static @Nullable HttpClient httpClient(ClientHttpConnector connector) {
        if (!(connector instanceof ReactorClientHttpConnector netty)
                || netty.getClass() != ReactorClientHttpConnector.class) {
            return null;
        }
        // One on a resource factory has no client until it is started.
        if (!netty.isRunning()) {
            netty.start();
        }
        return read(netty, "httpClient", HttpClient.class);
    }

    static <T> @Nullable T read(Object holder, String name, Class<T> type) {
        Field field = ReflectionUtils.findField(holder.getClass(), name, type);
        if (field == null || !field.trySetAccessible()) {
            throw new ConfigurationException(
                    "",
                    "the field '" + name + "' of " + holder.getClass().getName()
                            + " cannot be read, and without it credentials could follow a redirect.",
                    "Use a version of Spring that this release supports, and open its package to this module.");
        }
        return type.cast(ReflectionUtils.getField(field, holder));
    }
}
