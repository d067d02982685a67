package dev.openapiclient.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.CallTimeoutException;
import dev.openapiclient.error.CircuitOpenException;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.error.RateLimitedException;
import dev.openapiclient.request.Credentials;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.http.HttpHeaders;
import reactor.core.publisher.Flux;

class VendorLimitsTest extends WithServer {
    private final MeterRegistry meters = new SimpleMeterRegistry();

    @Test
    void attemptsCountAndATurnPastTheDeadlineIsRefusedAtOnce() {
        server.reply(Loopback.status(503), Loopback.status(200), Loopback.status(503));
        runner("rate-limit: 3/h, retry.initial-delay: 1ms").run(context -> {
            OpenApiClient books = context.getBean(OpenApiClient.class);
            sent(books.operation("search"));
            assertThat(books.operation("search").blocking().execute().status().value())
                    .as("the answer that there is")
                    .isEqualTo(503);
            assertThatThrownBy(books.mutate()
                            .header("X-User", 1)
                            .build()
                            .operation("search")
                            .blocking()::execute)
                    .hasMessageContainingAll("'search'", "3/h", "'rate-limit'")
                    .isInstanceOfSatisfying(RateLimitedException.class, refusal -> {
                        assertThat(refusal.retryAfter()).isBetween(Duration.ofMinutes(50), Duration.ofHours(1));
                        assertThat(refusal.mayHaveBeenSent()).isFalse();
                    });
        });
        assertThat(server.requests).hasSize(3);
        assertThat(meters.get("openapi.client.refusals")
                        .tags("client", "books", "reason", "rate-limit")
                        .counter()
                        .count())
                .isEqualTo(2);
    }

    @Test
    void callsWaitForTheirTurn() {
        runner("rate-limit: 5/300ms").run(context -> {
            Call search = context.getBean(OpenApiClient.class).operation("search");
            long start = System.nanoTime();
            assertThat(Flux.range(0, 20).flatMap(i -> search.execute()).count().block())
                    .isEqualTo(20);
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(600));
        });
    }

    @Test
    void a429PausesTheCallsWithTheSameCredentialsOnly() {
        server.reply(Loopback.status(429, "Retry-After: 600"), Loopback.status(200));
        OpenApiClient books = build(books().set(Setting.RATE_LIMIT, "100/s"));
        Function<String, Call> as = key -> books.operation("search").credentials("query_key", Credentials.token(key));
        sent(as.apply("ann"));
        assertThatThrownBy(as.apply("ann").param("q", "other").blocking()::execute)
                .isInstanceOf(RateLimitedException.class)
                .hasMessageContaining("429");
        sent(as.apply("bob"));
        assertThat(server.targets()).containsExactly("/books?k=ann", "/books?k=bob");
    }

    @Test
    void aShortPauseIsWaitedOut() {
        server.reply(Loopback.status(429, "retry-after-ms: 1500"), Loopback.status(200));
        runner("rate-limit: 100/s, retry.max-retries: 0").run(context -> {
            Call search = context.getBean(OpenApiClient.class).operation("search");
            long start = System.nanoTime();
            search.execute().then(search.execute()).block();
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(1500));
            assertThat(meters.get("openapi.client.rate.waits").timer().count()).isPositive();
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Retry-After       | 90
            retry-after-ms    | 90000
            RateLimit         | limit=10, remaining=0, reset=90
            RateLimit         | "day";r=7;t=5000, "minute";r=0;t=90, "burst";r=0;t=1
            RateLimit-Reset   | 90
            X-RateLimit-Reset | EPOCH
            X-RateLimit-Reset | EPOCH000
            """)
    void readsHowLongToPause(String name, String value) {
        HttpHeaders headers = new HttpHeaders();
        headers.set(name, value.replace("EPOCH", String.valueOf(Instant.now().getEpochSecond() + 90)));
        assertThat(AskedWaits.pause(headers)).isBetween(Duration.ofSeconds(60), Duration.ofSeconds(90));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Sat, 06 Nov 2049 08:49:37 GMT", "Saturday, 06-Nov-49 08:49:37 GMT", "Sat Nov  6 08:49:37 2049"})
    void retryAfterTakesEveryFormOfDate(String date) {
        HttpHeaders headers = new HttpHeaders();
        headers.set("Retry-After", date);
        assertThat(Instant.now().plus(Retries.retryAfter(headers)))
                .isBetween("2049-11-06T08:49:00Z", "2049-11-06T08:50:00Z");
    }

    @Test
    void serverErrorsAndTimeoutsOpenTheCircuitButClientErrorsAndRefusalsDoNot() {
        runner("circuit-breaker: {enabled: true, window: 3, failure-rate: 1, open-for: 1h}, retry.max-retries: 0")
                .run(context -> {
                    Call search = context.getBean(OpenApiClient.class).operation("search");
                    server.reply(
                            Loopback.status(500),
                            Loopback.status(404),
                            Loopback.status(429),
                            Loopback.reset(),
                            Loopback.silence());
                    Stream.of(search, search, search).forEach(this::sent);
                    refusals(search.param("page_size", 1000));
                    assertThatThrownBy(search.blocking()::execute).hasMessageContaining("broke off");
                    assertThat(meters.get("openapi.client.circuits.open")
                                    .gauge()
                                    .value())
                            .isZero();
                    assertThatThrownBy(search.timeout(Duration.ofMillis(500)).blocking()::execute)
                            .isInstanceOf(CallTimeoutException.class);
                    assertThatThrownBy(search.blocking()::execute)
                            .isInstanceOf(CircuitOpenException.class)
                            .hasMessageContainingAll("'search'", "'circuit-breaker'");
                    assertThat(meters.get("openapi.client.circuits.open")
                                    .gauge()
                                    .value())
                            .isOne();
                    assertThat(meters.get("openapi.client.refusals")
                                    .tag("reason", "circuit-breaker")
                                    .counter()
                                    .count())
                            .isOne();
                });
    }

    @Test
    void theCircuitClosesWhenTheServerIsBack() {
        server.reply(Loopback.status(500), Loopback.status(200));
        runner("circuit-breaker: {enabled: true, window: 1, open-for: 50ms}").run(context -> {
            Call search = context.getBean(OpenApiClient.class).operation("search");
            sent(search);
            assertThat(meters.get("openapi.client.circuits.open").gauge().value())
                    .isOne();
            Awaitility.await().ignoreException(CircuitOpenException.class).until(() -> sent(search) != null);
            assertThat(meters.get("openapi.client.circuits.open").gauge().value())
                    .isZero();
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"10", "0/s", "10/week", "-1/s"})
    void aBadRateFailsTheStart(String rate) {
        assertThatThrownBy(books().set(Setting.RATE_LIMIT, rate)::build)
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("10/s");
    }

    private ApplicationContextRunner runner(String settings) {
        return Apps.runner("openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url() + "', "
                        + settings + "}")
                .withBean(MeterRegistry.class, () -> meters);
    }
}
