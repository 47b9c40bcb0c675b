package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.federation.syntax.Prefixes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Load any features as a table that queries can join with the vessels.")
final class ImportLayerCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private FeatureImport features;

    ImportLayerCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        JsonNode answer = features.send("/api/layers", features.read(terminal));
        int imported = answer.path("imported").asInt();
        int exitCode = features.report(imported, "feature", answer.path("refused"), terminal);
        if (imported > 0) {
            terminal.print("Their class is %s, and their properties are %s."
                    .formatted(
                            Prefixes.shorten(answer.at("/layer/class").asText()),
                            Stream.concat(
                                            Stream.of("geo:hasGeometry"),
                                            answer.at("/layer/properties")
                                                    .valueStream()
                                                    .map(iri -> Prefixes.shorten(iri.asText())))
                                    .collect(Collectors.joining(", "))));
        }
        return exitCode;
    }
}
