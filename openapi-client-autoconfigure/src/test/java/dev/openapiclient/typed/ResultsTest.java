package dev.openapiclient.typed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.HttpStatusException;
import dev.openapiclient.response.Outcome;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.Mockito;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.util.unit.DataSize;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class ResultsTest extends WithServer {
    private static final Book EMMA = new Book(7L, "Emma");
    private static final String JSON = "{\"id\":7,\"title\":\"Emma\"}";

    interface Books {
        ResponseEntity<Book> getBook(long id);

        Mono<ResponseEntity<Book>> addBook(Book draft);

        @Operation("getBook")
        Optional<ResponseEntity<Book>> find(long id);

        ResponseEntity<Void> deleteBook(long id);

        @Operation("getBook")
        HttpHeaders headers(long id);

        Stream<Book> search();

        @Operation(value = "search", paginate = true)
        Stream<Book> walk();

        @Operation(value = "search", paginate = true)
        List<Book> all();
    }

    interface Exports {
        @Operation("exportCatalog")
        File file();

        @Operation("exportCatalog")
        Mono<Path> path();

        @Operation("exportCatalog")
        Optional<Path> maybe();

        @Operation("exportCatalog")
        InputStream bytes();

        @Operation("exportCatalog")
        Resource resource();

        @Operation("exportCatalog")
        Flux<DataBuffer> buffers();

        @Operation("exportCatalog")
        ResponseEntity<Path> entity();
    }

    @Test
    void anEntityHasTheStatusTheHeadersAndTheBody() {
        Books books = TypedClients.create(build(books()), Books.class);
        server.reply(Loopback.json(201, JSON, "ETag: \"1\""));
        assertThat(List.of(
                        books.getBook(7),
                        books.addBook(EMMA).block(),
                        books.find(7).orElseThrow()))
                .allSatisfy(entity -> {
                    assertThat(entity.getStatusCode().value()).isEqualTo(201);
                    assertThat(entity.getHeaders().getETag()).isEqualTo("\"1\"");
                    assertThat(entity.getBody()).isEqualTo(EMMA);
                });
        assertThat(books.headers(7).getETag()).isEqualTo("\"1\"");
        server.reply(Loopback.status(204));
        assertThat(books.deleteBook(7).getStatusCode().value()).isEqualTo(204);
    }

    @Test
    void anErrorIsNoEntityUnlessAHandlerSaysSo() {
        server.reply(Loopback.status(404));
        Books books = TypedClients.create(build(books()), Books.class);
        assertThatThrownBy(() -> books.getBook(7)).isInstanceOf(HttpStatusException.NotFound.class);
        assertThat(books.find(7)).isEmpty();
        ResponseEntity<Book> handled = TypedClients.create(build(books().onStatus(404, Outcome.empty())), Books.class)
                .getBook(7);
        assertThat(handled.getStatusCode().value()).isEqualTo(404);
        assertThat(handled.hasBody()).isFalse();
    }

    @Test
    void aStreamOrAListHoldsItemsAndPages() {
        Books books = TypedClients.create(build(books()), Books.class);
        Loopback.Reply first = Loopback.json(200, "[" + JSON + "]", "Link: </books?p=2>; rel=next");
        Loopback.Reply last = Loopback.json(200, "[" + JSON + "]");
        server.reply(last, first, last, first, last);
        assertThat(books.search()).containsExactly(EMMA);
        assertThat(books.walk()).containsExactly(EMMA, EMMA);
        assertThat(books.all()).containsExactly(EMMA, EMMA);
    }

    @Test
    void aFluxOfItemsFollowsThePagingThatTheSchemaShows() {
        interface Shelf {
            Flux<Book> list();
        }
        Shelf shelf = TypedClients.create(build(spec("""
                openapi: 3.1.1
                paths:
                  /books:
                    get:
                      operationId: list
                      parameters: [{name: cursor, in: query, schema: {type: string}}]
                      responses:
                        '200':
                          content:
                            application/json:
                              schema:
                                type: object
                                properties:
                                  data: {type: array, items: {properties: {id: {type: integer}, title: {type: string}}}}
                                  next_cursor: {type: string}
                """)), Shelf.class);
        server.reply(
                Loopback.json(200, "{\"data\":[" + JSON + "],\"next_cursor\":\"c\"}"),
                Loopback.json(200, "{\"data\":[" + JSON + "]}"));
        assertThat(shelf.list().collectList().block()).containsExactly(EMMA, EMMA);
        assertThat(server.targets()).containsExactly("/books", "/books?cursor=c");
    }

    @Test
    void awaitGivesTheFinalResultAndIsCheckedAgainstIt() {
        interface Printer {
            @Operation(await = true)
            Book addBook(Book draft);
        }
        interface Wrong {
            @Operation(await = true)
            List<Book> addBook(Book draft);

            @Operation(await = true)
            Flux<Book> search();
        }
        OpenApiClient client = build(books().set(Setting.POLLING_INTERVAL, Duration.ofMillis(1)));
        server.reply(Loopback.status(202, "Location: /jobs/1"), Loopback.status(202), Loopback.json(200, JSON));
        assertThat(TypedClients.create(client, Printer.class).addBook(EMMA)).isEqualTo(EMMA);
        assertThat(server.targets()).containsExactly("/books", "/jobs/1", "/jobs/1");
        assertThatThrownBy(() -> TypedClients.create(client, Wrong.class))
                .hasMessageContainingAll("addBook: the result is List", "search: 'await' gives one final result");
    }

    @Test
    void aFileHoldsTheBodyEvenIfThatNamesALocalOne(@TempDir Path folder) throws IOException {
        String body = Files.writeString(folder.resolve("mine.txt"), "mine").toString();
        server.reply(Loopback.text("text/plain", body));
        Exports exports =
                TypedClients.create(build(books().set(Setting.MAX_RESPONSE_SIZE, DataSize.ofBytes(4))), Exports.class);
        for (Path file : List.of(
                exports.file().toPath(),
                exports.path().block(),
                exports.maybe().orElseThrow(),
                exports.entity().getBody())) {
            assertThat(file).hasContent(body);
            Files.delete(file);
        }
        assertThat(DataBufferUtils.join(exports.buffers()).block().toString(UTF_8))
                .isEqualTo(body);
        try (InputStream bytes = exports.bytes()) {
            assertThat(bytes).hasContent(body);
        }
    }

    @Test
    void aFailedOrAbsentDownloadGivesNoFile() {
        Exports exports = TypedClients.create(build(books()), Exports.class);
        server.reply(Loopback.status(404));
        assertThat(exports.maybe()).isEmpty();
        assertThatThrownBy(exports::file).isInstanceOf(HttpStatusException.NotFound.class);
        assertThatThrownBy(exports::bytes).isInstanceOf(HttpStatusException.NotFound.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            attachment; filename="all books.csv"           | all books.csv
            attachment; filename*=UTF-8''b%C3%BCcher.csv   | bücher.csv
            attachment; filename="../../shelf/books.csv"   | books.csv
            attachment; filename=".."                      |
            inline                                         |
            """)
    void aResourceHasTheServersFileNameWithoutFolders(String disposition, String name) throws IOException {
        server.reply(Loopback.typed(200, "text/csv", "a,b".getBytes(UTF_8), "Content-Disposition: " + disposition));
        Resource resource = TypedClients.create(build(books()), Exports.class).resource();
        assertThat(resource.getFilename()).isEqualTo(name);
        assertThat(resource.getContentAsString(UTF_8)).isEqualTo("a,b");
    }

    @Test
    void aResultThatNoBodyCanBeIsRefusedBeforeAnyCall() {
        interface Odd {
            List<File> search();

            Flux<Path> exportCatalog();

            FileSystemResource getBook(long id);

            ResponseEntity<Flux<Book>> addBook(Book draft);

            Iterator<Book> deleteBook(long id);
        }
        assertThatThrownBy(() -> TypedClients.create(build(books()), Odd.class))
                .hasMessageContainingAll(
                        "search: a File holds a whole body",
                        "exportCatalog: a Path holds a whole body",
                        "getBook: a body cannot be read as FileSystemResource",
                        "addBook: a body cannot be read as Flux",
                        "deleteBook: a body cannot be read as Iterator");
    }

    @Test
    void anInterfaceOverAMockSaysSoWhenItIsCalled() {
        OpenApiClient mock = Mockito.mock(OpenApiClient.class, Mockito.RETURNS_DEEP_STUBS);
        Books books = TypedClients.create(mock, Books.class);
        assertThatThrownBy(() -> books.getBook(1)).hasMessageContainingAll("its client is a mock", "ApiMock");
        Mockito.verifyNoInteractions(mock);
    }
}
