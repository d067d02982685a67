package dev.openapiclient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.autoconfigure.OpenApiClientActuatorAutoConfiguration;
import dev.openapiclient.engine.LiveDocument;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.operation.OperationInfo;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import dev.openapiclient.typed.TypedClients;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class LiveDocumentTest extends WithServer {
    interface Pinger {
        Mono<Void> ping();
    }

    private final AtomicReference<Loopback.Reply> document = new AtomicReference<>(version("/v1", "ping"));

    @BeforeEach
    void serve() {
        server.reply(
                Loopback.by(request -> request.target().equals("/api.json") ? document.get() : Loopback.status(204)));
    }

    @Test
    void aSlowDocumentMeetsItsTimeoutAndTheFallbackStandsIn() {
        document.set(Loopback.silence());
        OpenApiClient.Builder builder =
                spec(server.url() + "/api.json").set(Setting.DOCUMENT_TIMEOUT, Duration.ofSeconds(1));
        assertThatThrownBy(builder::build)
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("'document.timeout'");
        document.set(Loopback.status(503));
        OpenApiClient client = build(builder.set(Setting.DOCUMENT_FALLBACK, "classpath:books.yaml"));
        assertThat(client.operations()).extracting(OperationInfo::id).contains("getBook");
        assertThat(client.core().document().state()).returns(LiveDocument.Source.FALLBACK, LiveDocument.State::source);
        document.set(version("/v1", "ping"));
        client.core().document().refresh();
        assertThat(sent(client.operation("ping")).target()).isEqualTo("/v1");
    }

    @Test
    void aLazyDocumentIsLoadedOnceAtFirstUseAndAFailureIsNotKept() {
        Pinger pinger = TypedClients.create(
                build(spec(server.url() + "/api.json").set(Setting.DOCUMENT_LAZY, true)), Pinger.class);
        assertThat(server.requests).isEmpty();
        Loopback.Reply good = document.getAndSet(Loopback.status(500));
        assertThatThrownBy(pinger.ping()::block).hasMessageContaining("status 500");
        document.set(good);
        Flux.range(0, 20)
                .publishOn(Schedulers.parallel())
                .flatMap(i -> pinger.ping())
                .blockLast();
        assertThat(server.targets()).hasSize(22).filteredOn("/api.json"::equals).hasSize(2);
    }

    @Test
    void aRefreshSwapsInAGoodDocumentKeepsOutABadOneAndHealthSaysSo() {
        Apps.runner("openapi.clients.api: {spec: '%s/api.json', document.refresh: 20ms}".formatted(server.url()))
                .withConfiguration(AutoConfigurations.of(OpenApiClientActuatorAutoConfiguration.class))
                .run(context -> {
                    OpenApiClient client = context.getBean(OpenApiClient.class);
                    HealthIndicator health = context.getBean(HealthIndicator.class);
                    Pinger pinger = TypedClients.create(client, Pinger.class);
                    Call kept = client.operation("ping");
                    Awaitility.await().until(() -> server.requests.stream()
                            .anyMatch(each -> "\"/v1\"".equals(each.header("If-None-Match"))));
                    Map.of(Loopback.json(200, "{broken"), "not valid", version("/v3", "renamed"), "no operation 'ping'")
                            .forEach((bad, reason) -> {
                                document.set(bad);
                                Awaitility.await()
                                        .until(() -> health.health().toString().contains(reason));
                                assertThat(health.health().getStatus().getCode())
                                        .isEqualTo("DEGRADED");
                                assertThat(kept.preview().url()).endsWith("/v1");
                            });
                    document.set(version("/v2", "ping"));
                    Awaitility.await().until(() -> health.health().getStatus().equals(Status.UP));
                    pinger.ping().block();
                    assertThat(kept.preview().url()).endsWith("/v2");
                    assertThat(server.targets()).contains("/v2");
                });
    }

    private static Loopback.Reply version(String path, String id) {
        String tag = "\"" + path + "\"";
        return Loopback.by(request -> tag.equals(request.header("If-None-Match"))
                ? Loopback.status(304)
                : Loopback.json(
                        200,
                        "{\"openapi\":\"3.0.4\",\"paths\":{\"%s\":{\"get\":{\"operationId\":\"%s\"}}}}"
                                .formatted(path, id),
                        "ETag: " + tag));
    }
}
