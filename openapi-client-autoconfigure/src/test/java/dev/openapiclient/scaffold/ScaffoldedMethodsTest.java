package dev.openapiclient.scaffold;

import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.testing.Loopback;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScaffoldedMethodsTest extends WithScaffold {
    private static final String BOOK = "{required: [id], properties: {id: {type: integer}}}";
    private static final String PAGED = document("get", """
            parameters: [{name: pageToken, in: query, schema: {type: string}}]
            responses:
              '200': {content: {application/json: {schema: {properties: {nextPageToken: {type: string}, books: {type: array, items: %s}}}}}}
            """.formatted(BOOK));

    private static String document(String method, String operation) {
        return "openapi: 3.1.1\npaths:\n  /books:\n    " + method + ":\n      operationId: books/run\n"
                + operation.indent(6);
    }

    @Test
    void parametersOfOneNameAndOneCalledBodyFindTheirPlaces() throws Exception {
        server.reply(Loopback.status(204));
        run(document("post", """
                        parameters:
                          - {name: id, in: query, required: true, schema: {type: integer}}
                          - {name: id, in: header, required: true, schema: {type: string}}
                          - {name: body, in: query, schema: {type: string}}
                          - {name: api-version, in: query, required: true, schema: {const: v1}}
                        requestBody: {content: {text/plain: {schema: {type: string}}}}
                        responses: {'204': {description: Done}}
                        """), "api.booksRun(1, \"h\", \"text\", \"q\"); return null;");
        assertThat(server.last().target()).isEqualTo("/books?id=1&body=q&api-version=v1");
        assertThat(server.last().header("id")).isEqualTo("h");
        assertThat(server.last().text()).isEqualTo("text");
    }

    @Test
    void manyOptionalParametersGoIntoRecordsThatMayBeNull() throws Exception {
        server.reply(Loopback.status(204));
        run(
                document(
                        "get",
                        IntStream.range(0, 300)
                                .mapToObj(i -> "{name: p_" + i + ", in: query, schema: {type: integer}}")
                                .collect(Collectors.joining(", ", "parameters: [", "]"))),
                "return api.booksRun(new BooksRunParams.Builder().p7(1L).build(), null, null);");
        assertThat(server.last().target()).isEqualTo("/books?p_7=1");
    }

    @Test
    void pagesAreAStream() throws Exception {
        server.reply(
                Loopback.json(200, "{\"books\": [{\"id\": 1}], \"nextPageToken\": \"2\"}"),
                Loopback.json(200, "{\"books\": [{\"id\": 2}]}"));
        assertThat(run(PAGED, "return api.booksRun().map(Book::id).toList();")).isEqualTo(List.of(1L, 2L));
        assertThat(source).contains("@Operation(paginate = true)");
    }

    @Test
    void reactiveMethodsGiveAFluxOrAMono() throws Exception {
        style = new Style(true, null);
        assertThat(source(PAGED)).contains("Flux<Book> booksRun();");
        assertThat(source(document("delete", "responses: {'204': {description: Gone}}")))
                .contains("Mono<Void> booksRun();");
    }

    @Test
    void aLongRunningOperationIsAwaited() throws Exception {
        server.reply(Loopback.status(202, "Location: /done", "Retry-After: 0"), Loopback.json(200, "{\"id\": 3}"));
        assertThat(run(document("post", """
                                responses:
                                  '200': {content: {application/json: {schema: %s}}}
                                  '202': {headers: {Location: {schema: {type: string}}}}
                                """.formatted(BOOK)), "return api.booksRun().id();"))
                .isEqualTo(3L);
    }

    @Test
    void aSuccessWithoutABodyIsEmpty() throws Exception {
        server.reply(Loopback.status(204));
        assertThat(run(
                        document(
                                "get",
                                "responses: {'200': {content: {application/json: {schema: " + BOOK + "}}}, '204': {}}"),
                        "return api.booksRun().isEmpty();"))
                .isEqualTo(true);
    }

    @Test
    void anOperationThatAlsoStreamsGetsASecondMethod() throws Exception {
        server.reply(Loopback.text("text/event-stream", "data: {\"id\": 1}\n\ndata: {\"id\": 2}\n\n"));
        assertThat(run(
                        document(
                                "get",
                                "responses: {'200': {content: {application/json: {schema: %s}, text/event-stream: {schema: %<s}}}}"
                                        .formatted(BOOK)),
                        "return api.booksRunStream().map(each -> each.id()).toList();"))
                .isEqualTo(List.of(1L, 2L));
    }

    @Test
    void aFileInAFormIsAResource() throws Exception {
        server.reply(Loopback.json(200, "{}"));
        run(
                echo("post", "multipart/form-data", "Thing: {properties: {the_file: {type: string, format: binary}}}"),
                "return api.run(new ThingInput(new org.springframework.core.io.ByteArrayResource(\"scan\".getBytes())));");
        assertThat(server.last().text()).contains("name=\"the_file\"", "scan");
    }
}
