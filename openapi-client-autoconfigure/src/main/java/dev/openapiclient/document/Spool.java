package dev.openapiclient.document;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Collects bytes of unknown length. Beyond a few megabytes they wait in a file, so that a source without end meets
 * the size limit before it fills the heap.
 */
final class Spool extends OutputStream {
    private static final int IN_MEMORY = 4 << 20;

    private final Limits limits;
    private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
    private OutputStream out = memory;
    private @Nullable Path file;
    private long size;

    Spool(Limits limits) {
        this.limits = limits;
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        size += length;
        limits.checkRoomFor(size);
        if (file == null && size > IN_MEMORY) {
            file = Files.createTempFile("openapi-client", null);
            out = new BufferedOutputStream(Files.newOutputStream(file));
            memory.writeTo(out);
        }
        out.write(bytes, offset, length);
    }

    byte[] bytes() throws IOException {
        out.flush();
        return file == null ? memory.toByteArray() : Files.readAllBytes(file);
    }

    @Override
    public void close() throws IOException {
        out.close();
        if (file != null) {
            Files.deleteIfExists(file);
        }
    }
}
