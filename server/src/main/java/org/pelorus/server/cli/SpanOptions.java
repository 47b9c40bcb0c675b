package org.pelorus.server.cli;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.pelorus.trajectory.earth.Span;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A span of time, for a command that goes over history. */
final class SpanOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--from",
            paramLabel = "T",
            converter = Quantities.Time.class,
            description = "The start of the span. Default: the first position.")
    private Instant from = Span.ALWAYS.start();

    @Option(
            names = "--to",
            paramLabel = "T",
            converter = Quantities.Time.class,
            description = "Its end. Default: the last position.")
    private Instant to = Span.ALWAYS.end();

    /** As the routes take it. */
    Map<String, List<String>> parameters() {
        if (!to.isAfter(from)) {
            throw new ParameterException(command.commandLine(), "--to must be after --from; a date means its start");
        }
        return Map.of("from", List.of(from.toString()), "to", List.of(to.toString()));
    }
}
