package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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

@Command(description = "Load a GeoTIFF or NetCDF file, such as a wave forecast or depths.")
final class ImportGridCommand implements Callable<Integer> {

    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "A later one of the same name and cells adds to its times.")
    private Path file = Path.of("");

    @Option(
            names = "--name",
            description = "For pelf:gridValue, with /variable where the file has several. Default: the file's name.")
    private @Nullable String name;

    @Option(names = "--variable", paramLabel = "NAME", split = ",", description = "Take only these.")
    private List<String> variables = new ArrayList<>();

    @Option(
            names = "--crs",
            paramLabel = "EPSG:CODE",
            description = "The CRS of a file that names none, or the wrong one.")
    private @Nullable String crs;

    @Option(names = "--time", paramLabel = "T", description = "Of a file that has none.")
    private @Nullable String time;

    @Option(
            names = "--valid-for",
            paramLabel = "TIME",
            description = "The longest that a step holds. Default: by the file's intervals, or 6h.")
    private @Nullable String validity;

    @Option(names = "--waves", description = "It is the significant wave height in metres, though it does not say so.")
    private boolean waves;

    @Mixin
    private Client client;

    ImportGridCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        if (Files.isDirectory(file.toRealPath())) {
            throw new IOException(file + " is a folder, not a file.");
        }
        JsonNode answer;
        try (InputStream bytes = Files.newInputStream(file)) {
            answer = client.json(client.request(
                            "/api/grids",
                            Map.of(
                                    "name",
                                    List.of(name == null ? FeatureImport.nameOf(file) : name),
                                    "variable",
                                    variables,
                                    "crs",
                                    Stream.ofNullable(crs).toList(),
                                    "time",
                                    Stream.ofNullable(time).toList(),
                                    "valid-for",
                                    Stream.ofNullable(validity).toList(),
                                    "waves",
                                    List.of(String.valueOf(waves))))
                    .POST(HttpRequest.BodyPublishers.ofInputStream(() -> bytes)));
        }
        answer.path("notes").forEach(note -> terminal.say(file + ": " + note.asText()));
        terminal.print(
                "Imported %s:".formatted(Terminal.count(answer.path("grids").size(), "grid")));
        for (JsonNode grid : answer.path("grids")) {
            terminal.print(Terminal.harmless("  %s: %s × %s cells%s%s%s"
                    .formatted(
                            grid.path("name").asText(),
                            grid.path("width"),
                            grid.path("height"),
                            grid.has("unit") ? ", in " + grid.path("unit").asText() : "",
                            grid.has("from")
                                    ? ", %s from %s to %s"
                                            .formatted(
                                                    Terminal.count(
                                                            grid.path("steps").asLong(), "step"),
                                                    grid.path("from").asText(),
                                                    grid.path("to").asText())
                                    : "",
                            grid.path("waves").asBoolean() ? "; it closes zones that have a wave limit" : "")));
        }
        return CommandLine.ExitCode.OK;
    }
}
