package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(description = "Run a SPARQL query. The usual prefixes are declared already.")
final class QueryCommand implements Callable<Integer> {
    private static final int LONGEST_QUERY = 4 << 20;

    enum Output {
        TABLE("application/sparql-results+json, text/turtle"),
        CSV("text/csv"),
        TSV("text/tab-separated-values"),
        JSON("application/sparql-results+json, application/ld+json"),
        XML("application/sparql-results+xml, application/rdf+xml"),
        GEOJSON("application/geo+json"),
        TURTLE("text/turtle"),
        NTRIPLES("application/n-triples");

        private final String accept;

        Output(String accept) {
            this.accept = accept;
        }
    }

    private final Terminal terminal;

    @Spec
    private CommandSpec command;

    @Parameters(arity = "0..1", paramLabel = "TEXT", description = "The query; - reads it from standard input.")
    private @Nullable String text;

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "A file with the query.")
    private @Nullable Path file;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "table, csv, tsv, json, xml or geojson; for CONSTRUCT and DESCRIBE, turtle,"
                    + " ntriples, json or xml. Default: table, or turtle.")
    private Output format = Output.TABLE;

    @Option(names = "--explain", description = "Print the SQL and PostgreSQL's plan, and do not run it.")
    private boolean explain;

    @Option(names = "--dataset", paramLabel = "NAME", description = "Ask geonames or osm, in place of the main graph.")
    private @Nullable String dataset;

    @Option(names = "--timeout", paramLabel = "TIME", description = "A shorter time limit than the service's.")
    private @Nullable Duration timeout;

    @Mixin
    private Client client;

    QueryCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        String query = query();
        Map<String, List<String>> parameters = Map.of(
                "explain",
                explain ? List.of("true") : List.of(),
                "timeout",
                Stream.ofNullable(timeout)
                        .map(limit -> Double.toString(limit.toMillis() / 1000.0))
                        .toList());
        try {
            show(client.send(client.request(
                            (dataset == null ? "" : "/datasets/" + URLEncoder.encode(dataset, UTF_8)) + "/sparql",
                            parameters)
                    .header("Content-Type", "application/sparql-query")
                    .header("Accept", explain && format != Output.JSON ? "text/plain" : format.accept)
                    .POST(HttpRequest.BodyPublishers.ofString(query))));
            return CommandLine.ExitCode.OK;
        } catch (Client.Refusal refusal) {
            if (refusal.status() == 406) {
                throw new ParameterException(
                        command.commandLine(),
                        "This kind of query cannot be written as "
                                + format.name().toLowerCase(Locale.ROOT) + ".",
                        refusal);
            }
            terminal.say(refusal.getMessage()
                    + excerpt(
                            query,
                            refusal.problem().path("line").asInt(),
                            refusal.problem().path("column").asInt()));
            return CommandLine.ExitCode.SOFTWARE;
        }
    }

    private String query() throws IOException {
        if ((text == null) == (file == null)) {
            throw new ParameterException(command.commandLine(), "Give the query either as TEXT or with -f FILE.");
        }
        if ("-".equals(file != null ? file.toString() : text)) {
            return TextFiles.read(terminal.in(), "The query", LONGEST_QUERY);
        }
        return file != null ? TextFiles.read(file, LONGEST_QUERY) : requireNonNull(text);
    }

    private void show(HttpResponse<InputStream> response) throws IOException {
        String mediaType = response.headers().firstValue("Content-Type").orElse("");
        response.headers().allValues("Pelorus-Note").forEach(note -> terminal.say("Note: " + note));
        try (InputStream answer = new StreamedAnswer(
                response.body(),
                "The answer is incomplete: the query failed or reached its time limit after it had begun.")) {
            if (format == Output.TABLE && mediaType.contains("json")) {
                new TextTable(terminal).print(answer);
            } else {
                answer.transferTo(terminal.out());
                if (mediaType.contains("json") && !explain) {
                    terminal.print("");
                }
            }
        }
    }

    /** The line of an error, with a mark under its column. */
    private static String excerpt(String query, int line, int column) {
        String faulty = line < 1 ? "" : query.lines().skip(line - 1).findFirst().orElse("");
        int from = Math.max(0, column - 60);
        if (faulty.isBlank() || from > faulty.length()) {
            return "";
        }
        return "\n  "
                + faulty.substring(from, Math.min(faulty.length(), from + 100)).replace('\t', ' ') + "\n  "
                + " ".repeat(column - 1 - from) + "^";
    }
}
