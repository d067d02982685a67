package dev.openapiclient.test;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.request.ApiRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** Which operations the tests of this JVM have called. */
final class Coverage {
    private static final Map<String, Map<String, LongAdder>> CALLS = new ConcurrentSkipListMap<>();

    private Coverage() {}

    static void declare(OpenApiClient client) {
        Map<String, LongAdder> counts = counts(client.name());
        Optional.ofNullable(client.core().document().ifLoaded()).ifPresent(catalog -> catalog.operations()
                .forEach(operation -> counts.computeIfAbsent(operation.id(), id -> new LongAdder())));
    }

    static void note(ApiRequest request) {
        if (!request.plan().isRaw()) {
            counts(request.client())
                    .computeIfAbsent(request.operation().id(), id -> new LongAdder())
                    .increment();
        }
    }

    static String report() {
        StringBuilder report = new StringBuilder();
        CALLS.forEach((client, counts) -> {
            report.append(client)
                    .append(": ")
                    .append(counts.values().stream()
                            .filter(count -> count.sum() > 0)
                            .count())
                    .append(" of ")
                    .append(counts.size())
                    .append(" operations called\n");
            counts.forEach((operation, count) ->
                    report.append(String.format("%7s  %s\n", count.sum() == 0 ? "never" : count.sum(), operation)));
        });
        return report.toString();
    }

    /** Into the build's folder, if there is one, or the file that the system property names. */
    static synchronized void write() throws IOException {
        Optional<Path> file = Optional.ofNullable(System.getProperty("openapi.test.coverage"))
                .map(Path::of)
                .or(() -> Stream.of("target", "build")
                        .map(Path::of)
                        .filter(Files::isDirectory)
                        .findFirst()
                        .map(folder -> folder.resolve("openapi-coverage.txt")));
        if (file.isPresent()) {
            Files.writeString(file.get(), report());
        }
    }

    private static Map<String, LongAdder> counts(String client) {
        return CALLS.computeIfAbsent(client, name -> new ConcurrentSkipListMap<>());
    }
}
