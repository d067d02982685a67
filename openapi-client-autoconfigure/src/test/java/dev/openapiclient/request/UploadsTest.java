package dev.openapiclient.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.Call;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.MediaType;
import org.springframework.http.codec.multipart.DefaultPartHttpMessageReader;
import org.springframework.http.codec.multipart.Part;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.MockMultipartFile;
import reactor.core.publisher.Flux;

class UploadsTest extends WithServer {
    private static final byte[] PLUMS = "plums".getBytes(UTF_8);

    @TempDir
    Path folder;

    record Form(Object photo) {}

    @Test
    void aStreamThatStatesItsLengthIsSentWithIt() {
        assertThat(sent(binary().body(stating(5))).header("content-length")).isEqualTo("5");
        assertThat(server.last().text()).isEqualTo("plums");
        Loopback.Request form = sent(multipart("{}").body(Map.of("photo", stating(5))));
        assertThat(form.header("content-length")).isEqualTo(String.valueOf(form.body().length));
    }

    @Test
    void oneThatOnlyHasANameIsNotUsedUpToFindIt() {
        InputStreamResource named = new InputStreamResource(new ByteArrayInputStream(PLUMS)) {
            @Override
            public String getFilename() {
                return "plums.txt";
            }
        };
        assertThat(sent(binary().body(named)).text()).isEqualTo("plums");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 9})
    void aWrongLengthFailsTheCall(int length) {
        assertThatThrownBy(() -> sent(binary().body(stating(length))))
                .isInstanceOf(OpenApiClientException.class)
                .hasMessageContaining(length + " bytes that it states");
    }

    @Test
    void aUsedUpStreamIsNeverSentEmpty() {
        InputStream stream = new BufferedInputStream(new ByteArrayInputStream(PLUMS));
        assertThat(sent(binary().body(stream)).text()).isEqualTo("plums");
        assertThat(refusals(binary().body(stream))).singleElement().asString().contains("used up");
        assertThat(refusals(multipart("{}").body(new Form(stream)))).hasSize(1);
        assertThatThrownBy(() -> sent(binary().body(new InputStreamResource(stream))))
                .hasMessageContaining("used up");

        Iterator<byte[]> once = List.of(PLUMS).iterator();
        Call call = binary().body(Flux.<byte[]>generate(sink -> {
            if (once.hasNext()) {
                sink.next(once.next());
            } else {
                sink.complete();
            }
        }));
        assertThat(sent(call).text()).isEqualTo("plums");
        assertThatThrownBy(() -> sent(call)).hasMessageContaining("used up");
    }

    @Test
    void whatCanBeReadAgainIsSentAgain() {
        ByteArrayInputStream stream = new ByteArrayInputStream(PLUMS);
        sent(binary().body(stream));
        stream.reset();
        assertThat(sent(binary().body(stream)).text()).isEqualTo("plums");
        Call buffers = binary().body(Flux.just(DefaultDataBufferFactory.sharedInstance.wrap(PLUMS)));
        sent(buffers);
        assertThat(sent(buffers).text()).isEqualTo("plums");
    }

    @Test
    void aReceivedUploadGoesOnWithItsLengthNameAndType() {
        for (Object upload : List.of(
                new MockMultipartFile("f", "jar.bin", "image/avif", PLUMS), received(1000), received(100_000))) {
            Loopback.Request whole = sent(binary().body(upload));
            assertThat(whole.text()).startsWith("plums");
            assertThat(whole.headers())
                    .containsEntry("content-length", String.valueOf(whole.body().length))
                    .containsEntry("content-type", "image/avif");
            for (Object form : List.of(Map.of("photo", upload), new Form(upload))) {
                Loopback.Request part = sent(multipart("{}").body(form));
                assertThat(part.text())
                        .contains("name=\"photo\"; filename=\"jar.bin\"\r\nContent-Type: image/avif\r\n\r\n"
                                + whole.text() + "\r\n");
                assertThat(part.header("content-length")).isEqualTo(String.valueOf(part.body().length));
            }
        }
    }

    @Test
    void aReceivedFieldIsNoFile() {
        assertThat(sent(multipart("{}").body(Map.of("note", received("\r\n\r\nsweet"))))
                        .text())
                .contains("name=\"note\"\r\nContent-Type: text/plain;charset=UTF-8\r\n\r\nsweet\r\n");
    }

    @Test
    void aFilePartIsTypedByItsNameUnlessTheDocumentSaysOtherwise() throws IOException {
        Map<String, Path> form = Map.of("photo", Files.write(folder.resolve("jar.png"), PLUMS));
        assertThat(sent(multipart("{}").body(form)).text()).contains("Content-Type: image/png");
        assertThat(sent(multipart("{encoding: {photo: {contentType: application/octet-stream}}}")
                                .body(form))
                        .text())
                .contains("Content-Type: application/octet-stream");
        assertThat(sent(multipart("{}").body(Map.of("photo", PLUMS))).text())
                .contains("Content-Type: application/octet-stream");
    }

    @Test
    void aPartMayHaveParts() {
        Loopback.Request sent = sent(multipart("""
                {encoding: {rows: {contentType: multipart/mixed, itemEncoding: {contentType: text/csv}}}}""").body(Map.of("rows", List.of("fig,5", "plum,2"))));
        String boundary = MediaType.parseMediaType(sent.header("content-type")).getParameter("boundary");
        assertThat(sent.text().replace(boundary, "B")).isEqualTo("""
                --B
                Content-Disposition: form-data; name="rows"
                Content-Type: multipart/mixed;boundary=_B

                --_B
                Content-Type: text/csv

                fig,5
                --_B
                Content-Type: text/csv

                plum,2
                --_B--

                --B--
                """.replace("\n", "\r\n"));
        assertThat(sent(multipart("{encoding: {a: {contentType: application/x-www-form-urlencoded}}}")
                                .body(Map.of("a", Map.of("b", "c d"))))
                        .text())
                .contains("\r\n\r\nb=c+d\r\n");
    }

    private Call binary() {
        return post("3.1.1", "application/octet-stream", "{}", "");
    }

    private Call multipart(String media) {
        return post("3.2.0", "multipart/form-data", media, "");
    }

    private static InputStreamResource stating(long length) {
        return new InputStreamResource(new ByteArrayInputStream(PLUMS)) {
            @Override
            public long contentLength() {
                return length;
            }
        };
    }

    /** As WebFlux reads it: the smaller into memory, and the larger into a file. */
    private Part received(int repeats) {
        return received("; filename=\"jar.bin\"\r\nContent-Type: image/avif\r\n\r\n" + "plums".repeat(repeats));
    }

    private Part received(String afterName) {
        DefaultPartHttpMessageReader reader = new DefaultPartHttpMessageReader();
        try {
            reader.setFileStorageDirectory(folder);
        } catch (IOException failure) {
            throw new AssertionError(failure);
        }
        MockServerHttpRequest request = MockServerHttpRequest.post("/")
                .contentType(MediaType.valueOf("multipart/form-data;boundary=B"))
                .body("--B\r\nContent-Disposition: form-data; name=\"f\"" + afterName + "\r\n--B--\r\n");
        return reader.read(ResolvableType.forClass(Part.class), request, Map.of())
                .blockLast();
    }
}
