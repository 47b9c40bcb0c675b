package org.pelorus.server.cli;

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

    SimulateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Instant from = start();
        Path target = file != null ? file : output;
        try (InputStream nmea = fleet.simulator().stream(from, from.plus(duration))) {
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
