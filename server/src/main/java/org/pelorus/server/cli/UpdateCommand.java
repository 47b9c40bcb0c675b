package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Change the statements with SPARQL Update.")
final class UpdateCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private SparqlText text;

    @Mixin
    private Client client;

    UpdateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        String update = text.read("update", terminal);
        try {
            JsonNode answer = client.json(text.request("update", update, Map.of(), client));
            answer.path("notes").forEach(note -> terminal.say(Terminal.harmless("Note: " + note.asText())));
            terminal.print("%s added or given more time, and %s removed or given less."
                    .formatted(
                            Terminal.count(answer.path("added").asLong(), "triple"),
                            answer.path("removed").asLong()));
            return CommandLine.ExitCode.OK;
        } catch (Client.Refusal refusal) {
            terminal.say(SparqlText.explained(refusal, update));
            return CommandLine.ExitCode.SOFTWARE;
        }
    }
}
