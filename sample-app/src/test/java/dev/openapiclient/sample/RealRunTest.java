package dev.openapiclient.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.background.BackgroundCalls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

/** The shop as it really runs, with its stand-ins and its database file. */
@ExtendWith(OutputCaptureExtension.class)
class RealRunTest {
    @TempDir
    Path folder;

    @Test
    void theTourPrintsWhatItDidAndItsMailIsDeliveredAfterARestart(CapturedOutput output) throws IOException {
        // The first instance only queues, as if it had stopped before it got to the mail.
        try (ConfigurableApplicationContext first = start("--openapi.background.queues.default.concurrency=0")) {
            assertThat(first.getBean(BackgroundCalls.class).pending(9)).hasSize(1);
            assertThat(first.getBean(StandIn.class).outbox).isEmpty();
        }
        assertThat(output)
                .contains(
                        "Book[id=7, title=Emma, price=8.50]",
                        "Optional.empty",
                        "[Emma, Middlemarch, Moby-Dick]",
                        "5 in stock",
                        "book 8 is sold out",
                        "a gift is two copies at most",
                        "X-Api-Key: ******",
                        "/actuator/openapiclients")
                .doesNotContain("breaks the document", "demo-key");
        try (ConfigurableApplicationContext second = start("--shop.tour=false")) {
            Awaitility.await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> assertThat(
                            second.getBean(StandIn.class).outbox)
                    .containsExactly(Map.of(
                            "to", "ada@shop.example", "from", "orders@shop.example", "subject", "Your order: Emma")));
        }
    }

    private ConfigurableApplicationContext start(String argument) throws IOException {
        int port;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = socket.getLocalPort();
        }
        return SpringApplication.run(
                ShopApplication.class,
                argument,
                "--server.port=" + port,
                "--spring.datasource.url=jdbc:h2:file:" + folder.resolve("shop"));
    }
}
