package dev.openapiclient.exchange;

import dev.openapiclient.settings.Setting;
import dev.openapiclient.settings.Settings;
import dev.openapiclient.support.Internal;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;

/**
 * How far a body has come. An upload counts the bytes handed to the connection. A retry starts again from zero.
 *
 * @param upload true for the request's body, false for the response's
 * @param bytes how many have passed
 * @param total how many there are, or -1 if that is not known
 */
public record Progress(boolean upload, long bytes, long total) {
    @Internal
    public static final Setting<Consumer<Progress>> LISTENER = Setting.of("progress-listener");

    static Flux<byte[]> track(Flux<byte[]> chunks, boolean upload, long total, Settings settings) {
        Consumer<Progress> listener = settings.find(LISTENER);
        return listener == null
                ? chunks
                : Flux.defer(() -> {
                    AtomicLong passed = new AtomicLong();
                    return chunks.doOnNext(
                            chunk -> listener.accept(new Progress(upload, passed.addAndGet(chunk.length), total)));
                });
    }
}
