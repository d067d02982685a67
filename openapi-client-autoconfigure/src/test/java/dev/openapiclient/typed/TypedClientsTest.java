package dev.openapiclient.typed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.testing.Apps;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@ExtendWith(OutputCaptureExtension.class)
class TypedClientsTest extends WithServer {
    record Search(@Nullable String q, @Param("$top") Optional<Integer> limit) {}

    interface Finds<T> {
        Mono<T> getBook(long id);
    }

    @OpenApiInterface("books")
    interface Books extends Finds<Book> {
        List<Book> search(@Nullable String q, @Nullable Integer pageSize);

        @Operation("search")
        Flux<Book> find(Search search);

        CompletableFuture<Book> addBook(Book draft);

        @Operation("GET /books/{id}")
        Optional<Book> maybe(@Param("id") long number);

        void deleteBook(long id);

        @Operation("deleteBook")
        ApiResponse tryDelete(long id);

        default String titles(long... ids) {
            return Arrays.stream(ids)
                    .mapToObj(id -> maybe(id).map(Book::title).orElse("none"))
                    .collect(Collectors.joining(","));
        }
    }

    @AutoConfigurationPackage
    static class Here {}

    @Test
    void eachKindOfArgumentAndResultWorks() throws Exception {
        Books books = TypedClients.create(build(books().param("page_size", 10)), Books.class);
        Book emma = new Book(7L, "Emma");
        Loopback.Reply one = Loopback.json(200, "{\"id\":7,\"title\":\"Emma\"}");
        Loopback.Reply list = Loopback.json(200, "[{\"id\":7,\"title\":\"Emma\"}]");
        server.reply(one, list, list, one, one, Loopback.status(404));
        assertThat(books.getBook(7).block()).isEqualTo(emma);
        assertThat(books.search(null, 5)).containsExactly(emma);
        assertThat(books.find(new Search("a", Optional.of(2))).collectList().block())
                .containsExactly(emma);
        assertThat(books.addBook(new Book(null, "Emma")).get()).isEqualTo(emma);
        assertThat(server.last().text()).isEqualTo("{\"title\":\"Emma\"}");
        assertThat(books.titles(7, 8)).isEqualTo("Emma,none");
        assertThat(books.tryDelete(1).status().value()).isEqualTo(404);
        assertThatThrownBy(() -> books.deleteBook(1)).isInstanceOf(HttpStatusException.NotFound.class);
        assertThat(server.targets())
                .startsWith("/books/7", "/books?page_size=5", "/books?q=a&page_size=10&%24top=2", "/books");
        assertThat(books).hasToString("Books[books]");
    }

    @Test
    void anAnnotatedInterfaceIsABean() {
        Apps.runner("openapi.clients.books: {spec: 'classpath:books.yaml', base-url: '" + server.url() + "'}")
                .withUserConfiguration(Here.class)
                .run(context -> {
                    context.getBean(Books.class).deleteBook(3);
                    assertThat(server.last().line()).isEqualTo("DELETE /books/3");
                });
    }

    static Stream<Arguments> breakingEdits() {
        String book = "$.components.schemas.Book";
        String search = "$.paths['/books'].get";
        return Stream.of(
                Arguments.of("$.paths['/books/{id}'].delete", "remove: true", "deleteBook: no operation 'deleteBook'"),
                Arguments.of(
                        "$.paths['/books'].post",
                        "update: {operationId: createBook}",
                        "addBook: no operation 'addBook'"),
                Arguments.of(search + ".parameters[0]", "update: {name: text}", "search: no parameter 'q'"),
                Arguments.of(
                        search + ".parameters",
                        "update: {name: shelf, in: query, required: true}",
                        "search: the parameter 'shelf' is required, and no argument or default supplies it"),
                Arguments.of(
                        search + ".parameters[1]",
                        "update: {required: true}",
                        "search: the parameter 'page_size' is required, and its argument is optional"),
                Arguments.of(
                        "$.paths['/books/{id}'].parameters[0].schema",
                        "update: {type: string, format: uuid}",
                        "getBook: the parameter 'id' is long, and the document has string"),
                Arguments.of(
                        book + ".required",
                        "update: [isbn]",
                        "addBook: the body (Book) lacks the required member 'isbn'"),
                Arguments.of(
                        book + ".properties.title",
                        "remove: true",
                        "getBook: the result (Book) has the member 'title', which the response can never have"),
                Arguments.of(
                        book + ".properties.title",
                        "remove: true",
                        "search: the result[] (Book) has the member 'title'"),
                Arguments.of(
                        book + ".properties.id",
                        "update: {type: number}",
                        "getBook: the result.id is Long, and the document has number"),
                Arguments.of(
                        search + ".responses['200'].content.*.schema",
                        "update: {type: object}",
                        "search: the result is List, and the document has object"),
                Arguments.of("$.paths['/books'].post.requestBody", "remove: true", "addBook: no parameter 'title'"),
                Arguments.of(
                        "$.paths['/books/{id}'].delete",
                        "update: {requestBody: {required: true, content: {text/plain: {}}}}",
                        "deleteBook: the operation needs a body"),
                Arguments.of(
                        "$.paths['/books'].post.responses['201'].content",
                        "remove: true",
                        "addBook: the result is Book, and no successful response has a body"));
    }

    @ParameterizedTest
    @MethodSource("breakingEdits")
    void startUpNamesABreakingEdit(String target, String action, String mismatch, @TempDir Path folder)
            throws IOException {
        edited(folder, "{target: \"" + target + "\", " + action + "}")
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining("\n  - " + mismatch));
    }

    @Test
    void everyMismatchIsListedAtOnce(@TempDir Path folder) throws IOException {
        List<Object[]> edits = breakingEdits().limit(6).map(Arguments::get).toList();
        edited(
                        folder,
                        edits.stream()
                                .map(edit -> "{target: \"" + edit[0] + "\", " + edit[1] + "}")
                                .collect(Collectors.joining(",")))
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll(
                                edits.stream().map(edit -> (String) edit[2]).toArray(String[]::new)));
    }

    @Test
    void compatibleEditsPassAndDeprecationIsWarnedOf(@TempDir Path folder, CapturedOutput log) throws IOException {
        edited(folder, """
                {target: $.paths, update: {/new: {get: {operationId: added}}}},
                {target: "$.paths['/books'].get.parameters", update: {name: shelf, in: query}},
                {target: "$.paths['/books'].get.parameters[1]", update: {name: Page-Size, in: header}},
                {target: "$.paths['/books'].post", update: {deprecated: true, operationId: add_book, responses: {'409': {description: Taken}}}},
                {target: $.components.schemas.Book, update: {required: [added], properties: {isbn: {type: string}, added: {type: string, readOnly: true}}}}""").run(context -> assertThat(context).hasSingleBean(Books.class));
        assertThat(log)
                .contains("Books.addBook: the operation 'add_book' is deprecated")
                .doesNotContain("matches nothing");
    }

    @Test
    void aScopeOrADefaultSuppliesARequiredParameter() {
        interface OneBook {
            Book getBook();
        }
        OpenApiClient client = build(books());
        TypedClients.create(client.scope("books").param("id", 4), OneBook.class).getBook();
        assertThat(server.last().target()).isEqualTo("/books/4");
        assertThatThrownBy(() -> TypedClients.create(client, OneBook.class)).hasMessageContaining("'id' is required");
    }

    @Test
    void missingArgumentNamesGetTheirRemedy(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(
                folder.resolve("Nameless.java"), "public interface Nameless { void deleteBook(long id); }");
        assertThat(javax.tools.ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", source.toString()))
                .isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            assertThatThrownBy(() -> TypedClients.create(build(books()), loader.loadClass("Nameless")))
                    .hasMessageContaining("compile with -parameters")
                    .hasMessageNotContaining("arg0");
        }
    }

    private ApplicationContextRunner edited(Path folder, String actions) throws IOException {
        Path overlay = Files.writeString(folder.resolve("edit.yaml"), "{overlay: 1.0.0, actions: [" + actions + "]}");
        return Apps.runner(
                        "openapi.clients.books: {spec: 'classpath:books.yaml', overlays: ['" + overlay.toUri() + "']}")
                .withUserConfiguration(Here.class);
    }
}
