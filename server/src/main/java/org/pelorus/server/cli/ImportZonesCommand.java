package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.pelorus.alerts.zone.ZoneProperties;
import org.pelorus.trajectory.feature.Feature;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(description = "Load zones. Rules come from their properties; a flag sets that rule for all of them.")
final class ImportZonesCommand implements Callable<Integer> {
    private final Terminal terminal;
    private final ObjectNode rules = JsonNodeFactory.instance.objectNode();

    @Spec
    private CommandSpec command;

    @Mixin
    private FeatureImport features;

    ImportZonesCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Option(names = "--no-entry", description = "Any entry raises an alert.")
    void noEntry(boolean value) {
        rules.put("noEntry", value);
    }

    @Option(
            names = {"--max-speed", "--max-speed-knots"},
            paramLabel = "KNOTS",
            description = "The speed limit.")
    void maxSpeed(String value) {
        rules.put("maxSpeedKnots", value);
    }

    @Option(names = "--max-wave-height", paramLabel = "METRES", description = "Higher waves close them.")
    void maxWaveHeight(String value) {
        rules.put("maxWaveHeightMetres", value);
    }

    @Option(names = "--protected", description = "They are protected areas, for queries and rules.")
    void isProtected(boolean value) {
        rules.put("protected", value);
    }

    @Option(names = "--banned-types", paramLabel = "LIST", description = "Kinds or ship types, such as tanker,70-79.")
    void bannedTypes(String value) {
        rules.put("bannedTypes", value);
    }

    @Option(names = "--max-dwell", paramLabel = "TIME", description = "The longest stay.")
    void maxDwell(String value) {
        rules.put("maxDwell", value);
    }

    @Option(
            names = "--exempt",
            paramLabel = "LIST",
            description = "MMSIs, kinds or ship types to which no rule applies.")
    void exempt(String value) {
        rules.put("exempt", value);
    }

    @Option(names = "--valid-from", paramLabel = "T", description = "When the zones begin to hold.")
    void validFrom(String value) {
        rules.put("validFrom", value);
    }

    @Option(names = "--valid-to", paramLabel = "T", description = "When they cease to.")
    void validTo(String value) {
        rules.put("validTo", value);
    }

    @Option(
            names = "--radius",
            paramLabel = "DISTANCE",
            converter = Quantities.Distance.class,
            description = "Makes each point a circle, such as 500m.")
    void radius(double metres) {
        rules.put("radiusMetres", metres);
    }

    @Override
    public Integer call() throws IOException {
        try {
            ZoneProperties.rulesOf(rules);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage(), e);
        }
        JsonNode document = features.read(terminal);
        if (features.givenName() != null && Feature.allIn(document).size() == 1) {
            rules.put("name", features.givenName());
        }
        Feature.override(document, rules);
        JsonNode answer = features.send("/api/zones", document);
        return features.report(
                answer.has("features") ? answer.get("features").size() : 1, "zone", answer.path("refused"), terminal);
    }
}
