package dev.openapiclient.autoconfigure;

import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.exchange.ConnectorFactory;
import dev.openapiclient.exchange.TransportSettings;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Names;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.http.client.HttpClientSettings;
import org.springframework.boot.http.client.HttpRedirects;
import org.springframework.boot.http.client.reactive.ClientHttpConnectorBuilder;
import org.springframework.boot.http.client.reactive.ReactorClientHttpConnectorBuilder;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.NoSuchSslBundleException;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslManagerBundle;
import org.springframework.boot.ssl.SslOptions;
import org.springframework.context.ApplicationContext;
import org.springframework.http.client.reactive.ClientHttpConnector;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;

/** Makes connectors as Boot would, from its global settings and customizers, but on the client's own pool. */
final class BootConnectors implements ConnectorFactory {
    private static final String BOOTS_OWN = "org.springframework.boot.http.client.autoconfigure.";

    private final ApplicationContext context;

    BootConnectors(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public boolean replaces(@Nullable ClientHttpConnector connector) {
        if (connector == null
                || !(context.getAutowireCapableBeanFactory() instanceof ConfigurableListableBeanFactory beans)) {
            return connector == null;
        }
        return Arrays.stream(beans.getBeanNamesForType(ClientHttpConnector.class, false, false))
                .anyMatch(name -> beans.getSingleton(name) == connector && isBoots(beans, name));
    }

    @Override
    public ClientHttpConnector create(ConnectionProvider pool, TransportSettings transport) {
        HttpClientSettings settings = context.getBeanProvider(HttpClientSettings.class)
                .getIfAvailable(HttpClientSettings::defaults)
                .withRedirects(HttpRedirects.DONT_FOLLOW);
        String bundle = transport.sslBundle();
        settings = bundle == null ? settings : settings.withSslBundle(bundle(bundle));
        ClientHttpConnectorBuilder<?> builder = context.getBeanProvider(ClientHttpConnectorBuilder.class)
                .getIfAvailable(ClientHttpConnectorBuilder::reactor);
        if (builder instanceof ReactorClientHttpConnectorBuilder netty) {
            SslBundle ssl = settings.sslBundle();
            return netty.withHttpClientFactory(() -> TransportSettings.withDefaults(HttpClient.create(pool)))
                    .withHttpClientCustomizer(client ->
                            transport.apply(ssl != null && transport.http2() ? secureForHttp2(client, ssl) : client))
                    .build(settings);
        }
        if (transport.proxy() != null) {
            throw new ConfigurationException(
                    Setting.PROXY_HOST.name(),
                    "the application's HTTP library is not Reactor Netty, so the proxy cannot be set on it.",
                    "Set the proxy on its ClientHttpConnectorBuilder, or use Reactor Netty.");
        }
        // The user chose another library, which has its own pool. Boot can give it timeouts and certificates.
        settings =
                transport.connectTimeout() == null ? settings : settings.withConnectTimeout(transport.connectTimeout());
        return builder.build(
                transport.readTimeout() == null ? settings : settings.withReadTimeout(transport.readTimeout()));
    }

    /** Boot's own TLS context offers no protocol by ALPN, so a server would never choose HTTP/2. */
    private static HttpClient secureForHttp2(HttpClient client, SslBundle bundle) {
        SslManagerBundle managers = bundle.getManagers();
        SslOptions options = bundle.getOptions();
        reactor.netty.tcp.SslProvider.GenericSslContextSpec<?> spec = reactor.netty.http.Http2SslContextSpec.forClient()
                .configure(ssl -> {
                    ssl.keyManager(managers.getKeyManagerFactory())
                            .trustManager(managers.getTrustManagerFactory())
                            .protocols(options.getEnabledProtocols());
                    Optional.ofNullable(SslOptions.asSet(options.getCiphers())).ifPresent(ssl::ciphers);
                });
        return client.secure(ssl -> ssl.sslContext(spec));
    }

    private SslBundle bundle(String name) {
        SslBundles bundles = context.getBeanProvider(SslBundles.class).getIfAvailable(DefaultSslBundleRegistry::new);
        try {
            return bundles.getBundle(name);
        } catch (NoSuchSslBundleException missing) {
            throw new ConfigurationException(
                    Setting.SSL_BUNDLE.name(),
                    "there is no SSL bundle '" + name + "'.",
                    "Declare it under spring.ssl.bundle. " + Names.suggest(name, bundles.getBundleNames()));
        }
    }

    private static boolean isBoots(ConfigurableListableBeanFactory beans, String name) {
        return beans.containsBeanDefinition(name)
                && String.valueOf(beans.getBeanDefinition(name).getFactoryBeanName())
                        .startsWith(BOOTS_OWN);
    }
}
