package org.pelorus.server.cli;

import static java.util.Objects.requireNonNull;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file to read, or standard input.
 *
 * @param path null for standard input
 * @param inFolder whether the user named only a folder above it
 */
record InputFile(@Nullable Path path, boolean inFolder) {
    /**
     * A folder stands for the files in and below it, by name, but for hidden ones. All must exist before any is read.
     */
    static List<InputFile> expand(List<String> sources) throws IOException {
        List<InputFile> files = new ArrayList<>();
        for (String source : sources) {
            Path path = Path.of(source);
            if (source.equals("-")) {
                files.add(new InputFile(null, false));
            } else if (Files.isDirectory(path)) {
                files.addAll(below(path));
            } else if (Files.exists(path)) {
                files.add(new InputFile(path, false));
            } else {
                throw new NoSuchFileException(source);
            }
        }
        return files;
    }

    private static List<InputFile> below(Path folder) throws IOException {
        try (Stream<Path> found = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            List<InputFile> files = found.filter(Files::isRegularFile)
                    .filter(file -> !("/" + folder.relativize(file)).contains("/."))
                    .sorted()
                    .map(file -> new InputFile(file, true))
                    .toList();
            if (files.isEmpty()) {
                throw new IOException("The folder " + folder + " has no files.");
            }
            return files;
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    String name() {
        return path == null ? "standard input" : path.toString();
    }

    /** In bytes; -1 for a pipe. */
    long size() throws IOException {
        return path != null && Files.isRegularFile(path) ? Files.size(path) : -1;
    }

    InputStream open(Terminal terminal) throws IOException {
        if (path != null && !Files.isReadable(path)) {
            throw new AccessDeniedException(path.toString());
        }
        // Not Files.newInputStream, which asks a named pipe for its size.
        return path == null ? terminal.in() : new FileInputStream(path.toFile());
    }
}
