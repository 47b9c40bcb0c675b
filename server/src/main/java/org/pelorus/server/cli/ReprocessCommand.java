package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Rebuild trajectories and alerts after zones, ports or thresholds have changed.")
final class ReprocessCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private SpanOptions span;

    @Mixin
    private Client client;

    ReprocessCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        JsonNode answer = client.json(
                client.request("/api/reprocess", span.parameters()).POST(HttpRequest.BodyPublishers.noBody()));
        terminal.print("Reprocessed " + Terminal.count(answer.path("vessels").asLong(), "vessel") + ".");
        return CommandLine.ExitCode.OK;
    }
}
