package org.pelorus.federation.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * SPARQL's CSV. Anyone with a transmitter can name a vessel, so text that a spreadsheet would run as a formula gets an
 * apostrophe before it.
 */
final class CsvTable implements TableWriter {
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-].*|[\t\r].*", Pattern.DOTALL);
    private static final Pattern NUMBER = Pattern.compile("[+-]?[\\d.]+(?:[eE][+-]?\\d+)?|-INF");

    private final Writer out;

    CsvTable(List<String> variables, OutputStream stream) throws IOException {
        out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
        out.write(String.join(",", variables) + "\r\n");
    }

    @Override
    public void accept(@Nullable Value[] solution) throws IOException {
        for (int i = 0; i < solution.length; i++) {
            Value value = solution[i];
            out.write(i == 0 ? "" : ",");
            out.write(value == null ? "" : cell(value));
        }
        out.write("\r\n");
    }

    private static String cell(Value value) {
        String text = value.isBNode() ? "_:" + value.stringValue() : value.stringValue();
        if (!text.isEmpty()
                && !Character.isLetterOrDigit(text.charAt(0))
                && FORMULA.matcher(text).matches()
                && !NUMBER.matcher(text).matches()) {
            text = "'" + text;
        }
        // A semicolon too: it is the separator of spreadsheets in many countries.
        boolean needsQuotes = text.chars().anyMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';');
        return needsQuotes ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    @Override
    public void finish() throws IOException {
        out.flush();
    }
}
