package org.pelorus.server.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.LineReader;

/** Reads the small texts that users write, in whatever encoding their editor saved them. */
final class TextFiles {
    private TextFiles() {}

    static String read(Path path, int largestChars) throws IOException {
        if (Files.isDirectory(path)) {
            throw new IOException(path + " is a folder, not a file.");
        }
        try (InputStream in = Files.newInputStream(path)) {
            return read(in, path.toString(), largestChars);
        }
    }

    static String read(InputStream in, String name, int largestChars) throws IOException {
        StringBuilder text = new StringBuilder();
        try (LineReader lines = new LineReader(in, null)) {
            for (Line line = lines.next(); line != null; line = lines.next()) {
                text.append(line.text()).append(line.cut() ? "" : "\n");
                if (text.length() > largestChars) {
                    throw new IOException(
                            "%s is longer than %s.".formatted(name, Terminal.count(largestChars, "character")));
                }
            }
        }
        return text.toString();
    }
}
