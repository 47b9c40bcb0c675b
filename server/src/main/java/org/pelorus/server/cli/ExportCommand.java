package org.pelorus.server.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(description = "Write the graph as RDF, or tracks as CSV or GeoJSON.")
final class ExportCommand implements Callable<Integer> {
    enum Output {
        TURTLE("ttl"),
        NTRIPLES("nt"),
        TRIG("trig"),
        NQUADS("nq"),
        CSV("csv"),
        GEOJSON("(geo)?json");

        private final String ending;

        Output(String ending) {
            this.ending = ending;
        }
    }

    private final Terminal terminal;

    @Spec
    private CommandSpec command;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description =
                    "For the graph turtle or ntriples, or with valid time trig or nquads; for tracks csv or geojson. Default: by the file's ending, or turtle.")
    private @Nullable Output format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Written only once it is whole. Default: standard output.")
    private @Nullable Path file;

    @Option(
            names = "--mmsi",
            paramLabel = "MMSI",
            split = ",",
            description = "The vessels whose tracks are wanted. Default: all.")
    private List<String> vessels = new ArrayList<>();

    @Mixin
    private SpanOptions span;

    @Mixin
    private Client client;

    ExportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Map<String, List<String>> parameters = new HashMap<>(span.parameters());
        parameters.put("format", List.of(chosenFormat().name().toLowerCase(Locale.ROOT)));
        parameters.put("mmsi", vessels);
        try (InputStream export = new StreamedAnswer(
                client.send(client.request("/api/export", parameters).GET()).body(),
                "The export is incomplete: it failed after it had begun.")) {
            if (file == null) {
                export.transferTo(terminal.out());
            } else {
                save(export, file);
            }
        }
        return CommandLine.ExitCode.OK;
    }

    private Output chosenFormat() {
        if (format != null || file == null) {
            return requireNonNullElse(format, Output.TURTLE);
        }
        String name = file.toString();
        return Stream.of(Output.values())
                .filter(output -> name.matches("(?is).*\\." + output.ending))
                .findFirst()
                .orElseThrow(() -> new ParameterException(
                        command.commandLine(), "The ending of " + name + " names no format; give --format."));
    }

    private static void save(InputStream export, Path file) throws IOException {
        if (Files.isDirectory(file)
                || !Files.isDirectory(
                        Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file))) {
            throw new IOException("Cannot write " + file
                    + (Files.isDirectory(file) ? ": it is a folder." : ": its folder does not exist."));
        }
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            try (OutputStream device = Files.newOutputStream(file)) {
                export.transferTo(device);
            }
            return;
        }
        Path partial = file.resolveSibling(
                file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            Files.copy(export, partial);
            Files.move(partial, file, StandardCopyOption.REPLACE_EXISTING);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
