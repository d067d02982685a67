package dev.openapiclient.realservers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.schema.Model;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.typed.TypedClients;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.core.publisher.Flux;
import tools.jackson.databind.JsonNode;

/** Prometheus Alertmanager, driven from its own Swagger 2.0 description. */
@Tag("external")
class AlertmanagerTest {
    private static Process alertmanager;
    private static ConfigurableApplicationContext app;
    private static OpenApiClient client;

    record LabelMatcher(String name, String value, boolean isRegex) {}

    record Silence(List<LabelMatcher> matchers, Instant startsAt, Instant endsAt, String createdBy, String comment) {}

    record Created(UUID silenceID) {}

    record State(String state) {}

    record Stored(String comment, State status) {}

    record Alert(Map<String, String> labels) {}

    interface Alertmanager {
        void postAlerts(List<Alert> alerts);

        Flux<Alert> getAlerts(List<String> filter);

        Created postSilences(Silence silence);

        Optional<Stored> getSilence(UUID silenceId);

        void deleteSilence(UUID silenceId);
    }

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        Path config = Files.writeString(
                folder.resolve("config.yml"), "route: {receiver: nobody}\nreceivers: [{name: nobody}]");
        int port = Programs.freePort();
        alertmanager = new ProcessBuilder(
                        "prometheus-alertmanager",
                        "--config.file=" + config,
                        "--storage.path=" + folder,
                        "--web.listen-address=127.0.0.1:" + port,
                        "--cluster.listen-address=")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        app = Apps.start(
                WebApplicationType.SERVLET,
                "openapi.clients.alerts: {spec: '%s', base-url: 'http://127.0.0.1:%d/api/v2', on-status: {404: empty}}"
                        .formatted(
                                Programs.shared("documents/alertmanager/openapi.yaml")
                                        .toUri(),
                                port));
        client = app.getBean(OpenApiClient.class);
        Awaitility.await().atMost(Duration.ofSeconds(60)).ignoreExceptions().until(() -> client.operation("getStatus")
                .blocking()
                .execute()
                .status()
                .is2xxSuccessful());
    }

    @AfterAll
    static void stop() throws InterruptedException {
        alertmanager.destroyForcibly().waitFor();
        app.close();
    }

    @Test
    void postsAndFiltersAlertsAndCurlGetsTheSameAnswer() throws Exception {
        client.operation("postAlerts")
                .body(List.of(
                        new Alert(Map.of("alertname", "Disk", "team", "a&b 'c'")),
                        new Alert(Map.of("alertname", "Disk", "team", "d"))))
                .blocking()
                .retrieve(Void.class);
        Map<String, Object> params =
                Map.of("filter", List.of("alertname=\"Disk\"", "team=\"a&b 'c'\""), "active", true);
        JsonNode alerts =
                client.operation("getAlerts").params(params).blocking().retrieve(JsonNode.class);
        assertThat(alerts.findValuesAsString("team")).containsExactly("a&b 'c'");
        String curl = Apps.json(Apps.url(app) + "/actuator/openapiclients/alerts/getAlerts?params="
                        + Apps.encode(Json.MAPPER.writeValueAsString(params)))
                .get("curl")
                .asString();
        assertThat(Json.MAPPER.readTree(Programs.shell(curl))).isEqualTo(alerts);
    }

    @Test
    void createsReadsAndDeletesASilence() {
        UUID id = client.operation("postSilences")
                .body(silence())
                .blocking()
                .retrieve(Created.class)
                .silenceID();
        Call get = client.operation("getSilence").param("silenceID", id);
        assertThat(get.blocking().retrieve(Stored.class)).isEqualTo(new Stored("repairs", new State("active")));
        client.operation("deleteSilence").param("silenceID", id).blocking().retrieve(Void.class);
        assertThat(get.blocking().retrieve(Model.class).get("status").getString("state"))
                .isEqualTo("expired");
        assertThat(get.param("silenceID", UUID.randomUUID())
                        .retrieve(Stored.class)
                        .blockOptional())
                .isEmpty();
    }

    @Test
    void worksThroughATypedInterface() {
        Alertmanager typed = TypedClients.create(client, Alertmanager.class);
        typed.postAlerts(List.of(new Alert(Map.of("alertname", "Typed"))));
        assertThat(typed.getAlerts(List.of("alertname=Typed")).collectList().block())
                .containsExactly(new Alert(Map.of("alertname", "Typed")));
        UUID id = typed.postSilences(silence()).silenceID();
        typed.deleteSilence(id);
        assertThat(typed.getSilence(id)).contains(new Stored("repairs", new State("expired")));
        assertThat(typed.getSilence(UUID.randomUUID())).isEmpty();
    }

    private static Silence silence() {
        return new Silence(
                List.of(new LabelMatcher("job", "backup", false)),
                Instant.now(),
                Instant.now().plusSeconds(600),
                "test",
                "repairs");
    }
}
