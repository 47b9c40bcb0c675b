package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description =
                "Load statements: Turtle, TriG, N-Triples, N-Quads, RDF/XML or JSON-LD, with or without valid times.")
final class ImportRdfCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "It may be compressed with gzip; - reads standard input.")
    private Path file = Path.of("");

    @Option(
            names = "--dataset",
            paramLabel = "NAME",
            description = "Keep them apart from the main graph, under this name.")
    private @Nullable String dataset;

    @Option(names = "--graph", paramLabel = "IRI", description = "Put them into this named graph.")
    private @Nullable String graph;

    @Option(names = "--replace", description = "Remove what the data set, or that graph, had before.")
    private boolean replace;

    @Mixin
    private Client client;

    ImportRdfCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        boolean piped = file.toString().equals("-");
        if (!piped && Files.isDirectory(file.toRealPath())) {
            throw new IOException(file + " is a folder, not a file.");
        }
        JsonNode answer;
        try (InputStream bytes = piped ? terminal.in() : Files.newInputStream(file)) {
            answer = client.json(client.request(
                            SparqlText.path(dataset, "data"),
                            Map.of(
                                    "name",
                                    List.of(piped ? "The input" : file.toString()),
                                    "graph",
                                    Stream.ofNullable(graph).toList()))
                    .method(replace ? "PUT" : "POST", HttpRequest.BodyPublishers.ofInputStream(() -> bytes)));
        }
        answer.path("notes").forEach(note -> terminal.say(Terminal.harmless(file + ": " + note.asText())));
        long read = answer.path("read").asLong();

        terminal.print("Imported %s%s; %s new or given more time."
                .formatted(
                        Terminal.count(read, "statement"),
                        dataset == null ? "" : " into " + dataset,
                        Terminal.count(answer.path("added").asLong(), "triple")));
        return CommandLine.ExitCode.OK;
    }
}
