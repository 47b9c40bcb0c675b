package org.pelorus.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Finds and runs the system's programs. */
final class Programs {
    private Programs() {}

    static Stream<Path> searchPath() {
        return Stream.of(requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
                .filter(folder -> !folder.isEmpty())
                .map(Path::of);
    }

    static boolean exists(String name) {
        return searchPath().anyMatch(folder -> Files.isExecutable(folder.resolve(name)));
    }

    /** What a short command prints on standard output. */
    static String output(String... command) throws IOException {
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (InputStream printed = process.getInputStream()) {
            return new String(printed.readAllBytes(), UTF_8).strip();
        }
    }
}
