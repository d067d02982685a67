package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.request.Credentials;
import dev.openapiclient.settings.Logging;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.web.reactive.function.client.ClientRequestObservationContext;
import org.springframework.web.reactive.function.client.WebClient;

@ExtendWith(OutputCaptureExtension.class)
class ObservabilityTest extends WithServer {
    @Test
    void aCallIsObservedWithEachAttemptAsAChildThatCarriesTheTrace() {
        List<Observation.Context> stopped = new CopyOnWriteArrayList<>();
        ObservationRegistry registry = ObservationRegistry.create();
        registry.observationConfig().observationHandler(new ObservationHandler<>() {
            @Override
            public boolean supportsContext(Observation.Context context) {
                return true;
            }

            @Override
            public void onStart(Observation.Context context) {
                if (context instanceof ClientRequestObservationContext sending) {
                    sending.getSetter()
                            .set(
                                    sending.getCarrier(),
                                    "traceparent",
                                    context.getParentObservation()
                                            .getContextView()
                                            .getName());
                }
            }

            @Override
            public void onStop(Observation.Context context) {
                stopped.add(context);
            }
        });
        server.reply(Loopback.status(503), Loopback.status(200));
        assertThat(sent(getBook(books().webClient(WebClient.builder().observationRegistry(registry))
                                .credentials("query_key", Credentials.token("s3cret"))))
                        .header("traceparent"))
                .isEqualTo("openapi.client.calls");
        Awaitility.await().until(() -> stopped.size() == 3);
        assertThat(stopped)
                .filteredOn(each -> each.getName().equals("openapi.client.calls"))
                .singleElement()
                .extracting(each -> each.getLowCardinalityKeyValues().stream()
                        .map(KeyValue::getValue)
                        .toList())
                .isEqualTo(List.of("books", "GET", "getBook", "SUCCESSFUL", "200", "/books/{id}"));
        assertThat(stopped)
                .filteredOn(each -> each.getName().equals("http.client.requests"))
                .hasSize(2)
                .allSatisfy(each -> {
                    assertThat(each.getLowCardinalityKeyValue("uri").getValue()).isEqualTo("/books/{id}");
                    assertThat(each.getHighCardinalityKeyValue("http.url").getValue())
                            .endsWith("/books/7?k=******");
                });
    }

    @ParameterizedTest
    @CsvSource({"NONE, 0", "BASIC, 2", "HEADERS, 4", "BODY, 6"})
    void eachLevelLogsMoreAndNoneASecret(Logging level, int shown, CapturedOutput log) {
        server.reply(Loopback.json(
                201,
                "{\"pin\":\"s3cret\",\"title\":\"" + "x".repeat(50_000) + "\"}",
                "Set-Cookie: a=s3cret",
                "Location: /b?token=s3cret"));
        sent(build(books().set(Setting.LOGGING, level).credentials("apiKey", Credentials.token("s3cret")))
                .operation("addBook")
                .body(Map.of("title", "Emma", "pin", "s3cret")));
        List<String> lines = List.of(
                "--> addBook POST " + server.url() + "/books",
                "<-- addBook 201",
                "X-Books-Pass: ******",
                "Set-Cookie: ******",
                "\"Emma\"",
                "{\"pin\":\"******\",\"title\":\"xxx");
        assertThat(lines).filteredOn(log.getOut()::contains).isEqualTo(lines.subList(0, shown));
        assertThat(log.getOut()).doesNotContain("s3cret").hasSizeLessThan(6000);
    }
}
