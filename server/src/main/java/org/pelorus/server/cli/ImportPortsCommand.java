package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.feature.Feature;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Load ports: the World Port Index, or any points or outlines.")
final class ImportPortsCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private FeatureImport features;

    @Option(
            names = "--radius",
            paramLabel = "DISTANCE",
            converter = Quantities.Distance.class,
            description = "Of every port that is a point, such as 2km.")
    private @Nullable Double radiusMetres;

    ImportPortsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        JsonNode document = features.read(terminal);
        if (radiusMetres != null) {
            Feature.override(document, JsonNodeFactory.instance.objectNode().put("radiusMetres", radiusMetres));
        }
        JsonNode answer = features.send("/api/ports", document);
        return features.report(answer.path("imported").asInt(), "port", answer.path("refused"), terminal);
    }
}
