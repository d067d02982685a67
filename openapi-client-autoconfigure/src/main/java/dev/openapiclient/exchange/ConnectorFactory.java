package dev.openapiclient.exchange;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Internal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;

/** Makes the connector for a pool. In an application it starts from Boot's global HTTP client settings. */
@Internal
public interface ConnectorFactory {
    /** For use without Boot. */
    ConnectorFactory PLAIN = new ConnectorFactory() {
        @Override
        public boolean replaces(@Nullable ClientHttpConnector connector) {
            return connector == null;
        }

        @Override
        public ClientHttpConnector create(ConnectionProvider pool, TransportSettings settings) {
            if (settings.sslBundle() != null) {
                throw new ConfigurationException(
                        Setting.SSL_BUNDLE.name(),
                        "SSL bundles exist in a Spring Boot application only.",
                        "Give webClient() a builder with a connector of your own.");
            }
            return new ReactorClientHttpConnector(settings.apply(TransportSettings.withDefaults(
                    HttpClient.create(pool).compress(true).proxyWithSystemProperties())));
        }
    };

    /** Whether the connector that a builder came with is only a default, and not the user's choice. */
    boolean replaces(@Nullable ClientHttpConnector connector);

    ClientHttpConnector create(ConnectionProvider pool, TransportSettings settings);
}
