package org.pelorus.server.service;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One of the questions of {@code ontology/queries}, whose first line is its title. */
public record Example(String name, String title, String query) {
    private static final String FOLDER = "/org/pelorus/ontology/queries";

    /** By name. */
    public static List<Example> all() throws IOException, URISyntaxException {
        URL folder = requireNonNull(Example.class.getResource(FOLDER));
        if (!(folder.openConnection() instanceof JarURLConnection jar)) {
            return in(Path.of(folder.toURI()));
        }
        try (FileSystem archive =
                FileSystems.newFileSystem(Path.of(jar.getJarFileURL().toURI()))) {
            return in(archive.getPath(FOLDER));
        }
    }

    private static List<Example> in(Path folder) throws IOException {
        List<Example> examples = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.sorted().toList()) {
                String query = Files.readString(file);
                examples.add(new Example(
                        String.valueOf(file.getFileName()).replace(".rq", ""),
                        query.substring(1, query.indexOf('\n')).strip(),
                        query));
            }
        }
        return examples;
    }
}
