package dev.openapiclient.response;

import dev.openapiclient.support.RandomIds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file that is written beside its target, and takes its place when it is whole. Every method blocks. */
final class PartialFile {
    private static final int LONGEST_NAME = 40;

    private final Path target;
    private final Path path;
    private final FileChannel channel;

    PartialFile(Path given) throws IOException {
        // Writing to a link changes the file behind it.
        boolean exists = Files.exists(given);
        this.target = exists ? given.toRealPath() : given;
        if (exists && !Files.isRegularFile(target)) {
            throw new FileSystemException(given.toString(), null, "it is no regular file");
        }
        String name = String.valueOf(target.getFileName());
        this.path = target.resolveSibling("."
                + name.substring(
                        0, name.offsetByCodePoints(0, Math.min(name.codePointCount(0, name.length()), LONGEST_NAME)))
                + "." + RandomIds.next() + ".part");
        Set<StandardOpenOption> options = Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        // Until it has the target's permissions, nobody else may read it.
        this.channel = exists && posix(target) != null
                ? FileChannel.open(
                        path,
                        options,
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
                : FileChannel.open(path, options);
    }

    /** Whether there is something at the target that would be lost. */
    static boolean hasContent(Path target) throws IOException {
        return Files.exists(target) && Files.size(target) > 0;
    }

    void append(byte[] chunk) throws IOException {
        for (ByteBuffer rest = ByteBuffer.wrap(chunk); rest.hasRemaining(); ) {
            channel.write(rest);
        }
    }

    void truncate(long size) throws IOException {
        channel.truncate(size);
    }

    void commit() throws IOException {
        channel.force(false);
        channel.close();
        PosixFileAttributeView old = Files.exists(target) ? posix(target) : null;
        PosixFileAttributeView fresh = posix(path);
        if (old != null && fresh != null) {
            copy(old.readAttributes(), fresh);
        }
        Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Removes it, unless it has taken its place. */
    boolean discard() throws IOException {
        channel.close();
        return Files.deleteIfExists(path);
    }

    private static void copy(PosixFileAttributes old, PosixFileAttributeView fresh) throws IOException {
        Set<PosixFilePermission> permissions = new HashSet<>(old.permissions());
        PosixFileAttributes own = fresh.readAttributes();
        try {
            if (!own.group().equals(old.group())) {
                fresh.setGroup(old.group());
            }
        } catch (FileSystemException notAllowed) {
            // What the old group might do is not handed to another.
            permissions.removeIf(permission -> permission.name().startsWith("GROUP"));
        }
        if (!own.permissions().equals(permissions)) {
            fresh.setPermissions(permissions);
        }
        try {
            if (!own.owner().equals(old.owner())) {
                fresh.setOwner(old.owner());
            }
        } catch (FileSystemException notAllowed) {
            // Only a privileged process can give a file away.
        }
    }

    private static @Nullable PosixFileAttributeView posix(Path file) {
        return Files.getFileAttributeView(file, PosixFileAttributeView.class);
    }
}
