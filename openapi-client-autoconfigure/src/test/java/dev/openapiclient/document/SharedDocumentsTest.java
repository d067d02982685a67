package dev.openapiclient.document;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("external")
class SharedDocumentsTest extends WithServer {
    static Stream<Path> overlays() throws IOException {
        return Files.list(Programs.shared("documents/overlays"))
                .filter(Files::isDirectory)
                .sorted();
    }

    static Stream<Path> documents() throws IOException {
        return Files.walk(Programs.shared("documents"))
                .filter(file -> file.toString().matches(".*/(examples|discovery|openai|openapi-3.2)/.*\\.(json|yaml)"))
                .sorted();
    }

    @ParameterizedTest
    @MethodSource("overlays")
    void anOverlayGivesItsExpectedOutput(Path set) throws IOException {
        OpenApiClient client = build(spec(set.resolve("openapi.yaml").toString())
                .set(Setting.OVERLAYS, List.of(set.resolve("overlay.yaml").toString())));
        assertThat(Json.MAPPER.readTree(client.core().catalog().document().json))
                .isEqualTo(Yaml.read(Files.readString(set.resolve("output.yaml"))));
    }

    @ParameterizedTest
    @MethodSource("documents")
    void everyOperationBuildsAValidRequest(Path file) {
        OpenApiClient client = build(spec(file.toString()));
        assertThat(client.baseUrl()).isEqualTo(server.url());
        client.operations().forEach(operation -> assertThat(
                        client.operation(operation.id()).example().preview().url())
                .startsWith(server.url()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "alertmanager/openapi.yaml",
                "examples/2.0/petstore.yaml",
                "examples/3.1/train-travel.yaml",
                "discovery/iam_v1.json"
            })
    void aSoundDocumentOfAnyFormatHasNoFindings(String file) {
        assertThat(build(spec(Programs.shared("documents/" + file).toString())).findings())
                .isEmpty();
    }
}
