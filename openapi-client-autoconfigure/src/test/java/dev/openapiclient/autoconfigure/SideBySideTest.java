package dev.openapiclient.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.OpenApiClientCustomizer;
import dev.openapiclient.OpenApiClients;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

class SideBySideTest extends WithServer {
    private static final Loopback.Reply DOCUMENT = Loopback.json(200, "{\"openapi\":\"3.1.1\"}");

    static class NeedsTheFirst {
        @Bean
        OpenApiClientCustomizer namesTheFirst(ApplicationContext context) {
            return OpenApiClientCustomizer.forClient(
                    "b",
                    builder -> builder.header(
                            "X-First", context.getBean("a", OpenApiClient.class).name()));
        }
    }

    @Test
    void noDocumentWaitsForAnother() {
        CountDownLatch allAsked = new CountDownLatch(3);
        server.reply((request, socket) -> {
            allAsked.countDown();
            allAsked.await();
            DOCUMENT.write(request, socket);
        });
        Apps.runner(
                        "openapi.clients: {a.spec: URL/a, b.spec: URL/b, c.spec: URL/c, d: {spec: URL/d, document.lazy: true}}"
                                .replace("URL", server.url()))
                .run(context -> assertThat(context.getBean(OpenApiClients.class).names())
                        .hasSize(4));
        assertThat(server.targets()).containsExactlyInAnyOrder("/a", "/b", "/c");
    }

    @Test
    void aLaterClientsFaultIsItsOwn() {
        Apps.runner("openapi.clients: {a.spec: 'classpath:books.yaml', b.spec: 'classpath:gone.yaml'}")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContaining("Client 'b': setting 'openapi.clients.b.spec'"));
    }

    @Test
    void oneClientMayBeNeededToBuildAnother() {
        Apps.runner(
                        "openapi: {defaults: {spec: 'classpath:books.yaml', base-url: URL}, clients: {a.timeout: 9s, b.timeout: 9s}}"
                                .replace("URL", server.url()))
                .withUserConfiguration(NeedsTheFirst.class)
                .run(context -> assertThat(
                                sent(context.getBean("b", OpenApiClient.class).operation("search"))
                                        .header("X-First"))
                        .isEqualTo("a"));
    }
}
