package dev.openapiclient.polling;

import static dev.openapiclient.testing.Loopback.json;
import static dev.openapiclient.testing.Loopback.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.OperationFailedException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.schema.Model;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

class AwaitTest extends WithServer {
    private static final String JOBS = """
            openapi: 3.1.0
            security: [{key: []}]
            paths:
              /reports:
                post: {operationId: order, responses: {'202': {description: taken}}}
              /reports/{id}:
                parameters: [{name: id, in: path, required: true, schema: {type: string}}]
                put: {operationId: replace}
                delete: {operationId: remove}
                get:
                  responses:
                    '200': {content: {application/json: {schema: {$ref: '#/components/schemas/Report'}}}}
              /shops/{shop}/videos/{id}/convert:
                post: {operationId: convert}
              /shops/{shop}/jobs/{id}:
                get: {operationId: getJob}
              /v1/{name}:
                get: {operationId: getOperation}
              /v1/reports:
                post:
                  operationId: make
                  responses:
                    '200':
                      content:
                        application/json:
                          schema: {properties: {name: {}, done: {}, error: {}, response: {}}}
            components:
              schemas:
                Report: {properties: {title: {type: string}}}
              securitySchemes:
                key: {type: apiKey, in: header, name: X-Key}
            """;
    private static final Loopback.Reply REPORT = json(200, "{\"title\":\"May\"}");
    private static final Report MAY = new Report("May");

    private final List<Duration> waits = new CopyOnWriteArrayList<>();
    private final OpenApiClient jobs = build(jobs(wait -> Mono.fromRunnable(() -> waits.add(wait))));
    private final Call order = jobs.operation("order");
    private final Call replace = jobs.operation("replace").param("id", "7");
    private final Call convert =
            jobs.operation("convert").param("shop", "s").param("id", "video").set(Setting.POLLING_OPERATION, "getJob");

    record Report(String title) {}

    @Test
    void aLocationIsPolledUntilItStopsAnswering202() {
        server.reply(status(202, "Location: /q/1", "Retry-After: 7"), status(202, "Location: 2"), REPORT);
        assertThat(order.blocking().await(Report.class)).isEqualTo(MAY);
        assertThat(lines()).containsExactly("POST /reports", "GET /q/1", "GET /q/2");
        assertThat(waits).containsExactly(Duration.ofSeconds(7), Duration.ofSeconds(2));
        assertThat(server.last().header("X-Key")).isEqualTo("secret");
    }

    @Test
    void a200ThatReportsWorkUnderWayIsNotTheResult() {
        server.reply(status(202, "Location: /q/1"), state("in_progress"), status(303, "Location: /reports/7"), REPORT);
        assertThat(order.blocking().await(Model.class).name()).isEqualTo("Report");
        assertThat(lines()).endsWith("GET /q/1", "GET /q/1", "GET /reports/7");
    }

    @Test
    void afterItsMonitorAPutReadsTheResourceWithoutItsPreconditions() {
        server.reply(status(201, "Azure-AsyncOperation: /ops/1"), state("Custom"), state("Succeeded"), REPORT);
        assertThat(replace.header("If-None-Match", "*")
                        .header("Idempotency-Key", "k")
                        .blocking()
                        .await(Report.class))
                .isEqualTo(MAY);
        assertThat(lines()).containsExactly("PUT /reports/7", "GET /ops/1", "GET /ops/1", "GET /reports/7");
        assertThat(server.last().headers()).doesNotContainKeys("if-none-match", "idempotency-key");
    }

    @Test
    void aMonitorHoldsTheResultOrSaysWhereItIs() {
        Loopback.Reply taken = status(202, "Operation-Location: /ops/1");
        server.reply(taken, json(200, "{\"status\":\"succeeded\",\"result\":{\"title\":\"May\"}}"));
        assertThat(order.blocking().await(Report.class)).isEqualTo(MAY);
        server.reply(
                taken,
                json(200, "{\"status\":\"succeeded\",\"resourceLocation\":\"/reports/7\"}"),
                status(202),
                REPORT);
        assertThat(order.blocking().await(Report.class)).isEqualTo(MAY);
        server.reply(taken, state("Succeeded"));
        assertThat(jobs.operation("remove").param("id", "7").blocking().await(Report.class))
                .isNull();
    }

    @Test
    void aProvisioningStateIsPolledOnTheResource() {
        server.reply(
                json(201, "{\"properties\":{\"provisioningState\":\"Baking\"}}"),
                json(200, "{\"title\":\"May\",\"properties\":{\"provisioningState\":\"Succeeded\"}}"));
        assertThat(replace.blocking().await(Report.class)).isEqualTo(MAY);
        assertThat(lines()).containsExactly("PUT /reports/7", "GET /reports/7");
    }

    @Test
    void anOperationObjectIsPolledByItsNameUntilItIsDone() {
        Loopback.Reply open = json(200, "{\"name\":\"projects/a b/operations/1\"}");
        server.reply(
                open, open, json(200, "{\"done\":true,\"response\":{\"@type\":\"t/a.v1.Report\",\"title\":\"May\"}}"));
        assertThat(jobs.operation("make").blocking().await(Model.class).name()).isEqualTo("Report");
        assertThat(server.last().line()).isEqualTo("GET /v1/projects/a%20b/operations/1");
        server.reply(open, json(200, "{\"done\":true,\"error\":{\"code\":8}}"));
        assertThatExceptionOfType(OperationFailedException.class)
                .isThrownBy(() -> jobs.operation("make").blocking().await(Report.class))
                .satisfies(failure ->
                        assertThat(failure.body().at("/error/code").asInt()).isEqualTo(8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Location", "Operation-Location"})
    void aFailureInsideA200IsATypedError(String header) {
        server.reply(status(202, header + ": /ops/1"), json(200, "{\"status\":\"Canceled\",\"why\":\"quota\"}"));
        assertThatExceptionOfType(OperationFailedException.class)
                .isThrownBy(() -> order.blocking().await(Report.class))
                .withMessageContaining("operation 'order'")
                .satisfies(failure -> {
                    assertThat(failure.state()).isEqualTo("Canceled");
                    assertThat(failure.body().get("why").asString()).isEqualTo("quota");
                });
        server.reply(status(202, header + ": /ops/1"), json(200, "{\"status\":\"DONE\",\"error\":{\"errors\":[1]}}"));
        assertThatExceptionOfType(OperationFailedException.class)
                .isThrownBy(() -> order.blocking().await(Report.class));
    }

    @Test
    void settingsDescribeAStatusOperation() {
        server.reply(
                json(200, "{\"id\":\"j1\"}"),
                json(200, "{\"job\":{\"phase\":\"mixing\"}}"),
                json(200, "{\"job\":{\"phase\":\"ready\",\"out\":{\"title\":\"May\"}}}"));
        assertThat(convert.set(Setting.POLLING_STATUS, "/job/phase")
                        .set(Setting.POLLING_DONE, List.of("ready"))
                        .set(Setting.POLLING_RESULT, "/job/out")
                        .blocking()
                        .await(Report.class))
                .isEqualTo(MAY);
        assertThat(server.last().line()).isEqualTo("GET /shops/s/jobs/j1");
    }

    @Test
    void settingsDescribeAStatusUrlAndAResultUrl() {
        server.reply(
                json(200, "{\"watch\":\"/q/1\"}"),
                json(200, "{\"status\":\"done\",\"file\":\"/f\"}"),
                Loopback.text("text/csv", "a,b"));
        assertThat(order.set(Setting.POLLING_URL, "/watch")
                        .set(Setting.POLLING_RESULT_URL, "/file")
                        .blocking()
                        .await(String.class))
                .isEqualTo("a,b");
    }

    @Test
    void wrongSettingsStartNothing() {
        for (Call call : List.of(
                order.set(Setting.POLLING_OPERATION, "getJobs"),
                convert.set(Setting.POLLING_PARAMS, Map.of("jobId", "/id")),
                order.set(Setting.POLLING_STATUS, "status"),
                order.set(Setting.POLLING_PARAMS, Map.of("id", "/id")))) {
            assertThatExceptionOfType(ConfigurationException.class)
                    .isThrownBy(() -> call.blocking().await(Report.class))
                    .withMessageContaining("polling.");
        }
        assertThat(server.requests).isEmpty();
    }

    @Test
    void workThatCannotBeFollowedIsNeverTakenForDone() {
        for (Loopback.Reply first : List.of(status(202), state("queued"))) {
            server.reply(first);
            assertThatExceptionOfType(ConfigurationException.class)
                    .isThrownBy(() -> order.blocking().await(Report.class))
                    .withMessageContaining("polling: {operation:");
        }
        server.reply(status(202, "Operation-Location: /ops/1"), json(200, "{}"));
        assertThatExceptionOfType(ConfigurationException.class)
                .isThrownBy(() -> order.blocking().await(Report.class))
                .withMessageContaining("polling.status");
        server.reply(status(202, "Location: /q/1"), status(404));
        assertThatExceptionOfType(HttpStatusException.NotFound.class)
                .isThrownBy(
                        () -> order.onStatus(404, Outcome.empty()).blocking().await(Report.class));
    }

    @Test
    void anAnswerThatIsAlreadyTheResultIsNotPolled() {
        server.reply(json(201, "{\"title\":\"May\",\"status\":\"published\"}", "Location: /reports/7"));
        assertThat(order.blocking().await(Report.class)).isEqualTo(MAY);
        assertThat(server.requests).hasSize(1);
    }

    @Test
    void theDeadlineNamesTheLastStatus() {
        server.reply(status(202, "Operation-Location: /ops/1"), state("Stuck"));
        assertThatExceptionOfType(CallTimeoutException.class)
                .isThrownBy(() -> order.set(Setting.POLLING_INTERVAL, Duration.ofMinutes(11))
                        .blocking()
                        .await(Report.class))
                .withMessageContainingAll("'Stuck'", "polling.timeout");
        assertThat(server.requests).hasSize(3);
    }

    @Test
    void anotherOriginGetsNoCredentials() {
        try (Loopback other = new Loopback().reply(REPORT)) {
            server.reply(status(202, "Location: " + other.url() + "/q/1"));
            assertThat(order.header("X-Tenant", "a").blocking().await(Report.class))
                    .isEqualTo(MAY);
            assertThat(other.last().headers()).doesNotContainKeys("x-key", "x-tenant");
        }
    }

    @Test
    void cancellingStopsThePolls() throws InterruptedException {
        CountDownLatch waiting = new CountDownLatch(1);
        CountDownLatch cancelled = new CountDownLatch(1);
        server.reply(status(202, "Location: /q/1"));
        var subscription = build(jobs(wait ->
                        Mono.never().doOnRequest(n -> waiting.countDown()).doOnCancel(cancelled::countDown)))
                .operation("order")
                .await(Report.class)
                .subscribe();
        assertThat(waiting.await(30, TimeUnit.SECONDS)).isTrue();
        subscription.dispose();
        assertThat(cancelled.await(30, TimeUnit.SECONDS)).isTrue();
        assertThat(server.requests).hasSize(1);
    }

    private OpenApiClient.Builder jobs(Function<Duration, Mono<?>> sleep) {
        OpenApiClient.Builder builder = spec(JOBS).credentials("key", Credentials.token("secret"));
        builder.blueprint().changeHooks(hooks -> hooks.withSleep(sleep));
        return builder;
    }

    private List<String> lines() {
        return server.requests.stream().map(Loopback.Request::line).toList();
    }

    private static Loopback.Reply state(String status) {
        return json(200, "{\"status\":\"" + status + "\"}");
    }
}
