package org.pelorus.ingest.nmea;

import java.io.IOException;
import org.pelorus.ingest.format.Format;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.LineReader;

/** Lines of NMEA sentences. */
public final class NmeaFormat implements Format {
    @Override
    public String name() {
        return "nmea";
    }

    @Override
    public boolean recognises(String line, ReadOptions options) {
        int start = SentenceReader.nextItem(line, 0);
        return start < line.length() && (SentenceReader.isAis(line, start) || line.indexOf('*', start) > 0);
    }

    @Override
    public void read(Reading reading) throws IOException {
        SentenceReader sentences = new SentenceReader(reading);
        String carried = "";
        for (Line line = reading.lines().next();
                line != null;
                line = reading.lines().next()) {
            String text = carried.isEmpty() ? line.text() : carried + line.text();
            int end = line.cut() ? startOfLastSentence(text) : text.length();
            if (end == 0 && line.cut()) {
                reading.reject(
                        line,
                        new BadLine(
                                Reason.TOO_LONG,
                                "it runs for " + LineReader.LONGEST_LINE + " bytes without a sentence"));
                reading.lines().skipRestOf(line);
                carried = "";
            } else {
                sentences.read(new Line(line.number(), text.substring(0, end), false));
                carried = text.substring(end);
            }
        }
        sentences.finish();
    }

    /** Sentences may run together without end, so a piece of a line is read up to the one that it cuts. */
    private static int startOfLastSentence(String text) {
        int last = 0;
        for (int start = SentenceReader.nextItem(text, 0);
                start < text.length();
                start = SentenceReader.nextItem(text, start + 1)) {
            last = start;
        }
        return last;
    }
}
