package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.openapiclient.Call;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Validation;
import dev.openapiclient.testing.WithServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.http.MediaType;

class BodyTypesTest extends WithServer {
    private static final MediaType ZIP = MediaType.valueOf("application/zip");
    private static final MediaType JSON_PATCH = MediaType.valueOf("application/json-patch+json");
    private static final byte[] BYTES = {1, 2};

    @Test
    void anOperationThatTakesAnyBytesTakesTheCallersType() {
        Call call = post("3.0.4", "application/octet-stream", "{schema: {type: string, format: binary}}", "");
        assertThat(typeOf(call.contentType(ZIP).body(BYTES))).isEqualTo("application/zip");
        assertThat(typeOf(call.header("Content-Type", "image/png").body(BYTES))).isEqualTo("image/png");
        assertThat(sent(call.contentType(MediaType.APPLICATION_JSON).body(Map.of("a", 1)))
                        .text())
                .isEqualTo("{\"a\":1}");
        assertThat(typeOf(call.set(Setting.HEADERS, Map.of("Content-Type", "application/json"))
                        .body(BYTES)))
                .as("a default header that is meant for the JSON calls")
                .isEqualTo("application/octet-stream");
    }

    @Test
    void withValidationOffSoDoesAnyOtherAndItsSecretsStayMasked() {
        Call call = post("3.0.4", "application/json", "{schema: {properties: {pin: {format: password}}}}", "")
                .contentType(MediaType.valueOf("application/vnd.jar+json"))
                .body(Map.of("pin", "1234"));
        assertThat(refusals(call)).singleElement().asString().contains("does not take application/vnd.jar+json");
        Call unchecked = call.set(Setting.REQUEST_VALIDATION, Validation.OFF);
        assertThat(typeOf(unchecked)).isEqualTo("application/vnd.jar+json");
        assertThat(server.last().text()).isEqualTo("{\"pin\":\"1234\"}");
        assertThat(unchecked.preview().body()).doesNotContain("1234");
    }

    @Test
    void aDeclaredContentTypeParameterIsHonoured() {
        Call call = operation("3.0.4", "POST /x", """
                parameters: [{name: Content-type, in: header, schema: {enum: [application/merge-patch+json]}}]
                requestBody: {content: {application/json: {schema: {properties: {n: {type: integer}}}}}}""", "");
        Call merge = call.param("Content-Type", "application/merge-patch+json");
        assertThat(typeOf(merge.body(Map.of("n", 1)))).isEqualTo("application/merge-patch+json");
        assertThat(typeOf(merge)).as("without a body").isEqualTo("application/merge-patch+json");
        assertThat(typeOf(call.body(Map.of("n", 1)))).isEqualTo("application/json");
        assertThat(refusals(merge.body(Map.of("n", "x"))))
                .singleElement()
                .asString()
                .contains("at /n");
        assertThat(refusals(call.param("Content-Type", "text/csv").body("a")))
                .singleElement()
                .asString()
                .contains("does not take text/csv");
        assertThat(refusals(merge.contentType(MediaType.APPLICATION_JSON).body(Map.of("n", 1))))
                .singleElement()
                .asString()
                .contains("give one");
    }

    @Test
    void itsOnlyValueSaysWhatTheBytesAre() {
        Call call = operation("3.0.4", "POST /x", """
                parameters: [{name: Content-Type, in: header, required: true, schema: {enum: [application/x-tar]}}]
                requestBody: {content: {application/octet-stream: {}}}""", "");
        assertThat(typeOf(call.body(BYTES))).isEqualTo("application/x-tar");
    }

    @Test
    void aListGoesAsAJsonPatchAndAnObjectNever() {
        Call call = build(spec("""
                swagger: '2.0'
                paths:
                  /jar:
                    patch:
                      consumes: [application/json-patch+json, application/merge-patch+json, application/apply-patch+yaml]
                      parameters: [{name: body, in: body, required: true, schema: {type: object}}]
                """)).operation("PATCH /jar");
        for (Object object : List.of(Map.of("size", 3), "{\"size\":3}", "{\"size\":3}".getBytes(UTF_8))) {
            assertThat(typeOf(call.body(object))).isEqualTo("application/merge-patch+json");
            assertThat(refusals(call.body(object).contentType(JSON_PATCH)))
                    .singleElement()
                    .asString()
                    .contains("a JSON Patch is a list");
        }
        for (Object list : List.of(List.of(Map.of("op", "test")), "[{\"op\":\"test\"}]")) {
            assertThat(typeOf(call.body(list))).isEqualTo(JSON_PATCH.toString());
            assertThat(server.last().text()).isEqualTo("[{\"op\":\"test\"}]");
        }
    }

    @Test
    void aPatchMayBeDescribedByOneOfItsSteps() {
        Call call = operation("3.0.4", "PATCH /x", """
                requestBody:
                  content:
                    application/json: {schema: {type: object}}
                    application/json-patch+json: {schema: {type: object, properties: {op: {enum: [add]}}}}""", "");
        assertThat(typeOf(call.body(List.of(Map.of("op", "add"))))).isEqualTo(JSON_PATCH.toString());
        assertThat(refusals(call.body(List.of(Map.of("op", "mend")))))
                .singleElement()
                .asString()
                .contains("/0/op");
    }

    private String typeOf(Call call) {
        return sent(call).header("content-type");
    }
}
