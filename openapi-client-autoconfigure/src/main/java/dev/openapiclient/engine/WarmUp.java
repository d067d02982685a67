package dev.openapiclient.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.codec.XmlReader;
import dev.openapiclient.exchange.Deadline;
import dev.openapiclient.operation.Catalog;
import dev.openapiclient.support.RandomIds;
import dev.openapiclient.validation.Validators;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.springframework.http.MediaTypeFactory;
import reactor.netty.http.client.HttpClient;

/**
 * Some classes read a file when they are first used, which an event loop must not. This uses them earlier: at once if
 * the document says that a call may need them, and else after the application has had time to start.
 */
final class WarmUp {
    private static final int LARGEST_SEARCHED = 1 << 20;
    private static final Duration LATER = Duration.ofSeconds(10);
    private static final Pattern FILES = Pattern.compile("multipart/|octet-stream|binary|/\\*");
    private static final AtomicBoolean DONE = new AtomicBoolean();

    private WarmUp() {}

    static void once() {
        if (!DONE.getAndSet(true)) {
            RandomIds.next();
            Validators.warmUp();
            HttpClient.create().warmup().subscribe();
            Deadline.later(LATER, () -> {
                xml();
                fileTypes();
            });
        }
    }

    static void forDocument(Catalog catalog) {
        byte[] json = catalog.document().json;
        String text = json.length > LARGEST_SEARCHED ? null : new String(json, ISO_8859_1);
        if (text == null || text.contains("xml")) {
            xml();
        }
        if (text == null || FILES.matcher(text).find()) {
            fileTypes();
        }
    }

    private static void xml() {
        XmlReader.parse("<a/>".getBytes(UTF_8), null);
    }

    private static void fileTypes() {
        MediaTypeFactory.getMediaType("a.txt");
    }
}
