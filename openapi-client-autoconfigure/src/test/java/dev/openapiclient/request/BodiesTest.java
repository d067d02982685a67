package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.error.InvalidRequestException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.MultiValueMap;
import reactor.core.publisher.Flux;

class BodiesTest extends WithServer {
    @TempDir
    Path folder;

    @Test
    void binaryComesFromBytesFilesResourcesAndStreams() throws IOException {
        Call call = post("3.0.4", "application/octet-stream", "{schema: {type: string, format: binary}}", "");
        byte[] bytes = {0, -1, 2};
        Path file = Files.write(folder.resolve("a.bin"), bytes);
        for (Object body : List.of(
                bytes,
                file,
                new ByteArrayResource(bytes),
                new ByteArrayInputStream(bytes),
                Flux.just(
                        new byte[] {0},
                        ByteBuffer.wrap(new byte[] {-1}),
                        DefaultDataBufferFactory.sharedInstance.wrap(new byte[] {2})))) {
            assertThat(sent(call.body(body)).body()).isEqualTo(bytes);
        }
        assertThat(server.requests.get(1).header("content-length")).isEqualTo("3");
        assertThat(refusals(call.body(folder.resolve("gone.bin"))))
                .singleElement()
                .asString()
                .contains("gone.bin");
        assertThatThrownBy(call.body(folder.resolve("gone.bin"))::preview).isInstanceOf(InvalidRequestException.class);
    }

    @Test
    void multipartHasFileNamesEncodingsAndSeveralFiles() throws IOException {
        record Upload(List<Path> photos, HttpEntity<String> note, int count) {}
        Call call = post("3.0.4", "multipart/form-data", """
                {schema: {required: [photos], properties: {photos: {type: array, items: {type: string, format: binary, minLength: 1}}}},
                 encoding: {photos: {contentType: 'image/png, image/jpeg'}}}""", "");
        HttpHeaders own = new HttpHeaders();
        own.set("X-Lang", "fi");
        Loopback.Request sent = sent(call.body(new Upload(
                List.of(
                        Files.writeString(folder.resolve("a\"1.png"), "P"),
                        Files.writeString(folder.resolve("b.jpg"), "J")),
                new HttpEntity<>("hei", own),
                2)));
        assertThat(sent.text()
                        .replace(
                                MediaType.parseMediaType(sent.header("content-type"))
                                        .getParameter("boundary"),
                                "B"))
                .isEqualTo("""
                --B
                Content-Disposition: form-data; name="photos"; filename="a%221.png"
                Content-Type: image/png

                P
                --B
                Content-Disposition: form-data; name="photos"; filename="b.jpg"
                Content-Type: image/jpeg

                J
                --B
                Content-Disposition: form-data; name="note"
                X-Lang: fi
                Content-Type: text/plain;charset=UTF-8

                hei
                --B
                Content-Disposition: form-data; name="count"
                Content-Type: text/plain;charset=UTF-8

                2
                --B--
                """.replace("\n", "\r\n"));
    }

    @Test
    void xmlFollowsTheXmlObjectThereAndBack() {
        Call call = operation("3.0.4", "POST /x", """
                requestBody: &both {content: {application/xml: {schema: {$ref: '#/components/schemas/Pet'}}}}
                responses: {'200': *both}""", """
                components:
                  schemas:
                    Pet:
                      xml: {prefix: p, namespace: 'urn:pets'}
                      properties:
                        id: {type: integer, xml: {attribute: true}}
                        name: {type: string, xml: {name: Name}}
                        tags: {type: array, xml: {wrapped: true}, items: {type: string, xml: {name: tag}}}
                        toy: {type: array, items: {type: integer}}
                """);
        Map<String, Object> pet = Map.of("toy", List.of(1), "tags", List.of("a", "b"), "name", "<R&x>", "id", 7);
        server.reply(Loopback.by(request -> Loopback.typed(200, "application/xml", request.body())));
        assertThat(call.body(pet).blocking().retrieve(Object.class)).isEqualTo(pet);
        assertThat(server.last().text())
                .isEqualTo(
                        "<?xml version=\"1.0\" encoding=\"UTF-8\"?><p:Pet xmlns:p=\"urn:pets\" id=\"7\"><Name>&lt;R&amp;x&gt;</Name><tags><tag>a</tag><tag>b</tag></tags><toy>1</toy></p:Pet>");
    }

    @Test
    void springsOwnFormsAndPartsAreTaken() {
        String schema = "{schema: {properties: {one: {type: string}, many: {type: array}}}}";
        assertThat(sent(post("3.0.4", "application/x-www-form-urlencoded", schema, "")
                                .body(MultiValueMap.fromSingleValue(Map.of("one", "a", "many", "b"))))
                        .text())
                .isEqualTo("one=a&many=b");
        org.springframework.http.client.MultipartBodyBuilder parts =
                new org.springframework.http.client.MultipartBodyBuilder();
        parts.part("one", new byte[] {'x'}).filename("a.txt");
        assertThat(sent(post("3.0.4", "multipart/form-data", schema, "").body(parts.build()))
                        .text())
                .contains("name=\"one\"; filename=\"a.txt\"", "\r\n\r\nx\r\n");
    }

    @Test
    void xmlNodeTypesOf32() {
        Call call = post(
                "3.2.0",
                "application/xml",
                "{schema: {xml: {name: doc}, properties: {lang: {xml: {nodeType: attribute}}, text: {xml: {nodeType: cdata}}}}}",
                "");
        assertThat(sent(call.body(Map.of("lang", "fi", "text", "a]]>b"))).text())
                .endsWith("<doc lang=\"fi\"><![CDATA[a]]]]><![CDATA[>b]]></doc>");
    }

    @Test
    void textYamlAndLines() {
        assertThat(sent(post("3.1.1", "text/plain; charset=ISO-8859-1", "{}", "")
                                .body("é"))
                        .body())
                .containsExactly(0xE9);
        assertThat(refusals(post("3.1.1", "text/plain; charset=ISO-8859-1", "{}", "")
                        .body("森")))
                .singleElement()
                .asString()
                .contains("cannot hold");
        assertThat(sent(post("3.1.1", "text/plain", "{}", "").body("é")).header("content-type"))
                .isEqualTo("text/plain;charset=UTF-8");
        assertThat(sent(post("3.1.1", "application/yaml", "{}", "")
                                .body(Map.of("a", List.of("1", new BigDecimal("0.10"), "no"))))
                        .text())
                .isEqualTo("a:\n- \"1\"\n- 0.10\n- \"no\"\n");
        Call lines = post("3.2.0", "application/jsonl", "{itemSchema: {type: object, required: [n]}}", "");
        assertThat(sent(lines.body(Flux.just(Map.of("n", 1), Map.of("n", 2)))).text())
                .isEqualTo("{\"n\":1}\n{\"n\":2}\n");
        assertThat(refusals(lines.body(List.of(Map.of("n", 1), Map.of()))))
                .containsExactly("body at /1/n: required property 'n' not found");
    }

    @Test
    void aTemplateEscapesForTheTypeThatItsNameImplies() throws IOException {
        Call call = operation(
                "3.1.1",
                "POST /x",
                "requestBody: {content: {application/json: {schema: {required: [n]}}, text/xml: {}, application/x-www-form-urlencoded: {}}}",
                "");
        Map<String, String> variables = Map.of("v", "\"<&\n");
        assertThat(sent(call.body(template("a.json.mustache", "{\"n\": \"{{v}}\"}")
                                .with(variables)))
                        .text())
                .isEqualTo("{\"n\": \"\\\"<&\\n\"}");
        assertThat(sent(call.body(template("a.xml.mustache", "<n>{{v}}</n>").with(variables)))
                        .text())
                .isEqualTo("<n>&quot;&lt;&amp;&#10;</n>");
        assertThat(server.last().header("content-type")).isEqualTo("text/xml");
        assertThat(sent(call.body(template("a.form.mustache", "n={{v}}").with(variables)))
                        .text())
                .isEqualTo("n=%22%3C%26%0A");
        assertThat(refusals(call.body(template("b.json.mustache", "{\"m\": 1}"))))
                .containsExactly("body at /n: required property 'n' not found");
        assertThat(refusals(call.body(template("c.json.mustache", "{{gone}}"))))
                .singleElement()
                .asString()
                .contains("gone");
    }

    @Test
    void aWriterOfTheUsersOwnTakesAMediaType() {
        Call csv = post("3.1.1", "text/csv", "{}", "").body(List.of(1, 2));
        assertThat(refusals(csv)).singleElement().asString().contains("add a writer");
        assertThat(sent(csv.writer(MediaType.valueOf("text/*"), (body, type) -> body.toString()
                                .getBytes(UTF_8)))
                        .text())
                .isEqualTo("[1, 2]");
        assertThat(refusals(csv.contentType(MediaType.APPLICATION_JSON)))
                .containsExactly("body: the operation does not take application/json. Declared: text/csv");
    }

    @Test
    void swaggerFormFieldsKeepTheirCollectionFormat() {
        Call call = build(spec("""
                swagger: 2.0
                paths:
                  /x/{p}:
                    post:
                      parameters:
                        - {name: p, in: path, type: array, collectionFormat: pipes, items: {type: array, items: {type: integer}}}
                        - {name: c, in: formData, type: array}
                        - {name: t, in: formData, type: array, collectionFormat: tsv}
                """)).operation("POST /x/{p}");
        assertThat(sent(call.param("p", List.of(List.of(1, 2), List.of(3)))
                                .body(Map.of("c", List.of("a", "b"), "t", List.of("a", "b"))))
                        .text())
                .isEqualTo("c=a,b&t=a%09b");
        assertThat(server.last().target()).isEqualTo("/x/1,2%7C3");
    }

    private BodyTemplate template(String name, String text) throws IOException {
        return BodyTemplate.load(
                Files.writeString(folder.resolve(name), text).toUri().toString());
    }
}
