package dev.openapiclient.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.openapiclient.codec.XmlReader;
import dev.openapiclient.exchange.Alarms;
import dev.openapiclient.support.RandomIds;
import dev.openapiclient.validation.Validators;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.http.MediaTypeFactory;
import reactor.netty.http.client.HttpClient;

/** Some classes read a file when they are first used. This uses them while a client is built, and not on an event loop. */
final class WarmUp {
    private static final AtomicBoolean DONE = new AtomicBoolean();

    private WarmUp() {}

    static void once() {
        if (!DONE.getAndSet(true)) {
            Alarms.start();
            RandomIds.next();
            MediaTypeFactory.getMediaType("a.txt");
            XmlReader.parse("<a/>".getBytes(UTF_8), null);
            Validators.warmUp();
            HttpClient.create().warmup().subscribe();
        }
    }
}
