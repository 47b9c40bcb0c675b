package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Callable;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.replay.Chart;
import org.pelorus.replay.Fact;
import org.pelorus.replay.Simulator;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(description = "Write simulated traffic in the German Bight as NMEA.")
final class SimulateCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Spec
    private CommandSpec command;

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "Where to write; a name that ends in .gz is compressed. Default: standard output.")
    private @Nullable Path file;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The same as FILE.")
    private @Nullable Path output;

    @Mixin
    private FleetOptions fleet;

    @Option(names = "--start-time", paramLabel = "T", description = "When it begins. Default: 2025-06-01T06:00:00Z.")
    private String startTime = "2025-06-01T06:00:00Z";

    @Option(names = "--duration", paramLabel = "TIME", description = "How long it lasts. Default: 1h.")
    private Duration duration = Duration.ofHours(1);

    @Option(names = "--events", description = "Add vessels that act out every kind of alert, and a near miss of each.")
    private boolean events;

    @Option(
            names = "--truth",
            paramLabel = "FILE",
            description = "Write down those events, as JSON lines. Implies --events.")
    private @Nullable Path truth;

    @Option(names = "--zones", paramLabel = "FILE", description = "Write the zones of those events, as GeoJSON.")
    private @Nullable Path zones;

    @Option(names = "--ports", paramLabel = "FILE", description = "Write the ports of the traffic, as GeoJSON.")
    private @Nullable Path ports;

    SimulateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Instant from = start();
        Path target = file != null ? file : output;
        Simulator simulator = fleet.simulator(events || truth != null);
        if (truth != null) {
            Files.write(
                    truth,
                    simulator.facts(from, from.plus(duration)).stream()
                            .map(SimulateCommand::json)
                            .toList());
        }
        if (zones != null) {
            Files.writeString(zones, Chart.zones() + "\n");
        }
        if (ports != null) {
            Files.writeString(ports, Chart.ports() + "\n");
        }
        try (InputStream nmea = simulator.stream(from, from.plus(duration))) {
            if (target == null || target.toString().equals("-")) {
                nmea.transferTo(terminal.out());
            } else {
                try (OutputStream plain = Files.newOutputStream(target);
                        OutputStream out =
                                target.toString().endsWith(".gz") ? new GZIPOutputStream(plain, 1 << 16) : plain) {
                    nmea.transferTo(out);
                }
                terminal.say(
                        "Wrote simulated traffic from %s to %s into %s.".formatted(from, from.plus(duration), target));
            }
        }
        return CommandLine.ExitCode.OK;
    }

    private static String json(Fact fact) {
        ObjectNode json =
                JsonNodeFactory.instance.objectNode().put("type", fact.type()).put("nearMiss", fact.nearMiss());
        fact.vessels().stream().map(Mmsi::format).forEach(json.putArray("vessels")::add);
        return json.put("start", fact.start().toString())
                .put("end", fact.end().toString())
                .put("what", fact.what())
                .toString();
    }

    private Instant start() {
        try {
            return startTime.equals("now")
                    ? Instant.now().truncatedTo(ChronoUnit.SECONDS)
                    : ReadOptions.instant(startTime, ZoneOffset.UTC);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), "--start-time: " + e.getMessage(), e);
        }
    }
}
