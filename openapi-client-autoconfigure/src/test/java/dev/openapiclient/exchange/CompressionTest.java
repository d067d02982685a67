package dev.openapiclient.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.openapiclient.BlockingCall;
import dev.openapiclient.Call;
import dev.openapiclient.OpenApiClient;
import dev.openapiclient.error.ResponseTooLargeException;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.util.unit.DataSize;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;

class CompressionTest extends WithServer {
    private static final byte[] NOISE = new byte[20_000];

    static {
        new Random(1).nextBytes(NOISE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void gzipIsUndoneWhateverTheConnector(boolean own) throws IOException {
        answer("gzip", gzip(("{\"title\":\"" + "x".repeat(2_000_000) + "\"}").getBytes(UTF_8)));
        Call call = getBook(books(own));
        assertThat(call.blocking().retrieve(Book.class).title()).hasSize(2_000_000);
        assertThatThrownBy(call.set(Setting.MAX_RESPONSE_SIZE, DataSize.ofMegabytes(1))
                        .blocking()::execute)
                .isInstanceOf(ResponseTooLargeException.class);
    }

    @ParameterizedTest
    @CsvSource({"true, 2", "false, 2", "true, 5000", "false, 5000", "true, -4", "false, -4", "false, -8", "false, -1"})
    void aBodyThatEndsEarlyIsAnErrorAndTheNextCallIsSound(boolean own, int end) throws IOException {
        byte[] whole = gzip(NOISE);
        BlockingCall call =
                getBook(books(own).set(Setting.POOL_MAX_CONNECTIONS, 1)).blocking();
        answer("gzip", Arrays.copyOf(whole, end < 0 ? whole.length + end : end));
        assertThatThrownBy(call::execute).isInstanceOf(TransportException.class);
        answer("gzip", whole);
        assertThat(call.retrieve(byte[].class)).isEqualTo(NOISE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Content-Encoding: gzip\r\nContent-Length: 20\r\n\r\nthis is not gzip....",
                "Content-Encoding: gzip\r\nContent-Length: 900\r\n\r\nthis is not gzip....",
                "Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\nno size\r\n"
            })
    void aCorruptBodyGivesUpItsPlaceInThePool(String rest) {
        BlockingCall call = getBook(books().set(Setting.POOL_MAX_CONNECTIONS, 1).timeout(Duration.ofSeconds(5)))
                .blocking();
        server.reply(Loopback.raw("HTTP/1.1 200 OK\r\n" + rest, Loopback.silence()));
        assertThatThrownBy(call::execute).isInstanceOf(TransportException.class);
        server.reply(Loopback.json(200, "{}"));
        assertThat(call.execute().text()).isEqualTo("{}");
    }

    @Test
    void aDownloadThatEndsEarlyLeavesNoFile(@TempDir Path folder) throws IOException {
        answer("gzip", Arrays.copyOf(gzip(NOISE), 15_000));
        assertThatThrownBy(() -> getBook(books()).blocking().download(folder.resolve("book")))
                .isInstanceOf(TransportException.class)
                .hasMessageContaining("the compressed body ends early");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void membersInARowAreOneBodyAndPaddingIsIgnored() throws IOException {
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        for (int i = 0; i < 2_000; i++) {
            members.write(gzip("ab".getBytes(UTF_8)));
        }
        BlockingCall call = getBook(books()).blocking();
        answer("gzip", Arrays.copyOf(members.toByteArray(), members.size() + 3));
        assertThat(call.execute().text()).isEqualTo("ab".repeat(2_000));
        answer("gzip", Arrays.copyOf(members.toByteArray(), members.size() - 9));
        assertThatThrownBy(call::execute).isInstanceOf(TransportException.class);
        answer("gzip", new byte[0]);
        assertThat(call.execute().bytes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 11})
    void membersMayBeSplitAnywhere(int size) throws IOException {
        String members = new String(gzip("ab".getBytes(UTF_8)), StandardCharsets.ISO_8859_1).repeat(3);
        StringBuilder reply =
                new StringBuilder("HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n\r\n");
        for (int i = 0; i < members.length(); i += size) {
            String chunk = members.substring(i, Math.min(members.length(), i + size));
            reply.append("%x\r\n%s\r\n".formatted(chunk.length(), chunk));
        }
        server.reply((request, socket) ->
                socket.getOutputStream().write((reply + "0\r\n\r\n").getBytes(StandardCharsets.ISO_8859_1)));
        assertThat(getBook(books()).blocking().execute().text()).isEqualTo("ababab");
    }

    @Test
    void anItemOfACompressedStreamComesBeforeItsEnd() {
        server.reply(Loopback.raw(
                "HTTP/1.1 200 OK\r\nContent-Type: application/x-ndjson\r\nContent-Encoding: gzip\r\n\r\n",
                (request, socket) -> {
                    OutputStream out = new GZIPOutputStream(socket.getOutputStream(), true);
                    out.write("{\"id\":1,\"title\":\"Emma\"}\n".getBytes(UTF_8));
                    out.flush();
                    Loopback.silence().write(request, socket);
                }));
        assertThat(getBook(books()).stream(Book.class).blockFirst()).isEqualTo(new Book(1L, "Emma"));
    }

    @Test
    void deflateIsHeldToItsEndToo() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            out.write(NOISE);
        }
        BlockingCall call = getBook(books()).blocking();
        answer("deflate", packed.toByteArray());
        assertThat(call.retrieve(byte[].class)).isEqualTo(NOISE);
        answer("deflate", Arrays.copyOf(packed.toByteArray(), 5_000));
        assertThatThrownBy(call::execute).isInstanceOf(TransportException.class);
    }

    @ParameterizedTest
    @EnumSource(
            value = HttpProtocol.class,
            names = {"H2C", "HTTP11"})
    void soIsABodyOverANegotiatedProtocol(HttpProtocol offered) throws IOException {
        byte[] whole = gzip(NOISE);
        DisposableServer other = HttpServer.create()
                .host("127.0.0.1")
                .protocol(HttpProtocol.HTTP11, offered)
                .handle((request, response) -> response.header("Content-Encoding", "gzip")
                        .sendByteArray(Mono.just(request.uri().endsWith("7") ? whole : Arrays.copyOf(whole, 5_000))))
                .bindNow();
        try {
            Call call = getBook(books().baseUrl("http://127.0.0.1:" + other.port())
                    .set(Setting.HTTP2, true)
                    .set(Setting.MAX_RETRIES, 0));
            for (int round = 0; round < 2; round++) {
                assertThat(call.blocking().retrieve(byte[].class)).isEqualTo(NOISE);
                assertThatThrownBy(call.param("id", 8).blocking()::execute).isInstanceOf(TransportException.class);
            }
        } finally {
            other.disposeNow();
        }
    }

    private void answer(String encoding, byte[] body) {
        server.reply(Loopback.typed(200, "application/json", body, "Content-Encoding: " + encoding));
    }

    private OpenApiClient.Builder books(boolean ownConnector) {
        return ownConnector
                ? books().webClient(WebClient.builder()
                        .clientConnector(new ReactorClientHttpConnector(HttpClient.create())))
                : books();
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(plain);
        }
        return packed.toByteArray();
    }
}
