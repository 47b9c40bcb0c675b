package org.pelorus.ingest.json;

import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.IOException;
import java.io.Reader;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.LineReader;

/** The characters of one line in all its pieces, or of all lines to the end. It bounds the size of a record. */
final class JsonText extends Reader {
    static final int LONGEST_RECORD = 1 << 20;

    /** RFC 7464 begins each document with it. */
    private static final char RECORD_SEPARATOR = '\u001E';

    private final LineReader lines;
    private final boolean toTheEnd;
    private Line line;
    private String unread;
    private int position;
    private int sinceLastRecord;

    JsonText(Line first, LineReader lines, boolean toTheEnd) {
        this.lines = lines;
        this.toTheEnd = toTheEnd;
        this.line = first;
        this.unread = charactersOf(first);
    }

    /** The line that is being read. The parser is never further ahead than that. */
    Line line() {
        return line;
    }

    void recordEnded() {
        sinceLastRecord = 0;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        while (position == unread.length()) {
            Line next = line.cut() || toTheEnd ? lines.next() : null;
            if (next == null) {
                return -1;
            }
            line = next;
            unread = charactersOf(next);
            position = 0;
        }
        int count = Math.min(length, unread.length() - position);
        unread.getChars(position, position + count, buffer, offset);
        position += count;
        sinceLastRecord += count;
        if (sinceLastRecord > LONGEST_RECORD) {
            throw new StreamConstraintsException("a record is longer than " + LONGEST_RECORD + " characters");
        }
        return count;
    }

    private static String charactersOf(Line line) {
        return line.text().replace(RECORD_SEPARATOR, ' ') + (line.cut() ? "" : "\n");
    }

    @Override
    public void close() {}
}
