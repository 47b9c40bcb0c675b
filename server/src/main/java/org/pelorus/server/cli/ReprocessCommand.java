package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.pelorus.trajectory.earth.Span;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(description = "Rebuild trajectories and alerts after zones, ports or thresholds have changed.")
final class ReprocessCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Spec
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

    @Mixin
    private Client client;

    ReprocessCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        if (!to.isAfter(from)) {
            throw new ParameterException(command.commandLine(), "--to must be after --from; a date means its start");
        }
        JsonNode answer = client.json(
                client.request("/api/reprocess", Map.of("from", List.of(from.toString()), "to", List.of(to.toString())))
                        .POST(HttpRequest.BodyPublishers.noBody()));
        terminal.print("Reprocessed " + Terminal.count(answer.path("vessels").asLong(), "vessel") + ".");
        return CommandLine.ExitCode.OK;
    }
}
