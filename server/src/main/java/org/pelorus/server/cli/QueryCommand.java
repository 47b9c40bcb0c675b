package org.pelorus.server.cli;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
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
import picocli.CommandLine.Spec;

@Command(description = "Run a SPARQL query. The usual prefixes are declared already.")
final class QueryCommand implements Callable<Integer> {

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

    @Mixin
    private SparqlText text;

    @Option(
            names = "--dialect",
            paramLabel = "NAME",
            description = "sparql, sparql-st or stsparql. Default: that of a comment \"# dialect: NAME\", or sparql.")
    private @Nullable String dialect;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "table, csv, tsv, json, xml or geojson; for CONSTRUCT and DESCRIBE, turtle,"
                    + " ntriples, json or xml. Default: table, or turtle.")
    private Output format = Output.TABLE;

    @Option(names = "--explain", description = "Print the SQL and PostgreSQL's plan, and do not run it.")
    private boolean explain;

    @Mixin
    private Client client;

    QueryCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        String query = text.read("query", terminal);
        Map<String, List<String>> parameters = Map.of(
                "explain",
                explain ? List.of("true") : List.of(),
                "dialect",
                Stream.ofNullable(dialect).toList());
        try {
            show(client.send(text.request("query", query, parameters, client)
                    .header("Accept", explain && format != Output.JSON ? "text/plain" : format.accept)));
            return CommandLine.ExitCode.OK;
        } catch (Client.Refusal refusal) {
            if (refusal.status() == 406) {
                throw new ParameterException(
                        command.commandLine(),
                        "This kind of query cannot be written as "
                                + format.name().toLowerCase(Locale.ROOT) + ".",
                        refusal);
            }
            terminal.say(SparqlText.explained(refusal, query));
            return CommandLine.ExitCode.SOFTWARE;
        }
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
}
