package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.ingest.report.Rejection;

/** Prints SPARQL's JSON results in columns. The first rows set the widths; the rest stream. */
final class TextTable {
    private static final int ROWS_TO_MEASURE = 1_000;
    private static final int WIDEST_COLUMN = 80;
    private static final String GAP = "  ";
    private static final Pattern NUMERIC =
            Pattern.compile(Pattern.quote(XSD.NAMESPACE) + "(?:integer|decimal|double|float|int|long)");

    private record Cell(String text, boolean numeric) {}

    private final Terminal terminal;
    private final Writer out;
    private final List<String> variables = new ArrayList<>();
    private int[] widths = new int[0];

    TextTable(Terminal terminal) {
        this.terminal = terminal;
        this.out = new BufferedWriter(new OutputStreamWriter(terminal.out(), UTF_8));
    }

    void print(InputStream results) throws IOException {
        try (JsonParser json = Client.JSON.createParser(results)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token.isBoolean()) {
                    out.write(json.getText() + "\n");
                } else if (token == JsonToken.START_ARRAY && "vars".equals(json.currentName())) {
                    json.<JsonNode>readValueAsTree().forEach(name -> variables.add(name.asText()));
                } else if (token == JsonToken.START_ARRAY && "bindings".equals(json.currentName())) {
                    long rows = printRows(json);
                    out.flush();
                    terminal.say(Terminal.count(rows, "row"));
                }
            }
        } finally {
            out.flush();
        }
    }

    private long printRows(JsonParser json) throws IOException {
        List<List<Cell>> first = new ArrayList<>();
        List<Cell> row = nextRow(json);
        for (; row != null && first.size() < ROWS_TO_MEASURE; row = nextRow(json)) {
            first.add(row);
        }
        printHead(first);
        for (List<Cell> measured : first) {
            printRow(measured);
        }
        long count = first.size();
        for (; row != null; row = nextRow(json)) {
            printRow(row);
            count++;
        }
        return count;
    }

    private void printHead(List<List<Cell>> rows) throws IOException {
        widths = new int[variables.size()];
        List<Cell> names = new ArrayList<>();
        for (int i = 0; i < widths.length; i++) {
            int column = i;
            int widest = rows.stream()
                    .mapToInt(row -> row.get(column).text.length())
                    .max()
                    .orElse(0);
            widths[i] = Math.max(variables.get(i).length(), Math.min(widest, WIDEST_COLUMN));
            names.add(new Cell(variables.get(i), rows.stream().anyMatch(row -> row.get(column).numeric)));
        }
        printRow(names);
        printRow(Arrays.stream(widths)
                .mapToObj(width -> new Cell("-".repeat(width), false))
                .toList());
    }

    private void printRow(List<Cell> cells) throws IOException {
        StringJoiner line = new StringJoiner(GAP);
        for (int i = 0; i < cells.size(); i++) {
            Cell cell = cells.get(i);
            String padding = " ".repeat(Math.max(0, widths[i] - cell.text.length()));
            line.add(cell.numeric ? padding + cell.text : cell.text + padding);
        }
        out.write(line.toString().stripTrailing() + "\n");
    }

    private @Nullable List<Cell> nextRow(JsonParser json) throws IOException {
        if (json.nextToken() != JsonToken.START_OBJECT) {
            return null;
        }
        JsonNode solution = json.readValueAsTree();
        return variables.stream().map(solution::path).map(TextTable::cell).toList();
    }

    private static Cell cell(JsonNode term) {
        String value = term.path("value").asText();
        String text = switch (term.path("type").asText()) {
            case "uri" -> shortened(value);
            case "bnode" -> "_:" + value;
            default -> value;
        };
        return new Cell(
                Rejection.printable(text.replace('\t', ' '), Integer.MAX_VALUE),
                NUMERIC.matcher(term.path("datatype").asText()).matches());
    }

    /** In a form that can be pasted into the next query. */
    private static String shortened(String iri) {
        for (Map.Entry<String, String> prefix : Prefixes.PREDECLARED.entrySet()) {
            if (iri.startsWith(prefix.getValue())) {
                return prefix.getKey() + ":" + iri.substring(prefix.getValue().length());
            }
        }
        return "<" + (iri.startsWith(Prefixes.BASE) ? iri.substring(Prefixes.BASE.length()) : iri) + ">";
    }
}
