package org.pelorus.federation.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Throwables;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.evaluation.QueryBindingSet;
import org.eclipse.rdf4j.query.resultio.QueryResultParser;
import org.eclipse.rdf4j.query.resultio.helpers.QueryResultCollector;
import org.eclipse.rdf4j.query.resultio.sparqljson.SPARQLResultsJSONParser;
import org.eclipse.rdf4j.query.resultio.sparqlxml.SPARQLResultsXMLParser;
import org.eclipse.rdf4j.rio.helpers.XMLParserSettings;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.QueryFailure;

/** An endpoint's response, with all of its body. */
record Reply(URI source, int status, HttpHeaders headers, ByteArrayOutputStream body) {
    private static final int LONGEST_QUOTE = 300;

    /** Null unless it asks to be tried again. */
    @Nullable
    Instant retryAfter() {
        String value = status == 429 || status == 503
                ? headers.firstValue("Retry-After").orElse("").strip()
                : "";
        try {
            return value.matches("\\d{1,9}")
                    ? Instant.now().plusSeconds(Long.parseLong(value))
                    : DateTimeFormatter.RFC_1123_DATE_TIME.parse(value, Instant::from);
        } catch (DateTimeParseException neither) {
            return null;
        }
    }

    void requireSuccess(Call call) throws QueryFailure {
        if (status != 200) {
            throw call.failure("answers with the status %s%s: %s"
                    .formatted(status, status == 429 ? " (too many requests)" : "", quote()));
        }
    }

    /** Their blank nodes are those of no other reading. */
    List<BindingSet> solutions(Call call) throws QueryFailure {
        requireSuccess(call);
        // Virtuoso's way to say that it has stopped early.
        if (Stream.of("X-SQL-State", "X-SPARQL-MaxRows")
                .anyMatch(name -> headers.firstValue(name).isPresent())) {
            throw call.failure("cut its answer short at a limit of its own");
        }
        String type = headers.firstValue("Content-Type").orElse("no media type").toLowerCase(Locale.ROOT);
        if (!type.matches("[^;]*(json|xml).*")) {
            throw call.failure("answers with %s, not with SPARQL results: %s".formatted(type, quote()));
        }
        QueryResultCollector collected = new QueryResultCollector();
        try {
            parse(type.matches("[^;]*json.*"), collected);
        } catch (IOException | RuntimeException e) {
            throw call.failure("cut its answer short, or it is not SPARQL results: "
                    + String.valueOf(Throwables.getRootCause(e).getMessage())
                            .lines()
                            .findFirst()
                            .orElse("")
                            .replaceFirst(" \\(start marker.*", ""));
        }
        if (!collected.getHandledTuple()) {
            throw call.failure("answers with no table of solutions: " + quote());
        }
        Map<Value, Value> blank = new HashMap<>();
        return collected.getBindingSets().stream()
                .<BindingSet>map(row -> {
                    QueryBindingSet own = new QueryBindingSet();
                    row.forEach(binding -> own.setBinding(
                            binding.getName(),
                            binding.getValue().isBNode()
                                    ? blank.computeIfAbsent(binding.getValue(), given -> Values.bnode())
                                    : binding.getValue()));
                    return own;
                })
                .toList();
    }

    private void parse(boolean isJson, QueryResultCollector collected) throws IOException {
        byte[] bytes = body.toByteArray();
        if (isJson) {
            // RDF4J stops reading after the solutions.
            try (JsonParser tokens = new JsonFactory().createParser(bytes)) {
                tokens.nextToken();
                if (tokens.skipChildren().nextToken() != null) {
                    throw new IOException("there is text after its end");
                }
            }
        }
        QueryResultParser parser = isJson ? new SPARQLResultsJSONParser() : new SPARQLResultsXMLParser();
        parser.set(XMLParserSettings.DISALLOW_DOCTYPE_DECL, true);
        parser.setQueryResultHandler(collected).parseQueryResult(new ByteArrayInputStream(bytes));
    }

    private String quote() {
        String text = body.toString(UTF_8);
        try {
            JsonNode problem = new ObjectMapper().readTree(text);
            text = problem.path("detail").asText(problem.path("exception").asText(text));
        } catch (JsonProcessingException plainText) {
            text = text.strip();
        }
        return text.isEmpty()
                ? "it says no more"
                : text.substring(0, Math.min(text.length(), LONGEST_QUOTE)).replaceAll("[\\s\\p{Cntrl}]+", " ");
    }
}
