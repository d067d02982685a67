package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.codec.XmlReader;
import dev.openapiclient.document.Yaml;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import org.springframework.http.MediaType;

class AnyTextProperties {
    private static final Loopback SERVER = new Loopback();
    private static final OpenApiClient CLIENT =
            OpenApiClient.builder().baseUrl(SERVER.url()).spec("""
            openapi: 3.2.0
            paths:
              /a/{path}/z:
                post:
                  operationId: run
                  parameters:
                    - {name: path, in: path, required: true}
                    - {name: query, in: query}
                    - {name: list, in: query, explode: false}
                    - {name: piped, in: query, style: pipeDelimited}
                    - {name: header, in: header}
                    - {name: cookie, in: cookie}
                    - {name: bare, in: cookie, style: cookie}
                  requestBody:
                    content: {application/json: {}, application/x-www-form-urlencoded: {}, application/xml: {}, application/yaml: {}, multipart/form-data: {}}
            """).build();

    enum Place {
        PATH,
        QUERY,
        LIST,
        PIPED,
        HEADER,
        COOKIE,
        BARE,
        JSON,
        FORM,
        XML,
        YAML,
        MULTIPART
    }

    @AfterContainer
    static void close() {
        CLIENT.close();
        SERVER.close();
    }

    @Provide
    Arbitrary<String> texts() {
        Arbitrary<String> awkward = Arbitraries.of(
                "a", "7", ".", "..", "%", "%2F", "+", " ", "&", "=", ";", ",", "|", "/", "?", "#", "{", "}", "\"", "'",
                "\\", "<", "]]>", ": ", "no", "null", "~", "\r", "\n", "\t", "\0", "é", "森", "🌲", "\uD83C");
        return Arbitraries.oneOf(
                awkward.list().ofMaxSize(4).map(parts -> String.join("", parts)),
                Arbitraries.strings().ofMaxLength(8));
    }

    @Property(tries = 1500, seed = "20261220")
    void anyTextArrivesUnchangedOrIsRefused(@ForAll Place place, @ForAll("texts") String text) {
        SERVER.reply(Loopback.status(204));
        try {
            put(place, text).blocking().execute();
        } catch (InvalidRequestException refusal) {
            assertThat(SERVER.requests).isEmpty();
            assertThat(text).as("a plain text is never refused").doesNotMatch("\\w+");
            return;
        }
        assertThat(SERVER.last().target()).matches("/a/[^/?#]+/z(\\?[^&#]*)?");
        assertThat(find(place, SERVER.last()).chars())
                .as(place.name())
                .containsExactlyElementsOf(text.chars().boxed().toList());
    }

    private static Call put(Place place, String text) {
        Call call = CLIENT.operation("run").param("path", "p");
        return switch (place) {
            case LIST, PIPED -> call.param(place.name().toLowerCase(Locale.ROOT), List.of("first", text));
            case JSON, XML, YAML ->
                call.contentType(new MediaType("application", place.name())).body(Map.of("v", text));
            case FORM -> call.contentType(MediaType.APPLICATION_FORM_URLENCODED).body(Map.of("v", text));
            case MULTIPART -> call.contentType(MediaType.MULTIPART_FORM_DATA).body(Map.of("v", text));
            default -> call.param(place.name().toLowerCase(Locale.ROOT), text);
        };
    }

    /** Reads the request as a server would. */
    private static String find(Place place, Loopback.Request request) {
        String query = request.target().substring(request.target().indexOf('=') + 1);
        return switch (place) {
            case PATH -> URI.create(request.target().split("/")[2]).getPath();
            case QUERY -> URLDecoder.decode(query, UTF_8);
            case LIST -> URLDecoder.decode(query.split(",", -1)[1], UTF_8);
            case PIPED -> URLDecoder.decode(query, UTF_8).split("\\|", -1)[1];
            case HEADER -> request.header("header");
            case COOKIE ->
                URLDecoder.decode(request.header("cookie").split(";")[0].substring("cookie=".length()), UTF_8);
            case BARE -> request.header("cookie").split(";")[0].substring("bare=".length());
            case JSON -> Json.MAPPER.readTree(request.body()).get("v").stringValue();
            case FORM -> URLDecoder.decode(request.text().split("&")[0].substring(2), UTF_8);
            case XML ->
                XmlReader.parse(request.body(), null).getDocumentElement().getTextContent();
            case YAML -> Yaml.read(request.text()).get("v").stringValue();
            case MULTIPART ->
                request.text()
                        .substring(
                                request.text().indexOf("\r\n\r\n") + 4,
                                request.text().lastIndexOf("\r\n--"));
        };
    }
}
