package dev.openapiclient.polling;

import static dev.openapiclient.testing.Loopback.json;
import static dev.openapiclient.testing.Loopback.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.openapiclient.Call;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.OperationFailedException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which servers say how far their work is. */
class StatusWordsTest extends WithServer {
    private static final String JOBS = """
            openapi: 3.1.0
            paths:
              /jobs:
                post: {operationId: order}
              /jobs/{id}:
                get: {operationId: getJob}
            """;
    private static final Loopback.Reply TAKEN = status(202, "Location: /jobs/1");

    private final Call order = build(spec(JOBS)).operation("order").set(Setting.POLLING_INTERVAL, Duration.ofMillis(1));

    record Report(String title) {}

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'status':{'state':'RUNNING'}}",
                "{'data':{'status':'pending'}}",
                "{'state':'JOB_STATE_QUEUED'}",
                "{'status':'uploading'}",
                "{'done':false}"
            })
    void workUnderWayIsNotTheResult(String body) {
        server.reply(TAKEN, ok(body), ok("{'title':'May','done':true}"));
        assertThat(order.blocking().await(Report.class)).isEqualTo(new Report("May"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'status':'completed','error':'disk full'}",
                "{'status':{'state':'DONE','errorResult':{'reason':'invalid'}}}",
                "{'state':'JOB_STATE_FAILED'}",
                "{'status':'incomplete'}",
                "{'done':true,'error':{'code':3}}",
                "{'done':true,'error':{}}"
            })
    void aFailureIsNotTheResult(String body) {
        server.reply(TAKEN, ok(body));
        assertThatExceptionOfType(OperationFailedException.class)
                .isThrownBy(() -> order.blocking().await(Report.class));
    }

    @Test
    void aRedirectThatAddsASlashHidesNoFailure() {
        server.reply(TAKEN, status(301, "Location: /jobs/1/"), ok("{'status':'failed'}"));
        assertThatExceptionOfType(OperationFailedException.class)
                .isThrownBy(() -> order.blocking().await(Report.class));
    }

    @Test
    void aRedirectToAFailureWithItsErrorIsNoResult() {
        server.reply(TAKEN, status(303, "Location: /failures/1"), ok("{'status':'failed','error':'disk full'}"));
        assertThatExceptionOfType(OperationFailedException.class)
                .isThrownBy(() -> order.blocking().await(Report.class));
    }

    @Test
    void aStartThatRedirectsToItsStatusIsPolledThere() {
        server.reply(
                status(303, "Location: /jobs/1"), ok("{'status':'running'}"), ok("{'status':'done','title':'May'}"));
        assertThat(order.blocking().await(Report.class)).isEqualTo(new Report("May"));
    }

    @Test
    void anErrorOfZerosIsNoFailure() {
        server.reply(TAKEN, ok("{'done':true,'error':{'code':0,'message':''},'response':{'title':'May'}}"));
        assertThat(order.blocking().await(Report.class)).isEqualTo(new Report("May"));
    }

    @Test
    void aStageOfWorkThatCannotBeFollowedAsksForSettings() {
        server.reply(ok("{'id':'1','status':'validating_files'}"));
        assertThatExceptionOfType(ConfigurationException.class)
                .isThrownBy(() -> order.blocking().await(Report.class))
                .withMessageContaining("polling.operation");
    }

    @Test
    void aNamedStatusOperationMayLeaveDoneOut() {
        Call named = order.set(Setting.POLLING_OPERATION, "getJob");
        Call described = named.set(Setting.POLLING_STATUS, "/done")
                .set(Setting.POLLING_DONE, List.of("true"))
                .set(Setting.POLLING_RESULT, "/response");
        Loopback.Reply open = ok("{'id':'1','name':'operations/1'}");
        for (Call call : List.of(named, described)) {
            server.reply(open, open, ok("{'done':true,'response':{'title':'May'}}"));
            assertThat(call.blocking().await(Report.class)).isEqualTo(new Report("May"));
        }
    }

    private static Loopback.Reply ok(String body) {
        return json(200, body.replace('\'', '"'));
    }
}
