package org.pelorus.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pelorus.server.gis.GisFile;
import org.pelorus.trajectory.feature.Feature;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What every import of features has: a file, a name for its set, and a report. */
final class FeatureImport {
    private static final int REFUSALS_SHOWN = 20;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Parameters(
            paramLabel = "FILE",
            description = "GeoJSON, KML, KMZ, GeoPackage, a shapefile (zipped too), or a CSV of points.")
    private Path file = Path.of("");

    @Option(
            names = "--name",
            description =
                    "Of the set, which a later import updates; of a lone zone; and of a sensor. Default: the file's name.")
    private @Nullable String name;

    @Option(
            names = "--crs",
            paramLabel = "EPSG:CODE",
            description = "The CRS of a file that names none, or the wrong one.")
    private @Nullable String crs;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Of a file that is not in Unicode, such as windows-1251.")
    private @Nullable Charset encoding;

    @Option(names = "--layer", paramLabel = "NAME", description = "The one to read, of a file that has several.")
    private @Nullable String layer;

    @Mixin
    private Client client;

    JsonNode read(Terminal terminal) throws IOException {
        if (crs != null && !crs.matches("(?i)EPSG:\\d{4,6}")) {
            throw new ParameterException(
                    command.commandLine(), "--crs takes a code such as EPSG:25832, not \"" + crs + "\"");
        }
        JsonNode document = GisFile.read(file, crs, layer, encoding, note -> terminal.say(file + ": " + note));
        try {
            if (Feature.allIn(document).isEmpty()) {
                throw new IOException("Cannot read " + file + ": it has no features.");
            }
        } catch (IllegalArgumentException e) {
            throw new IOException("Cannot read %s: %s.".formatted(file, e.getMessage()), e);
        }
        return document;
    }

    /** Null where the user gave none. */
    @Nullable
    String givenName() {
        return name;
    }

    /** Without its extension. */
    static String nameOf(Path file) {
        return String.valueOf(file.toAbsolutePath().normalize().getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    JsonNode send(String path, JsonNode document) throws IOException {
        return send(path, document, Map.of());
    }

    JsonNode send(String path, JsonNode document, Map<String, List<String>> more) throws IOException {
        Map<String, List<String>> parameters = new HashMap<>(more);
        parameters.putAll(Map.of("source", List.of(name != null ? name : nameOf(file)), "partial", List.of("true")));
        return client.json(client.request(path, parameters)
                .header("Content-Type", "application/geo+json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(Client.JSON.writeValueAsBytes(document))));
    }

    /** Gives the exit code: a feature that was refused fails the command, though the others are stored. */
    int report(int imported, String noun, JsonNode refused, Terminal terminal) throws IOException {
        refused.valueStream().limit(REFUSALS_SHOWN).forEach(reason -> terminal.say(file + ": " + reason.asText()));
        terminal.print("Imported %s%s."
                .formatted(
                        Terminal.count(imported, noun), refused.isEmpty() ? "" : "; " + refused.size() + " refused"));
        if (imported > 0 && command.name().matches("zones|ports")) {
            adviseReprocessing(terminal);
        }
        return refused.isEmpty() ? CommandLine.ExitCode.OK : CommandLine.ExitCode.SOFTWARE;
    }

    static void adviseReprocessing(Terminal terminal) {
        terminal.say("Positions that are stored already are judged anew only by \"%s reprocess\"."
                .formatted(Foreground.program()));
    }
}
