package dev.openapiclient.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Json;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.Programs;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.MediaType;
import tools.jackson.databind.JsonNode;

/** The cases of wire-cases.json, which are model-labelled from the OpenAPI texts. */
class WireCasesTest extends WithServer {
    static Stream<Named<JsonNode>> cases() throws IOException {
        return Json.MAPPER
                .readTree(new ClassPathResource("wire-cases.json").getContentAsByteArray())
                .valueStream()
                .map(each -> Named.of(each.get("name").asString(), each));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theClientSendsExactlyThis(JsonNode each) throws Throwable {
        check(each, () -> call(each).blocking().execute());
    }

    @Tag("external")
    @ParameterizedTest
    @MethodSource("cases")
    void curlSendsTheSame(JsonNode each) throws Throwable {
        check(each, () -> Programs.shell(call(each).preview().revealSecrets().curl()));
    }

    private void check(JsonNode each, org.junit.jupiter.api.function.Executable send) throws Throwable {
        JsonNode expected = each.get("expect");
        if (expected.has("error")) {
            assertThatThrownBy(send::execute)
                    .isInstanceOf(OpenApiClientException.class)
                    .hasMessageContainingAll(Json.texts(expected.get("error")).toArray(String[]::new));
            assertThat(server.requests).isEmpty();
            return;
        }
        send.execute();
        assertThat(server.requests)
                .extracting(Loopback.Request::line)
                .containsExactly(expected.get("method").asString() + " "
                        + expected.get("target").asString());
        Loopback.Request sent = server.last();
        expected.path("headers")
                .forEachEntry(
                        (name, value) -> assertThat(sent.header(name)).as(name).isEqualTo(Json.text(value)));
        checkContent(expected, sent.text());
        if (expected.has("parts")) {
            String[] parts = sent.text()
                    .split("(\r\n)?--"
                            + MediaType.parseMediaType(sent.header("content-type"))
                                    .getParameter("boundary"));
            assertThat(parts).hasSize(expected.get("parts").size() + 2);
            for (int i = 1; i < parts.length - 1; i++) {
                JsonNode part = expected.get("parts").get(i - 1);
                String[] sides = parts[i].split("\r\n\r\n", 2);
                assertThat(sides[0])
                        .contains(
                                "name=\"" + part.get("name").asString() + "\"",
                                "Content-Type: " + Json.text(part.path("contentType"), ""));
                checkContent(part, sides[1]);
            }
        }
    }

    private static void checkContent(JsonNode expected, String content) {
        if (expected.has("text")) {
            assertThat(content).isEqualTo(expected.get("text").asString());
        }
        if (expected.has("json")) {
            assertThat(Json.same(Json.MAPPER.readTree(content), expected.get("json")))
                    .as(content)
                    .isTrue();
        }
    }

    private Call call(JsonNode each) {
        OpenApiClient.Builder builder = OpenApiClient.builder()
                .spec(Json.text(each.get("spec"), each.get("spec").toString())
                        .replace("HOST", URI.create(server.url()).getAuthority()));
        each.path("credentials")
                .forEachEntry((scheme, given) -> builder.credentials(
                        scheme,
                        given.has("token")
                                ? Credentials.token(given.get("token").asString())
                                : Credentials.basic(
                                        given.get("username").asString(),
                                        given.get("password").asString())));
        Call call = build(builder).operation(each.get("operation").asString());
        for (Map.Entry<String, JsonNode> param : each.path("params").properties()) {
            call = call.param(param.getKey(), Json.MAPPER.treeToValue(param.getValue(), Object.class));
        }
        call = each.has("contentType")
                ? call.contentType(
                        MediaType.parseMediaType(each.get("contentType").asString()))
                : call;
        return each.has("body") ? call.body(Json.MAPPER.treeToValue(each.get("body"), Object.class)) : call;
    }
}
