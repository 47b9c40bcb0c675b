package org.pelorus.server.cli;

import static org.pelorus.server.cli.SettingSources.SETTING;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.Document;
import picocli.CommandLine.Option;

/** The settings that add to the virtual graph. */
final class GraphOptions {
    private static final int LARGEST_FILE = 16 << 20;

    @Option(
            names = "--ontology",
            descriptionKey = SETTING,
            paramLabel = "FILE",
            split = ",",
            description = "An ontology of your own, in Turtle or RDF/XML.")
    private List<Path> ontologies = new ArrayList<>();

    @Option(
            names = "--mapping",
            descriptionKey = SETTING,
            paramLabel = "FILE",
            split = ",",
            description = "Mappings over your own tables, in R2RML or Ontop's syntax.")
    private List<Path> mappings = new ArrayList<>();

    Definitions definitions() throws IOException {
        return Definitions.ofUsers(read(ontologies), read(mappings));
    }

    private static List<Document> read(List<Path> files) throws IOException {
        List<Document> documents = new ArrayList<>();
        for (Path file : files) {
            documents.add(new Document(file.toString(), TextFiles.read(file, LARGEST_FILE)));
        }
        return documents;
    }
}
