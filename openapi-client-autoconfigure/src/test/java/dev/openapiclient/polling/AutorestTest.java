package dev.openapiclient.polling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.DecodingException;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.error.OperationFailedException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Programs;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.HttpMethod;
import tools.jackson.databind.JsonNode;

/** Runs {@code await} against the long-running operations of Microsoft's AutoRest test server, which .ci/run installs. */
@Tag("external")
class AutorestTest {
    /** The server binds every interface, so it and its client get a network of their own, which has only loopback. */
    private static final String ISOLATED = """
            ip link set lo up
            node dist/cli/cli.js run --port 3000 --coverageDirectory "$COVERAGE" >/dev/null &
            trap "kill $!" EXIT
            curl -s --noproxy '*' --retry 60 --retry-delay 1 --retry-connrefused -o /dev/null http://localhost:3000/report || exit
            "$@"
            """;

    private static final String REPORTS_FAILURE = "(?i).*(failed|canceled).*";
    private static final String BREAKS_THE_PROTOCOL =
            "LROSADs_(?!delete204Succeeded|putError201NoProvisioningStatePayload).*";

    @Test
    void everyOperationEndsAsItShouldAndEveryScenarioIsReached(@TempDir Path coverage) throws Exception {
        Path home = Path.of(System.getenv().getOrDefault("LRO_SERVER", "LRO_SERVER is not set"));
        assertThat(home).isDirectory();
        ProcessBuilder program = Programs.java("256m", Driver.class).directory(home.toFile());
        program.command().addAll(0, List.of("unshare", "--net", "--map-root-user", "sh", "-c", ISOLATED, "sh"));
        program.environment().put("COVERAGE", coverage.toString());
        List<String> lines = Programs.output(program).lines().toList();
        lines.forEach(System.out::println);
        assertThat(lines)
                .filteredOn(line -> line.startsWith("wrong") || line.startsWith("missed"))
                .isEmpty();
        assertThat(lines).filteredOn(line -> line.startsWith("reached")).hasSize(82);
    }

    /** Runs inside the isolated network. */
    static final class Driver {
        private Driver() {}

        public static void main(String[] arguments) {
            try (OpenApiClient lro = client("lro");
                    OpenApiClient hosted = client("lro-parameterized-endpoints")) {
                for (OpenApiClient client : List.of(lro, hosted)) {
                    client.operations().forEach(operation -> run(client.operation(operation.id()), operation.id()));
                }
                lro.raw(HttpMethod.GET, "/report/azure")
                        .blocking()
                        .retrieve(JsonNode.class)
                        .forEachEntry((name, count) -> {
                            if (name.startsWith("LRO")) {
                                System.out.println((count.asInt() > 0 ? "reached " : "missed ") + name);
                            }
                        });
            }
        }

        private static void run(Call call, String id) {
            String expected =
                    id.matches(REPORTS_FAILURE) ? "reported" : id.matches(BREAKS_THE_PROTOCOL) ? "refused" : "gave";
            String outcome;
            try {
                outcome = "gave " + call.example().blocking().await(JsonNode.class);
            } catch (OperationFailedException failure) {
                outcome = "reported " + failure.state();
            } catch (HttpStatusException | DecodingException | ConfigurationException failure) {
                outcome = "refused " + failure;
            } catch (OpenApiClientException failure) {
                outcome = "lost " + failure;
            }
            System.out.println((outcome.startsWith(expected) ? "right " : "wrong ") + id + " " + outcome);
        }

        /** The scenarios answer 500 where they want a retry, and some want a fixed request id. */
        private static OpenApiClient client(String name) {
            return OpenApiClient.builder()
                    .spec(Path.of("swagger", name + ".json").toUri().toString())
                    .baseUrl("http://localhost:3000")
                    .header("x-ms-client-request-id", "9C4D50EE-2D56-4CD3-8152-34347DC9F2B0")
                    .set(Setting.RETRY_STATUSES, List.of(500))
                    .set(Setting.IDEMPOTENCY_GENERATE, true)
                    .set(Setting.RETRY_INITIAL_DELAY, Duration.ofMillis(1))
                    .set(Setting.POLLING_INTERVAL, Duration.ofMillis(1))
                    .set(Setting.POLLING_TIMEOUT, Duration.ofSeconds(10))
                    .build();
        }
    }
}
