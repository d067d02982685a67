package dev.openapiclient.typed;

import static java.util.Objects.requireNonNull;

import dev.openapiclient.Call;
import dev.openapiclient.error.OpenApiClientException;
import dev.openapiclient.response.ApiResponse;
import dev.openapiclient.response.Statuses;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.JavaType;

/** Results that hold the bytes of a body. Jackson would take the body for the name of a local file. */
final class BinaryResults {
    private static final List<Class<?>> KINDS = List.of(Path.class, File.class, InputStream.class, Resource.class);

    private BinaryResults() {}

    static boolean isBinary(Class<?> type) {
        return KINDS.stream().anyMatch(kind -> kind.isAssignableFrom(type));
    }

    /** Why no body can be had as this type; null if one can, or if the type is none of these. */
    static @Nullable String problem(JavaType type, boolean many) {
        Class<?> raw = type.getRawClass();
        JavaType inner = type;
        while (inner.isContainerType() || inner.isReferenceType()) {
            inner = inner.getContentType();
        }
        if (isBinary(inner.getRawClass()) && (many || inner != type)) {
            return "a " + inner.getRawClass().getSimpleName()
                    + " holds a whole body, and cannot be an item; use String for names, or byte[] for chunks";
        }
        return isBinary(raw) && !KINDS.contains(raw) && raw != ByteArrayResource.class
                ? "a body cannot be read as " + raw.getSimpleName() + "; return Resource, InputStream, File or Path"
                : null;
    }

    static Mono<Object> read(Call call, Class<?> type) {
        if (Resource.class.isAssignableFrom(type)) {
            return resource(call);
        }
        return Mono.usingWhen(
                offLoop(call, () -> Files.createTempFile("openapi-client-", null)),
                file -> call.download(file)
                        .flatMap(whole -> offLoop(call, () -> as(type, whole, file)))
                        .switchIfEmpty(delete(call, file)),
                file -> Mono.empty(),
                (file, failure) -> delete(call, file),
                file -> delete(call, file));
    }

    /** @param file the temporary file, unless a handler gave another one in its place */
    private static Object as(Class<?> type, Path whole, Path file) throws IOException {
        if (!whole.equals(file)) {
            Files.deleteIfExists(file);
        }
        if (type == InputStream.class) {
            return Files.newInputStream(
                    whole, whole.equals(file) ? StandardOpenOption.DELETE_ON_CLOSE : StandardOpenOption.READ);
        }
        return type == File.class ? whole.toFile() : whole;
    }

    private static Mono<Object> resource(Call call) {
        return Mono.defer(() -> {
            AtomicReference<@Nullable ApiResponse> last = new AtomicReference<>();
            return call.afterResponse(Statuses.all(), context -> Mono.fromRunnable(() -> last.set(context.response())))
                    .retrieve(Resource.class)
                    .map(body -> body instanceof ByteArrayResource bytes && body.getFilename() == null
                            ? new Named(bytes.getByteArray(), fileName(requireNonNull(last.get())))
                            : body);
        });
    }

    /** The server's name for the file, without any folder, for it may well be used as a path. */
    private static @Nullable String fileName(ApiResponse response) {
        String header = response.headers().getFirst(HttpHeaders.CONTENT_DISPOSITION);
        String name;
        try {
            name = header == null ? null : ContentDisposition.parse(header).getFilename();
        } catch (IllegalArgumentException malformed) {
            return null;
        }
        name = name == null ? "" : name.replaceAll("(?s).*[/\\\\]|^[A-Za-z]:|\\p{Cntrl}", "");
        return name.matches("[. ]*") ? null : name;
    }

    private static Mono<Object> delete(Call call, Path file) {
        return offLoop(call, () -> Files.deleteIfExists(file)).then(Mono.empty());
    }

    private static <T> Mono<T> offLoop(Call call, Callable<T> task) {
        return Mono.fromCallable(task)
                .subscribeOn(Schedulers.boundedElastic())
                .onErrorMap(IOException.class, failure -> new OpenApiClientException(
                                "the temporary file for the body cannot be used: " + failure, failure)
                        .in(call.invocation().client().name(), call.invocation().name()));
    }

    private static final class Named extends ByteArrayResource {
        private final @Nullable String name;

        Named(byte[] bytes, @Nullable String name) {
            super(bytes, "the body of a response");
            this.name = name;
        }

        @Override
        public @Nullable String getFilename() {
            return name;
        }
    }
}
