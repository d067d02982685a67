package dev.openapiclient.scaffold;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandTest extends WithServer {
    private static final String DOCUMENT = """
            openapi: 3.1.1
            info: {title: Notes, version: '1'}
            paths:
              /notes/{id}:
                parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
                get:
                  operationId: notes/get
                  summary: Get a note
                  tags: [reading]
                  responses: {'200': {content: {application/json: {schema: {properties: {text: {type: string}}}}}}}
                delete:
                  operationId: notes/delete
                  responses: {'204': {description: Gone}}
            """;
    private static final String OVERLAY = """
            overlay: 1.0.0
            info: {title: Names, version: '1'}
            actions: [{target: "$.paths.*.get", update: {operationId: read}}]
            """;

    @TempDir
    Path folder;

    private Path spec;
    private Path file;

    @BeforeEach
    void writeDocument() throws IOException {
        spec = Files.writeString(folder.resolve("notes.yaml"), DOCUMENT);
        file = folder.resolve("shop/Notes.java");
    }

    @AfterEach
    void forgetConfiguration() {
        System.clearProperty("spring.config.location");
    }

    private static String run(String... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Scaffold.run(args, new PrintStream(out, true, UTF_8));
        return out.toString(UTF_8);
    }

    private String write(String... more) {
        return run(Stream.concat(
                        Stream.of(
                                "--spec",
                                spec.toString(),
                                "--client",
                                "notes",
                                "--type",
                                "shop.Notes",
                                "--out",
                                folder.toString()),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    private void configure(String client) throws IOException {
        Path yaml = Files.writeString(folder.resolve("application.yml"), "openapi.clients.notes:\n" + client.indent(2));
        System.setProperty("spring.config.location", yaml.toUri().toString());
    }

    @Test
    void itWritesOneFileForTheNamedOperationsAndSaysSo() {
        assertThat(write("notes/get")).startsWith("Wrote " + file + ": 1 operation, 1 type");
        assertThat(file).hasContent("""
                        package shop;

                        import dev.openapiclient.typed.OpenApiInterface;
                        import org.jspecify.annotations.NullMarked;
                        import org.jspecify.annotations.Nullable;

                        /** Notes. */
                        @NullMarked
                        @OpenApiInterface("notes")
                        public interface Notes {
                            /** Get a note. */
                            NotesGetResponse notesGet(long id);

                            record NotesGetResponse(@Nullable String text) {}
                        }
                        """);
    }

    @Test
    void itOverwritesOnlyByForce() {
        write("--tag", "reading");
        assertThatThrownBy(() -> write("notes/delete")).hasMessageContaining("--force");
        assertThat(file).content().contains("notesGet").doesNotContain("notesDelete");

        write("DELETE /notes/{id}", "--force");
        assertThat(file).content().contains("notesDelete").doesNotContain("notesGet");
    }

    @Test
    void withoutAnOperationItListsThem() {
        assertThat(write()).contains("notes/get     GET /notes/{id}  Get a note.", "notes/delete  DELETE /notes/{id}");
        assertThat(run("--spec", spec.toString(), "--tag", "reading"))
                .contains("notes/get")
                .doesNotContain("notes/delete");
        assertThat(file).doesNotExist();
        assertThat(run("--help")).isEqualTo(run()).contains("--reactive");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    notes/get notes/gte | no operation 'notes/gte'. Declared: notes/get
                    --tag writing       | no tag 'writing'. Declared: reading
                    --reactve           | Nearest: --reactive
                    --depth             | --depth needs a value
                    --depth=x notes/get | --depth is a number
                    --type a.B          | --type is given twice
                    --check notes/get   | --check takes whole interfaces
                    """)
    void aWrongCommandWritesNothing(String args, String message) {
        assertThatThrownBy(() -> write(args.split(" ")))
                .isInstanceOf(OpenApiClientException.class)
                .hasMessageContaining(message);
        assertThat(file).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"../Up", "shop.", "shop.class.A", "shop.List"})
    void aTypeThatCannotBeWrittenIsRefused(String type) {
        assertThatThrownBy(() -> run(
                        "--spec",
                        spec.toString(),
                        "--client",
                        "a",
                        "--out",
                        folder.toString(),
                        "--type",
                        type,
                        "notes/get"))
                .hasMessageContaining("--type");
    }

    @Test
    void anOverlayIsApplied() throws IOException {
        write("--overlay", Files.writeString(folder.resolve("o.yaml"), OVERLAY).toString(), "read");
        assertThat(file).content().contains(" read(long id)");
    }

    @Test
    void aClientAloneIsFoundInAConfigurationThatLacksItsBeansAndSecrets() throws IOException {
        configure("""
                spec: %s
                overlays: [%s]
                base-url: ${NOTES_URL}
                headers: {X-Key: '${NOTES_KEY}'}
                on-status: {409: someBean}
                """.formatted(
                        spec.toUri(),
                        Files.writeString(folder.resolve("o.yaml"), OVERLAY).toUri()));
        assertThat(run("--client", "notes")).contains("read ");
        assertThatThrownBy(() -> run("--client", "note")).hasMessageContaining("Declared: notes");
    }

    @Test
    void theTokenForTheConfiguredDocumentDoesNotGoToAnother() throws IOException {
        configure("spec: " + server.url() + "/own.yaml\ndocument.token: secret");
        server.reply(Loopback.text("application/yaml", DOCUMENT));
        run("--client", "notes", "--check", "--type", "java.io.Serializable", "--spec", server.url() + "/other.yaml");
        assertThat(server.last().header("authorization")).isNull();
    }

    @Test
    void aCheckReportsEveryMismatchAndExitsWithOne() throws Exception {
        write("notes/get", "notes/delete");
        Compiled.compile(folder, file);
        assertThat(Programs.output(check())).contains("shop.Notes fits the document.");

        Files.writeString(spec, DOCUMENT.replace("text:", "words:").replace("notes/delete", "notes/remove"));
        Process process = check().start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains("shop.Notes does not fit", "has the member 'text'", "no operation 'notesDelete'")
                .doesNotContain("\tat ");
        assertThat(process.waitFor()).isOne();
    }

    @Test
    void aCheckOfNothingFails() {
        assertThatThrownBy(() -> run("--spec", spec.toString(), "--client", "nobody", "--check"))
                .hasMessageContaining("No compiled interface");
    }

    private ProcessBuilder check() {
        ProcessBuilder java =
                Programs.java("256m", Scaffold.class, "--check", "--client", "notes", "--spec", spec.toString());
        int path = java.command().indexOf("-cp") + 1;
        java.command().set(path, folder + File.pathSeparator + java.command().get(path));
        return java;
    }
}
