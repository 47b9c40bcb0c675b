package org.pelorus.server.cli;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.text.UnreadableInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Print one JSON line for each report in a file. Needs no service.")
final class DecodeCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "Files, folders, or - for standard input.")
    private List<String> sources = new ArrayList<>();

    @Option(names = "--raw", description = "Add every field of an NMEA message as it was sent, under \"raw\".")
    private boolean raw;

    @Mixin
    private ReadingOptions reading;

    DecodeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        ReadOptions given = reading.parse();
        ReadOptions options =
                given.timing() == ReadOptions.Timing.REQUIRED ? given.with(ReadOptions.Timing.OPTIONAL) : given;
        Outcomes outcomes = new Outcomes(terminal);
        for (InputFile file : InputFile.expand(sources)) {
            Tally tally = new Tally();
            try (InputStream in = file.open(terminal)) {
                if (raw || file.size() < 0) {
                    try (JsonLines out = new JsonLines(terminal.out(), raw, file.size() < 0)) {
                        new AisInput(options, out, tally).read(file.name(), in);
                    }
                } else {
                    try (ReportHandover out = new ReportHandover(terminal.out())) {
                        new AisInput(options, out, tally).read(file.name(), in);
                    }
                }
                outcomes.read(file, tally.rejected(), tally.firstRejections(), tally.notes());
            } catch (UnreadableInput e) {
                outcomes.unreadable(
                        file,
                        "Cannot read %s: %s.".formatted(file.name(), e.getMessage()),
                        e instanceof AisInput.NotAis);
            }
        }
        return outcomes.exitCode();
    }
}
