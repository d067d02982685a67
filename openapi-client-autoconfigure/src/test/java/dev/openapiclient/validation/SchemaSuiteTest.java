package dev.openapiclient.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.schema.Checking;
import dev.openapiclient.schema.Direction;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The JSON Schema Test Suite as a judge. Each schema is a member of a request body, once in a file of its own and once
 * inside the document under an $id. Each value is given as a tree and inside a record.
 */
@Tag("external")
class SchemaSuiteTest extends WithServer {
    private static final Path SUITE = Programs.shared("documents/json-schema");
    private static final Path TESTS = SUITE.resolve("tests/draft2020-12");
    private static final String DOCUMENT = """
            {"openapi": "3.1.1", "components": {"schemas": {"Subject": %s}},
             "paths": {"/x": {"post": {"operationId": "run", "requestBody": {"content": {"application/json": {"schema":
               {"required": ["value"], "properties": {"value": {"$ref": "#/components/schemas/Subject"}}}}}}}}}}""";

    private final Set<String> failures = new TreeSet<>();
    private final List<String> disagreements = new ArrayList<>();
    private int tests;

    @TempDir
    Path folder;

    record Box(Object value) {}

    @BeforeEach
    void serveTheRemoteSchemas() {
        server.reply(Loopback.by(request -> {
            Path file = SUITE.resolve("remotes" + request.target());
            return Files.isRegularFile(file) ? Loopback.json(200, read(file)) : Loopback.status(404);
        }));
    }

    @Test
    void onlyTheListedRequiredTestsFail() throws IOException {
        runAll(TESTS);
        assertThat(failures)
                .containsExactlyInAnyOrderElementsOf(new ClassPathResource("json-schema-failures.txt")
                        .getContentAsString(StandardCharsets.UTF_8)
                        .lines()
                        .filter(line -> !line.isBlank() && !line.startsWith("#"))
                        .toList());
        assertThat(tests - failures.size()).isGreaterThanOrEqualTo(1283);
        assertThat(disagreements).isEmpty();
    }

    @Test
    void theOptionalTestsOfPatternsAndReferencesPass() throws IOException {
        for (String name : List.of("ecmascript-regex", "non-bmp-regex", "dynamicRef", "bignum")) {
            run(TESTS.resolve("optional/" + name + ".json"));
        }
        assertThat(tests).isGreaterThan(80);
        assertThat(failures).isEmpty();
        assertThat(disagreements).isEmpty();
    }

    @Test
    void theQuickCheckKnowsNoFormatBetterThanTheFullValidator() throws IOException {
        runAll(TESTS.resolve("optional/format"));
        assertThat(tests).isGreaterThan(400);
        assertThat(disagreements).isEmpty();
    }

    private void runAll(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                run(file);
            }
        }
    }

    private void run(Path file) throws IOException {
        for (JsonNode group : Json.MAPPER.readTree(read(file))) {
            JsonNode schema = group.get("schema");
            Files.writeString(folder.resolve("subject.json"), schema.toString());
            if (schema instanceof ObjectNode object && !object.has("$id")) {
                object.put("$id", server.url() + "/subject");
            }
            tests += group.get("tests").size();
            for (String subject : List.of("{\"$ref\": \"subject.json\"}", schema.toString())) {
                Path document = Files.writeString(folder.resolve("api.json"), DOCUMENT.formatted(subject));
                try (OpenApiClient client = spec(document.toUri().toString())
                        .set(Setting.DOCUMENT_ALLOWED_ORIGINS, List.of(server.url()))
                        .build()) {
                    String prefix = file.getFileName() + " | "
                            + group.get("description").asString() + " | ";
                    group.get("tests")
                            .forEach(test -> judge(
                                    client,
                                    test,
                                    prefix + test.get("description").asString()));
                }
            }
        }
    }

    private void judge(OpenApiClient client, JsonNode test, String name) {
        JsonNode data = test.get("data");
        boolean valid = test.get("valid").asBoolean();
        if (isSent(client, Json.NODES.objectNode().set("value", data)) != valid
                || isSent(client, new Box(Json.MAPPER.treeToValue(data, Object.class))) != valid) {
            failures.add(name);
        }
        Check check = Check.of(client.core().catalog().schemas().named("Subject"), Checking.of(Direction.REQUEST));
        if (check.outline().surelyAccepts(data) != check.passes(data)) {
            disagreements.add(name);
        }
    }

    private static boolean isSent(OpenApiClient client, Object body) {
        try {
            client.operation("run").body(body).preview();
            return true;
        } catch (InvalidRequestException refused) {
            return false;
        }
    }

    /** The suite's files name a server on port 1234. */
    private String read(Path file) {
        try {
            return Files.readString(file).replace("http://localhost:1234", server.url());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
