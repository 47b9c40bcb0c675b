package org.pelorus.server.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.row.Column;
import org.pelorus.ingest.text.UnreadableInput;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What the user says of an input. {@link ReadOptions} gives the meanings. */
final class ReadingOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--column",
            paramLabel = "FIELD=NAME",
            description = "The column of a field, by name or number from 1, as in lon=3. Fields: "
                    + "mmsi, time, lon, lat, speed, course, heading, name, ...")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--start-time",
            paramLabel = "T",
            description = "When input with no times begins; or now, to time each report as it arrives.")
    private @Nullable String startTime;

    @Option(names = "--timezone", paramLabel = "ZONE", description = "Of times that name none. Default: UTC.")
    private @Nullable String timezone;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "dmy, mdy or ymd, where the dates do not show it.")
    private @Nullable String dateOrder;

    @Option(
            names = "--encoding",
            paramLabel = "CHARSET",
            description = "Of text that is not Unicode. Default: windows-1252.")
    private @Nullable String encoding;

    /** By the names of the HTTP route's parameters. */
    Map<String, List<String>> given() {
        return Map.of(
                "column", columns,
                "start-time", Stream.ofNullable(startTime).toList(),
                "timezone", Stream.ofNullable(timezone).toList(),
                "date-order", Stream.ofNullable(dateOrder).toList(),
                "encoding", Stream.ofNullable(encoding).toList());
    }

    /** Refuses a wrong one as wrong usage. */
    ReadOptions parse() {
        try {
            ReadOptions options = ReadOptions.parse(name -> given().getOrDefault(name, List.of()));
            Column.chosenIn(options);
            return options;
        } catch (IllegalArgumentException | UnreadableInput e) {
            throw new ParameterException(command.commandLine(), e.getMessage(), e);
        }
    }
}
