package dev.openapiclient.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ConfigurationException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest extends WithServer {
    /** Prints the setting that each location passes. */
    public static void main(String[] locations) {
        for (String location : locations) {
            System.out.println("passed "
                    + catchThrowableOfType(
                                    ConfigurationException.class,
                                    () -> OpenApiClient.builder().spec(location).build())
                            .setting());
        }
    }

    @Test
    void eachLimitRefusesUnderASmallHeap(@TempDir Path folder) throws Exception {
        try (RandomAccessFile huge = new RandomAccessFile(folder.resolve("huge").toFile(), "rw")) {
            huge.setLength(3L << 30);
        }
        Files.writeString(folder.resolve("deep-json"), "{\"openapi\":\"3.0.0\",\"x\":" + "[".repeat(500_000));
        Files.writeString(folder.resolve("deep-yaml"), "x:\n" + "- ".repeat(500_000));
        Files.writeString(
                folder.resolve("aliases"),
                "a0: &a0 [x]\n"
                        + IntStream.range(1, 40)
                                .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                                .collect(Collectors.joining()));
        Files.writeString(
                folder.resolve("long-aliases"), "a: &a " + "x".repeat(1 << 20) + "\nb: [" + "*a,".repeat(5000) + "]");
        Files.writeString(
                folder.resolve("files"),
                "openapi: 3.0.0\ncomponents:\n schemas:\n"
                        + IntStream.range(0, 5001)
                                .mapToObj(i -> "  s%d: {$ref: f%d}\n".formatted(i, i))
                                .collect(Collectors.joining()));
        server.reply(Loopback.endless("application/json", " ".repeat(1 << 20), 0));
        String[] locations = Stream.concat(
                        Stream.of(server.url()),
                        Stream.of("huge", "deep-json", "deep-yaml", "aliases", "long-aliases", "files")
                                .map(name -> folder.resolve(name).toString()))
                .toArray(String[]::new);
        assertThat(Programs.output(Programs.java("64m", LimitsTest.class, locations))
                        .lines()
                        .filter(line -> line.startsWith("passed ")))
                .map(line -> line.replace("passed document.", ""))
                .containsExactly(
                        "max-size", "max-size", "max-depth", "max-depth", "max-alias-nodes", "max-size", "max-files");
    }
}
