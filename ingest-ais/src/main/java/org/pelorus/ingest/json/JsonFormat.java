package org.pelorus.ingest.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.IOException;
import java.util.regex.Pattern;
import org.pelorus.ingest.format.Format;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.LineReader;
import org.pelorus.ingest.text.UnreadableInput;

/**
 * JSON in any layout. Where each line is a document, a bad one is rejected and the rest is read. A document that spans
 * lines has no safe place to go on from, so a syntax error in it ends the reading.
 */
public final class JsonFormat implements Format {
    private static final Pattern BEGINNING =
            Pattern.compile("[\\s\u001E]*(?:data: ?)?(?:\\{\\s*(?:\"|}|$)|\\[\\s*(?:[{\\[\\]]|\"[!\\\\]|$))");
    private static final Pattern EVENT_FIELD = Pattern.compile("(?:event|id|retry)?:");
    private static final String EVENT_DATA = "data:";

    @Override
    public String name() {
        return "json";
    }

    @Override
    public boolean recognises(String line, ReadOptions options) {
        return BEGINNING.matcher(line).lookingAt();
    }

    @Override
    public void read(Reading reading) throws IOException {
        JsonRecords records = new JsonRecords(reading);
        boolean begun = false;
        for (Line line = reading.lines().next();
                line != null;
                line = reading.lines().next()) {
            if (line.text().isBlank() || EVENT_FIELD.matcher(line.text()).lookingAt()) {
                reading.lines().skipRestOf(line);
            } else if (!begun && recognises(line.text(), reading.options()) && spansLines(line, reading.lines())) {
                readDocument(new JsonText(line, reading.lines(), true), records);
            } else {
                begun |= recognises(line.text(), reading.options());
                readLine(
                        line.text().startsWith(EVENT_DATA) ? eventData(line, reading.lines()) : line, reading, records);
            }
        }
        records.finish();
    }

    private static boolean spansLines(Line first, LineReader lines) throws IOException {
        String text = first.text().strip();
        if (first.cut() || text.startsWith(EVENT_DATA) || text.endsWith("}") || text.endsWith("]")) {
            return false;
        }
        Line second = lines.peek(0);
        return second != null
                && ("[{".indexOf(text.charAt(text.length() - 1)) >= 0
                        || text.startsWith("[")
                        || !second.text().startsWith("{"));
    }

    /** An event's data may go on over further {@code data:} lines. */
    private static Line eventData(Line first, LineReader lines) throws IOException {
        StringBuilder data = new StringBuilder(first.text().substring(EVENT_DATA.length()));
        Line last = first;
        while (!last.cut() && isOpen(data) && data.length() < LineReader.LONGEST_LINE) {
            Line next = lines.peek(0);
            if (next == null || !next.text().startsWith(EVENT_DATA)) {
                break;
            }
            last = requireNonNull(lines.next());
            data.append(' ').append(last.text().substring(EVENT_DATA.length()));
        }
        return new Line(first.number(), data.toString(), last.cut());
    }

    private static boolean isOpen(CharSequence json) {
        return json.chars()
                        .map(c -> c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0)
                        .sum()
                > 0;
    }

    private static void readLine(Line line, Reading reading, JsonRecords records) throws IOException {
        JsonText text = new JsonText(line, reading.lines(), false);
        try {
            records.read(text);
        } catch (JsonProcessingException e) {
            reading.reject(
                    line,
                    new BadLine(
                            e instanceof StreamConstraintsException ? Reason.TOO_LONG : Reason.BAD_JSON, complaint(e)));
            reading.lines().skipRestOf(text.line());
        }
    }

    private static void readDocument(JsonText text, JsonRecords records) throws IOException {
        try {
            records.read(text);
        } catch (JsonProcessingException e) {
            throw new UnreadableInput(
                    "the JSON is broken on line %s: %s".formatted(text.line().number(), complaint(e)), e);
        }
    }

    private static String complaint(JsonProcessingException e) {
        return e.getOriginalMessage()
                .replaceAll("(?s)\\s*\\((?:start marker|for \\w+ starting) at.*|, from `[^`]*`", "");
    }
}
