package dev.openapiclient.typed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.net.URI;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.format.annotation.DateTimeFormat;
import org.springframework.mock.web.MockMultipartFile;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.service.annotation.DeleteExchange;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.annotation.HttpExchange;
import org.springframework.web.service.annotation.PostExchange;
import org.springframework.web.service.annotation.PutExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

class HttpExchangeTest extends WithServer {
    private static final String DOCUMENT = """
            openapi: 3.1.1
            paths:
              /jars:
                get:
                  parameters:
                    - {name: id, in: query, schema: {type: array, items: {type: integer}}}
                    - {name: size, in: query, schema: {type: integer, maximum: 50}}
                    - {name: sort, in: query, schema: {type: string}}
                    - {name: X-Shelf, in: header, schema: {type: string}}
                    - {name: visit, in: cookie, schema: {type: string}}
                post:
                  requestBody:
                    required: true
                    content:
                      application/json: &jar {schema: {required: [label], properties: {label: {type: string}, size: {type: integer}}}}
                      application/x-www-form-urlencoded: *jar
              /jars/{id}/lids/{lid_id}:
                delete:
                  parameters:
                    - {name: id, in: path, required: true, schema: {type: integer}}
                    - {name: lid_id, in: path, required: true, schema: {type: integer}}
                    - {name: id, in: query, schema: {type: integer}}
              /jars/photo:
                put:
                  requestBody:
                    content:
                      multipart/form-data:
                        schema: {required: [photo], properties: {photo: {type: string, format: binary}, note: {type: string}}}
            """;

    record Jar(String label, int size) {}

    @HttpExchange(url = "/v1/jars", headers = "X-Shelf=top")
    interface Jars {
        @GetExchange(accept = "text/csv")
        void list(
                @RequestParam("id") List<Long> ids,
                @RequestParam(defaultValue = "20") Integer size,
                @RequestParam Optional<String> sort,
                @CookieValue(required = false) String visit,
                @RequestHeader("Authorization") String token);

        @GetExchange
        void since(@RequestParam("sort") @DateTimeFormat(pattern = "dd.MM.yyyy") Optional<LocalDate> day);

        @GetExchange("?sort=label&size={n}")
        void sorted(@PathVariable int n);

        @GetExchange
        void any(@RequestParam Map<String, ?> query, @RequestHeader Map<String, String> headers);

        @PostExchange
        void add(@RequestBody Jar jar);

        @PostExchange(contentType = "application/x-www-form-urlencoded")
        void post(@RequestParam String label, @RequestParam int size);

        @DeleteExchange("/{jar}/lids/{id}")
        void open(@PathVariable("id") long lid, @PathVariable String jar, @RequestParam("id") int reason);

        @PutExchange("photo")
        void upload(MultipartFile photo, @RequestPart(name = "note", required = false) String text);
    }

    static Stream<Consumer<Jars>> calls() {
        return Stream.of(
                jars -> jars.list(List.of(1L, 2L), null, Optional.empty(), "v1", "Bearer t"),
                jars -> jars.list(List.of(1L), 5, Optional.of("a b"), null, "Bearer t"),
                jars -> jars.any(new TreeMap<>(Map.of("size", 3, "sort", "x")), Map.of("X-Trace", "1")),
                jars -> jars.since(Optional.of(LocalDate.of(2024, 3, 1))),
                jars -> jars.add(new Jar("jam", 2)),
                jars -> jars.post("jam", 2),
                jars -> jars.open(2, "1", 3));
    }

    @ParameterizedTest
    @MethodSource("calls")
    void sendsWhatSpringsOwnProxySends(Consumer<Jars> call) {
        call.accept(HttpServiceProxyFactory.builderFor(RestClientAdapter.create(RestClient.builder()
                        .requestFactory(new org.springframework.http.client.SimpleClientHttpRequestFactory())
                        .baseUrl(server.url())
                        .build()))
                .build()
                .createClient(Jars.class));
        Loopback.Request springs = server.last();
        call.accept(TypedClients.create(client(), Jars.class));
        assertThat(server.requests).hasSize(2);
        assertThat(server.last().line()).isEqualTo(springs.line());
        assertThat(server.last().text()).isEqualTo(springs.text());
        for (String name : List.of("X-Shelf", "X-Trace", "Authorization", "Cookie")) {
            assertThat(server.last().header(name)).as(name).isEqualTo(springs.header(name));
        }
    }

    @Test
    void partsAndAQueryInTheUrlAreRead() {
        Jars jars = TypedClients.create(client(), Jars.class);
        jars.sorted(4);
        assertThat(server.last().target()).isEqualTo("/v1/jars?size=4&sort=label");
        jars.list(List.of(), 1, Optional.empty(), null, "t");
        assertThat(server.last().header("Accept")).isEqualTo("text/csv");
        jars.upload(new MockMultipartFile("photo", "jam.png", "image/png", "PNG".getBytes(UTF_8)), "new");
        assertThat(server.last().text())
                .contains("name=\"photo\"; filename=\"jam.png\"", "image/png", "\r\n\r\nPNG", "name=\"note\"", "new");
    }

    @Test
    void eachCallIsCheckedToo() {
        Jars jars = TypedClients.create(client(), Jars.class);
        assertThatThrownBy(() -> jars.sorted(51)).isInstanceOf(InvalidRequestException.class);
        assertThatThrownBy(() -> jars.any(Map.of("sise", 1), Map.of())).hasMessageContaining("sise");
        assertThat(server.requests).isEmpty();
    }

    @Test
    void placeholdersAreResolved() {
        @HttpExchange("${jars.url}")
        interface Placed {
            @GetExchange("/jars")
            void list();
        }
        TypedClients.create(client(), Placed.class, text -> text.replace("${jars.url}", server.url() + "/v1"))
                .list();
        assertThat(server.last().target()).isEqualTo("/v1/jars");
        assertThatThrownBy(() -> TypedClients.create(client(), Placed.class)).hasMessageContaining("placeholder");
    }

    @Test
    void whatTheDocumentLacksIsRefusedAtStartUp() {
        interface Wrong {
            @GetExchange("/v2/jars")
            void path();

            @GetExchange("http://127.0.0.1:1/v1/jars")
            void host();

            @GetExchange("/jars")
            void names(@RequestParam int sise, @RequestHeader("X-Shelv") String shelf, @RequestParam boolean size);

            @GetExchange("/jars")
            void anywhere(URI uri);

            @PutExchange("/jars/photo")
            void parts(@RequestPart byte[] foto);

            @GetExchange("/jars")
            void body(@RequestBody Jar jar);

            @DeleteExchange("/jars/{a}/lids/{b}")
            void optional(@PathVariable(required = false) Long a);
        }
        assertThatThrownBy(() -> TypedClients.create(client(), Wrong.class))
                .hasMessageContainingAll(
                        "path: no operation 'GET /v2/jars'. Declared: GET /jars",
                        "host: no operation",
                        "names: no query parameter 'sise'. Declared: size",
                        "names: no header parameter 'X-Shelv'",
                        "names: the parameter 'size' is boolean",
                        "anywhere: an argument of type URI is not supported",
                        "parts: the body has no field 'foto'. Declared: photo",
                        "parts: the body needs the field 'photo'",
                        "body: the operation takes no body",
                        "optional: the parameter 'path.id' is required, and its argument is optional",
                        "optional: the parameter 'lid_id' is required, and no argument");
    }

    private OpenApiClient client() {
        return build(spec(DOCUMENT).baseUrl(server.url() + "/v1"));
    }
}
