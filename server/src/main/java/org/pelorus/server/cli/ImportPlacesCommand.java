package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.pelorus.server.gis.OsmFile;
import org.pelorus.trajectory.place.Places;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code import geonames} and {@code import osm}. */
@Command
final class ImportPlacesCommand implements Callable<Integer> {
    private final Places dataset;
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "It adds to what is there, and updates the places that it has too.")
    private Path file = Path.of("");

    @Option(names = "--no-ports", description = "Do not make ports of the harbours.")
    private boolean noPorts;

    @Mixin
    private Client client;

    private ImportPlacesCommand(Places dataset, Terminal terminal) {
        this.dataset = dataset;
        this.terminal = terminal;
    }

    static CommandLine create(Places dataset, String description, Terminal terminal) {
        CommandLine command = new CommandLine(new ImportPlacesCommand(dataset, terminal));
        command.getCommandSpec().usageMessage().description(description);
        return command;
    }

    @Override
    public Integer call() throws IOException {
        if (dataset == Places.GEONAMES) {
            if (Files.isDirectory(file.toRealPath())) {
                throw new IOException(file + " is a folder, not a file.");
            }
            return send(file);
        }
        // Before minutes of work, this shows whether the service is there.
        client.json(client.request("/api/datasets", Map.of()));
        Path objects = Files.createTempFile("pelorus", ".geojsonl");
        try {
            try (Writer out = Files.newBufferedWriter(objects)) {
                OsmFile.convert(file, out);
            }
            return send(objects);
        } finally {
            Files.delete(objects);
        }
    }

    private int send(Path content) throws IOException {
        JsonNode answer;
        try (InputStream bytes = Files.newInputStream(content)) {
            answer = client.json(client.request(
                            "/api/datasets/" + dataset.label(),
                            Map.of("name", List.of(file.toString()), "ports", List.of(String.valueOf(!noPorts))))
                    .POST(HttpRequest.BodyPublishers.ofInputStream(() -> bytes)));
        }
        Stream.of("notes", "refusals")
                .flatMap(list -> answer.path(list).valueStream())
                .forEach(line -> terminal.say(line.asText()));
        long refused = answer.path("refused").asLong();
        terminal.print("Imported %s into <service:%s>%s.%s"
                .formatted(
                        Terminal.count(answer.path("imported").asLong(), dataset == Places.OSM ? "object" : "place"),
                        dataset.label(),
                        refused == 0 ? "" : "; " + refused + " refused",
                        noPorts
                                ? ""
                                : " In all, it now has "
                                        + Terminal.count(answer.path("ports").asLong(), "port") + "."));
        if (answer.path("ports").asLong() > 0) {
            FeatureImport.adviseReprocessing(terminal);
        }
        return refused == 0 ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }
}
