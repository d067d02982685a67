package dev.openapiclient.bench;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.document.YamlWriter;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Programs;
import io.swagger.v3.parser.OpenAPIV3Parser;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Time and retained heap from loading a large document to a first previewed request, beside swagger-parser's reading
 * of it. Each run is a new JVM that has read one small document, so JMH's warm loops would measure something else.
 */
public final class StartBenchmark {
    private static final int RUNS = 5;

    private StartBenchmark() {}

    /** Takes the document's path. */
    public static void main(String[] arguments) throws Exception {
        if (arguments.length == 2) {
            once(arguments[0], Path.of(arguments[1]));
            return;
        }
        Path whole = Path.of(arguments[0]);
        report("swagger-parser", whole, RUNS);
        report("openapi-client", whole, RUNS);
        JsonNode document = Json.MAPPER.readTree(whole);
        for (int tenths : new int[] {1, 5, 10}) {
            JsonNode part = part(document, tenths);
            for (String extension : List.of(".json", ".yaml")) {
                Path file = Files.writeString(
                        Files.createTempFile("part", extension),
                        extension.equals(".json") ? part.toString() : YamlWriter.write(part));
                report("openapi-client", file, 3);
                Files.delete(file);
            }
        }
    }

    private static void report(String reader, Path file, int runs) throws Exception {
        List<double[]> results = new ArrayList<>();
        for (int i = 0; i < runs; i++) {
            ProcessBuilder run = Programs.java("1g", StartBenchmark.class, reader, file.toString());
            run.command().addAll(1, List.of("-Xms1g", "-XX:+AlwaysPreTouch"));
            results.add(Arrays.stream(Programs.output(run)
                            .strip()
                            .replaceFirst("(?s).*\n", "")
                            .split(" "))
                    .mapToDouble(Double::parseDouble)
                    .toArray());
        }
        IntToDoubleFunction median = column ->
                results.stream().mapToDouble(each -> each[column]).sorted().toArray()[runs / 2];
        System.out.printf(
                Locale.ROOT,
                "%-15s %5.1f MB %-5s %6.2f s %6.1f MB retained%n",
                reader,
                Files.size(file) / 1e6,
                StringUtils.getFilenameExtension(file.toString()),
                median.applyAsDouble(0),
                median.applyAsDouble(1));
    }

    private static void once(String reader, Path file) throws IOException {
        Function<Path, Object> read = reader.equals("swagger-parser")
                ? path -> new OpenAPIV3Parser()
                        .readLocation(path.toString(), null, null)
                        .getOpenAPI()
                : StartBenchmark::preview;
        read.apply(new ClassPathResource("bench.yaml").getFile().toPath());
        long before = heap();
        long start = System.nanoTime();
        Object kept = requireNonNull(read.apply(file));
        double seconds = (System.nanoTime() - start) / 1e9;
        System.out.println(seconds + " " + (heap() - before) / 1e6);
        Reference.reachabilityFence(kept);
    }

    private static Object preview(Path file) {
        OpenApiClient client = OpenApiClient.builder()
                .spec(file.toString())
                .baseUrl("http://127.0.0.1:9")
                .build();
        String withBody = client.operations().stream()
                .filter(each -> each.method().equals("POST"))
                .findFirst()
                .orElseThrow()
                .id();
        return List.of(client, client.operation(withBody).example().preview().curl());
    }

    /** The document with the first part of its paths and of each kind of component. */
    private static JsonNode part(JsonNode document, int tenths) {
        JsonNode part = document.deepCopy();
        Stream.concat(Stream.of(part.get("paths")), part.get("components").valueStream())
                .filter(map -> map.size() > 100)
                .forEach(map -> ((ObjectNode) map)
                        .retain(map.propertyNames().stream()
                                .limit(map.size() * tenths / 10)
                                .collect(Collectors.toSet())));
        part.withObject("/components").set("requestBodies", document.at("/components/requestBodies"));
        return part;
    }

    private static long heap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
