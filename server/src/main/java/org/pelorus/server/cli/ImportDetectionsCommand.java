package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.sensor.PlotReader;
import org.pelorus.alerts.sensor.Plots;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Load radar plots or satellite detections, and match them with AIS.")
final class ImportDetectionsCommand implements Callable<Integer> {

    private final Terminal terminal;

    @Mixin
    private FeatureImport features;

    @Option(
            names = "--accuracy",
            paramLabel = "DISTANCE",
            converter = Quantities.Distance.class,
            description = "The standard deviation of places that give none. Default: 100m.")
    private double accuracy = PlotReader.USUAL_ACCURACY;

    @Option(names = "--timezone", paramLabel = "ZONE", description = "Of times that name none. Default: UTC.")
    private String timezone = "UTC";

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "dmy, mdy or ymd, where the dates have slashes.")
    private @Nullable String dateOrder;

    ImportDetectionsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        JsonNode answer = features.send(
                "/api/detections",
                features.read(terminal),
                Map.of(
                        "accuracy",
                        List.of(String.valueOf(accuracy)),
                        "timezone",
                        List.of(timezone),
                        "date-order",
                        Stream.ofNullable(dateOrder).toList()));
        int exitCode = features.report(answer.path("stored").asInt(), "detection", answer.path("refused"), terminal);
        String counts = Stream.concat(Plots.STATUSES.stream(), Stream.of("duplicates"))
                .filter(status -> answer.path(status).asLong() > 0)
                .map(status -> status + ": " + answer.path(status).asLong())
                .collect(Collectors.joining(", "));
        if (!counts.isEmpty()) {
            terminal.print("  " + counts);
        }
        return exitCode;
    }
}
