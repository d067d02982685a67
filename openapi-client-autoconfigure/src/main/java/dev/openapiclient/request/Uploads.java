package dev.openapiclient.request;

import static java.util.Objects.requireNonNullElse;

import dev.openapiclient.support.MediaTypes;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;
import org.springframework.core.io.AbstractResource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;
import org.springframework.http.codec.multipart.FilePart;
import org.springframework.http.codec.multipart.Part;
import org.springframework.util.ClassUtils;
import org.springframework.web.multipart.MultipartFile;

/** What files and streams tell of themselves, in each of the classes that callers have them in. */
final class Uploads {
    private Uploads() {}

    /** Content as a byte array, a {@link Resource} or a {@link Publisher}. */
    static Object piece(Object content) {
        if (content instanceof Path path) {
            return new FileSystemResource(path);
        }
        if (content instanceof File file) {
            return new FileSystemResource(file);
        }
        if (content instanceof InputStream in) {
            return new UsedStreams.Given(in);
        }
        if (content instanceof MultipartFile file) {
            return new ReceivedFile(file);
        }
        if (content instanceof Part part) {
            return new ReceivedPart(part);
        }
        return content instanceof ByteArrayResource bytes ? bytes.getByteArray() : content;
    }

    static @Nullable String fileName(Object content) {
        Object named = content instanceof Resource ? content : piece(content);
        String name = named instanceof Resource resource
                ? resource.getFilename()
                : named instanceof ReceivedPart received && received.part() instanceof FilePart file
                        ? file.filename()
                        : null;
        return name == null || name.isEmpty() ? null : name;
    }

    /** The type that it states, or else the one that its name implies. */
    static @Nullable MediaType type(Object content) {
        MediaType stated = statedType(content);
        return stated != null
                ? stated
                : MediaTypeFactory.getMediaType(fileName(content)).orElse(null);
    }

    /** The type that an upload was received with, unless that says nothing. */
    static @Nullable MediaType statedType(Object content) {
        MediaType type = MediaTypes.parse(
                content instanceof MultipartFile file
                        ? file.getContentType()
                        : content instanceof Part part ? part.headers().getFirst(HttpHeaders.CONTENT_TYPE) : null);
        return type == null || !type.isConcrete() || type.equals(MediaType.APPLICATION_OCTET_STREAM) ? null : type;
    }

    /** The length of a resource over an open stream; -1 if it could tell only by using the stream up. */
    static long statedLength(Resource resource) throws IOException {
        var method = ClassUtils.getMethodIfAvailable(resource.getClass(), "contentLength");
        return method == null || method.getDeclaringClass() == AbstractResource.class ? -1 : resource.contentLength();
    }

    /** An upload to Spring MVC. Unlike the resource that it offers itself, it can be read again for a retry. */
    private static final class ReceivedFile extends AbstractResource {
        private final MultipartFile file;

        ReceivedFile(MultipartFile file) {
            this.file = file;
        }

        @Override
        public boolean exists() {
            return true;
        }

        @Override
        public long contentLength() {
            return file.getSize();
        }

        @Override
        public @Nullable String getFilename() {
            return file.getOriginalFilename();
        }

        @Override
        public InputStream getInputStream() throws IOException {
            return file.getInputStream();
        }

        @Override
        public String getDescription() {
            return "the uploaded file '" + file.getName() + "'";
        }
    }

    /** An upload to WebFlux. */
    record ReceivedPart(Part part) implements Publisher<DataBuffer> {
        @Override
        public void subscribe(Subscriber<? super DataBuffer> subscriber) {
            part.content().subscribe(subscriber);
        }

        /** Its length, or -1. Blocks. */
        long measure() {
            return isStored()
                    ? requireNonNullElse(
                            part.content()
                                    .reduce(0L, (sum, buffer) -> {
                                        int length = buffer.readableByteCount();
                                        Payload.release(buffer);
                                        return sum + length;
                                    })
                                    .block(),
                            0L)
                    : statedLength();
        }

        long statedLength() {
            return isStored() ? -1 : part.headers().getContentLength();
        }

        /** Browsers state no length for a part. Spring's own reader keeps it whole, so it can be counted. */
        private boolean isStored() {
            return part.getClass().getPackageName().equals(Part.class.getPackageName());
        }
    }
}
