package org.pelorus.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The exclusive use of a data directory. The operating system releases the lock however the process ends. */
public final class DataDirectory implements AutoCloseable {
    private static final String LOCK_FILE = "pelorus.lock";

    /** Closing any channel to a file drops the process's lock on it, so a held lock file must not be opened again. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final FileChannel lock;

    private DataDirectory(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    /** Creates the directory where it is missing, for its owner's eyes only, and locks it. */
    public static DataDirectory lock(Path directory) {
        try {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
                Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
            }
            Path path = directory.toRealPath();
            if (!HELD.add(path)) {
                throw inUse(path);
            }
            try {
                return new DataDirectory(path, acquire(path));
            } catch (IOException | RuntimeException e) {
                HELD.remove(path);
                throw e;
            }
        } catch (IOException e) {
            throw new StartupException(
                    "The data directory %s cannot be used (%s); choose another with --data-dir."
                            .formatted(directory, cause(e)),
                    e);
        }
    }

    private static FileChannel acquire(Path path) throws IOException {
        FileChannel channel =
                FileChannel.open(path.resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw inUse(path);
        }
        return channel;
    }

    private static InUse inUse(Path path) {
        return new InUse(
                "Another Pelorus is running on the data directory %s; stop it, or choose another with --data-dir."
                        .formatted(path));
    }

    /** Another process has the directory. */
    public static final class InUse extends StartupException {
        InUse(String message) {
            super(message);
        }
    }

    private static String cause(IOException e) {
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return e instanceof FileAlreadyExistsException ? "it is a file" : String.valueOf(e.getMessage());
    }

    public Path postgres() {
        return postgresIn(path);
    }

    /** For a look at a directory that is not locked. */
    public static Path postgresIn(Path directory) {
        return directory.resolve("postgres");
    }

    public Path kafka() {
        return path.resolve("kafka");
    }

    public Path log() {
        return path.resolve("pelorus.log");
    }

    @Override
    public void close() throws IOException {
        lock.close();
        HELD.remove(path);
    }
}
