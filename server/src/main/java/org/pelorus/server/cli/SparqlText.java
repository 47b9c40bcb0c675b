package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The text of a query or an update, and where it is to go. */
final class SparqlText {
    private static final int LONGEST = 4 << 20;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Parameters(arity = "0..1", paramLabel = "TEXT", description = "Its text; - reads it from standard input.")
    private @Nullable String text;

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "A file with its text.")
    private @Nullable Path file;

    @Option(
            names = "--dataset",
            paramLabel = "NAME",
            description = "A data set in place of the main graph: one of your own, or for a query geonames or osm.")
    private @Nullable String dataset;

    @Option(names = "--no-infer", description = "Match only the statements that are asserted.")
    private boolean asserted;

    @Option(names = "--timeout", paramLabel = "TIME", description = "A shorter time limit than the service's.")
    private @Nullable Duration timeout;

    static String path(@Nullable String dataset, String route) {
        return (dataset == null ? "" : "/datasets/" + URLEncoder.encode(dataset, UTF_8)) + "/" + route;
    }

    /** The kind is query or update. */
    String read(String kind, Terminal terminal) throws IOException {
        if ((text == null) == (file == null)) {
            throw new ParameterException(
                    command.commandLine(), "Give the " + kind + " either as TEXT or with -f FILE.");
        }
        if ("-".equals(file != null ? file.toString() : text)) {
            return TextFiles.read(terminal.in(), "The " + kind, LONGEST);
        }
        return file != null ? TextFiles.read(file, LONGEST) : requireNonNull(text);
    }

    HttpRequest.Builder request(String kind, String body, Map<String, List<String>> further, Client client) {
        Map<String, List<String>> parameters = new HashMap<>(further);
        parameters.put("infer", asserted ? List.of("false") : List.of());
        parameters.put(
                "timeout",
                Stream.ofNullable(timeout)
                        .map(limit -> Double.toString(limit.toMillis() / 1000.0))
                        .toList());
        return client.request(path(dataset, "sparql"), parameters)
                .header("Content-Type", "application/sparql-" + kind)
                .POST(HttpRequest.BodyPublishers.ofString(body));
    }

    /** The service's words, and the line of the error with a mark under its column. */
    static String explained(Client.Refusal refusal, String body) {
        int line = refusal.problem().path("line").asInt();
        int column = refusal.problem().path("column").asInt();
        String faulty = line < 1 ? "" : body.lines().skip(line - 1).findFirst().orElse("");
        int from = Math.max(0, column - 60);
        if (faulty.isBlank() || from > faulty.length()) {
            return String.valueOf(refusal.getMessage());
        }
        return refusal.getMessage() + "\n  "
                + faulty.substring(from, Math.min(faulty.length(), from + 100)).replace('\t', ' ') + "\n  "
                + " ".repeat(column - 1 - from) + "^";
    }
}
