package dev.openapiclient.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.openapiclient.Call;
import dev.openapiclient.error.TransportException;
import dev.openapiclient.exchange.Progress;
import dev.openapiclient.settings.Setting;
import dev.openapiclient.testing.Loopback;
import dev.openapiclient.testing.WithServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DownloadsTest extends WithServer {
    private static final String RANGES = "Accept-Ranges: bytes\r\n";
    private static final String TAGGED = RANGES + "ETag: \"v1\"\r\n";

    private final Call call = build(books()).operation("search");
    private Path file;

    @BeforeEach
    void anOldFile(@TempDir Path folder) throws IOException {
        file = Files.writeString(folder.resolve("catalog"), "old");
    }

    @Test
    void notModifiedLeavesTheFile() {
        server.reply(Loopback.status(304));
        assertThat(call.header("If-None-Match", "\"v1\"").blocking().download(file))
                .hasContent("old");
        assertThatThrownBy(() -> call.blocking().download(file.resolveSibling("none")))
                .hasMessageContaining("the 304 answer to GET is not the whole resource");
    }

    @ParameterizedTest
    @ValueSource(ints = {202, 204, 206, 404})
    void whatIsNotTheWholeResourceReplacesNothing(int status) {
        server.reply(Loopback.json(status, status == 204 ? "" : "{}", "Content-Range: bytes 0-1/6"));
        assertThatThrownBy(() -> call.header("Range", "bytes=0-1")
                        .onStatus(404, Outcome.body())
                        .blocking()
                        .download(file))
                .hasMessageContaining("is not the whole resource");
        assertUntouched();
    }

    @Test
    void aRangeThatWasAskedForGoesToANewFile() {
        server.reply(part("0-1/6", "ab"));
        Path fresh = file.resolveSibling("part");
        assertThatThrownBy(() -> call.blocking().download(fresh)).hasMessageContaining("206");
        assertThat(call.header("Range", "bytes=0-1").blocking().download(fresh)).hasContent("ab");
    }

    @ParameterizedTest
    @ValueSource(strings = {"rw-------", "rwxrw-r--"})
    @DisabledOnOs(OS.WINDOWS)
    void permissionsAndLinksAreKept(String permissions) throws IOException {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(permissions));
        Path link = Files.createSymbolicLink(file.resolveSibling("latest"), file);
        assertThat(call.blocking().download(link)).isSymbolicLink();
        assertThat(file).hasContent("{}");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo(permissions);
    }

    @Test
    void aBrokenDownloadGoesOnWhereItStopped() {
        List<Progress> steps = new CopyOnWriteArrayList<>();
        server.reply(broken(TAGGED), part("1-3/6", "bcd"), part("4-5/6", "ef"));
        assertThat(call.set(Setting.MAX_RETRIES, 1)
                        .onProgress(steps::add)
                        .blocking()
                        .download(file))
                .hasContent("abcdef");
        assertThat(server.requests)
                .extracting(each -> each.header("Range"), each -> each.header("If-Range"))
                .containsExactly(tuple(null, null), tuple("bytes=2-", "\"v1\""), tuple("bytes=4-", "\"v1\""));
        assertThat(server.last().header("Accept-Encoding")).isEqualTo("identity");
        assertThat(steps).endsWith(new Progress(false, 6, 6));
    }

    @Test
    void aResourceThatChangedMeanwhileIsTakenFromItsStart() {
        String date = "Tue, 03 Mar 2020 08:00:00 GMT";
        server.reply(broken(RANGES + "Last-Modified: " + date + "\r\n"), Loopback.text("text/plain", "x"));
        assertThat(call.blocking().download(file)).hasContent("x");
        assertThat(server.last().header("If-Range")).isEqualTo(date);
    }

    @Test
    void aPartThatDoesNotFitIsRefused() {
        for (Loopback.Reply rest : List.of(
                part("3-5/6", "def"),
                part("2-6/7", "cdefg"),
                Loopback.json(206, "cdef", "Content-Range: bytes 2-5/6", "ETag: \"v2\""))) {
            server.reply(broken(TAGGED), rest);
            assertThatThrownBy(() -> call.blocking().download(file)).hasMessageContaining("does not continue it");
            assertUntouched();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Accept-Ranges: bytes~ETag: "v1"~   | 3
            Accept-Ranges: bytes~ETag: W/"v1"~ | 1
            Accept-Ranges: bytes~              | 1
            ETag: "v1"~                        | 1
            """)
    void itIsResumedOnlyWhereTheServerAllowsAndWithinTheRetries(String headers, int requests) {
        server.reply(broken(headers.replace("~", "\r\n")));
        assertThatThrownBy(() -> call.blocking().download(file)).isInstanceOf(TransportException.class);
        assertThat(server.requests).hasSize(requests);
        assertUntouched();
    }

    private void assertUntouched() {
        assertThat(file).hasContent("old");
        assertThat(file.getParent().toFile().list()).containsExactly("catalog");
    }

    /** Two of six bytes. It hangs up once the client has written them. */
    private Loopback.Reply broken(String headers) {
        return Loopback.raw("HTTP/1.1 200 OK\r\n" + headers + "Content-Length: 6\r\n\r\nab", (request, socket) -> {
            Awaitility.await().pollInterval(Duration.ofMillis(10)).until(() -> Stream.of(
                            file.getParent().toFile().listFiles())
                    .anyMatch(each -> each.length() == 2));
            socket.close();
        });
    }

    private static Loopback.Reply part(String range, String bytes) {
        return Loopback.json(206, bytes, "Content-Range: bytes " + range);
    }
}
