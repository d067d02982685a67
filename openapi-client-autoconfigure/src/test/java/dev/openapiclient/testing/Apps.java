package dev.openapiclient.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.autoconfigure.OpenApiClientAutoConfiguration;
import dev.openapiclient.support.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ByteArrayResource;
import tools.jackson.databind.JsonNode;

/** Starts real applications for tests. */
public final class Apps {
    private Apps() {}

    /** Has every auto-configuration, and scans nothing. */
    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration(
            excludeName = {
                "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration",
                // Both servers are on the classpath, and a reactive application is to run on Netty.
                "org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration",
                "org.springframework.boot.tomcat.autoconfigure.actuate.web.server.TomcatReactiveManagementContextAutoConfiguration"
            })
    static class Plain {}

    /** An application with this YAML as its configuration, whose server, if it has one, is on a free loopback port. */
    public static ConfigurableApplicationContext start(WebApplicationType type, String yaml, Class<?>... more) {
        return new SpringApplicationBuilder(Plain.class)
                .sources(more)
                .web(type)
                .bannerMode(Banner.Mode.OFF)
                .registerShutdownHook(false)
                .initializers(yaml(yaml))
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "server.shutdown=immediate",
                        "spring.reactor.netty.shutdown-quiet-period=0s",
                        "management.endpoints.web.exposure.include=*")
                .run();
    }

    /** Adds the YAML as the last of the property sources. */
    public static ApplicationContextInitializer<ConfigurableApplicationContext> yaml(String yaml) {
        return context -> {
            try {
                new org.springframework.boot.env.YamlPropertySourceLoader()
                        .load("application.yml", new ByteArrayResource(yaml.getBytes(UTF_8)))
                        .forEach(context.getEnvironment().getPropertySources()::addLast);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        };
    }

    /** A runner for the clients alone. */
    public static ApplicationContextRunner runner(String yaml) {
        return new ApplicationContextRunner()
                .withInitializer(yaml(yaml))
                .withConfiguration(AutoConfigurations.of(
                        OpenApiClientAutoConfiguration.class,
                        org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration.class,
                        org.springframework.boot.http.client.autoconfigure.HttpClientAutoConfiguration.class,
                        org.springframework.boot.http.client.autoconfigure.reactive.ReactiveHttpClientAutoConfiguration
                                .class,
                        org.springframework.boot.webclient.autoconfigure.WebClientAutoConfiguration.class))
                .withPropertyValues("spring.reactor.netty.shutdown-quiet-period=0s");
    }

    public static String url(ConfigurableApplicationContext application) {
        return "http://127.0.0.1:" + application.getEnvironment().getProperty("local.management.port");
    }

    /** Asks with the JDK's client, which shares nothing with the one under test. */
    public static java.net.http.HttpResponse<String> get(String url, String accept) throws Exception {
        return java.net.http.HttpClient.newBuilder()
                .version(java.net.http.HttpClient.Version.HTTP_1_1)
                .build()
                .send(
                        java.net.http.HttpRequest.newBuilder(URI.create(url))
                                .header("Accept", accept)
                                .build(),
                        java.net.http.HttpResponse.BodyHandlers.ofString());
    }

    public static JsonNode json(String url) throws Exception {
        return Json.MAPPER.readTree(get(url, "*/*").body());
    }

    public static String encode(String value) {
        return URLEncoder.encode(value, UTF_8);
    }
}
