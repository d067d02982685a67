package dev.openapiclient.response;

import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.support.Internal;
import dev.openapiclient.support.RandomIds;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Callable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Writes a body to a file. The file appears whole or not at all. */
@Internal
public final class Download {
    private Download() {}

    public static Mono<Path> save(ApiResponse response, Path target) {
        Path partial = target.resolveSibling("." + target.getFileName() + "." + RandomIds.next() + ".part");
        return Mono.usingWhen(
                        offLoop(() -> Files.newOutputStream(partial, StandardOpenOption.CREATE_NEW)),
                        out -> response.chunks()
                                .publishOn(Schedulers.boundedElastic(), 16)
                                .doOnNext(chunk -> write(out, chunk))
                                .then(offLoop(() -> {
                                    out.close();
                                    return Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
                                })),
                        out -> offLoop(() -> {
                            out.close();
                            return Files.deleteIfExists(partial);
                        }))
                .onErrorMap(
                        failure -> failure instanceof IOException || failure instanceof UncheckedIOException,
                        failure -> new OpenApiClientException(
                                "the download cannot be written to " + target + ": " + failure, failure));
    }

    private static void write(OutputStream out, byte[] chunk) {
        try {
            out.write(chunk);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static <T> Mono<T> offLoop(Callable<T> task) {
        return Mono.fromCallable(task).subscribeOn(Schedulers.boundedElastic());
    }
}
