package org.pelorus.ingest.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.pelorus.ingest.csv.CsvFormat;
import org.pelorus.ingest.format.Format;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.json.JsonFormat;
import org.pelorus.ingest.nmea.NmeaFormat;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.ReportSink;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.LineReader;
import org.pelorus.ingest.text.UnreadableInput;

/** Reads AIS from a stream, whatever its packing and format, in constant memory. */
public final class AisInput {
    /** Asked in this order: JSON and tables can hold sentences, but not the other way round. */
    private static final List<Format> FORMATS = List.of(new JsonFormat(), new CsvFormat(), new NmeaFormat());

    /** The format must show within so many lines. */
    private static final int LINES_TO_RECOGNISE = 200;

    private static final int TAR_MAGIC_OFFSET = 257;

    private final ReadOptions options;
    private final ReportSink sink;
    private final Tally tally;

    /** The input is in no known format. Inside an archive or a folder, that does not stop the other files. */
    public static final class NotAis extends UnreadableInput {
        NotAis(String message) {
            super(message);
        }
    }

    /** Counts into the tally as it goes, so that the counts outlast a failure. */
    public AisInput(ReadOptions options, ReportSink sink, Tally tally) {
        this.options = options;
        this.sink = sink;
        this.tally = tally;
    }

    /**
     * Reads the stream to its end, and leaves it open.
     *
     * @param source what rejected lines are filed under
     * @throws UnreadableInput where it holds no readable report, or cannot be read to its end
     */
    public void read(String source, InputStream bytes) throws IOException {
        List<NotAis> passedOver = readAll(source, bytes);
        if (tally.reports() == 0) {
            throw tally.format().isEmpty() && !passedOver.isEmpty()
                    ? passedOver.get(0)
                    : new UnreadableInput(whyNothing());
        }
    }

    /** Reads a stream that may hold no report, as a feed's does at a quiet time. It must still be in a known format. */
    public void readPossiblyQuiet(String source, InputStream bytes) throws IOException {
        readAll(source, bytes);
    }

    /** Gives the complaint about the first file of an archive that was not AIS, if there was one. */
    private List<NotAis> readAll(String source, InputStream bytes) throws IOException {
        List<NotAis> passedOver = new ArrayList<>();
        Unpacker.unpack(source, bytes, new Unpacker.Texts() {
            @Override
            public void read(String name, InputStream text) throws IOException {
                readText(name, text);
            }

            @Override
            public void passOver(String name, NotAis why) {
                tally.note("%s was passed over: %s.".formatted(name, why.getMessage()));
                if (passedOver.isEmpty()) {
                    passedOver.add(
                            new NotAis("no file in the archive is AIS; of %s, %s".formatted(name, why.getMessage())));
                }
            }
        });
        return passedOver;
    }

    private void readText(String source, InputStream text) throws IOException {
        try (LineReader lines = new LineReader(text, options.encoding())) {
            Format format = recognise(lines);
            try {
                format.read(new Reading(source, lines, options, sink, tally));
            } finally {
                tally.countText(format.name(), lines.linesRead());
            }
            if (lines.guessedCodePage()) {
                tally.note("Text that is not UTF-8 is read as Windows-1252; --encoding names another code page.");
            }
        }
    }

    private Format recognise(LineReader lines) throws IOException {
        List<String> seen = new ArrayList<>();
        for (int i = 0; i < LINES_TO_RECOGNISE; i++) {
            Line line = lines.peek(i);
            if (line == null) {
                break;
            }
            for (Format format : FORMATS) {
                if (format.recognises(line.text(), options)) {
                    return format;
                }
            }
            if (!line.text().isBlank()) {
                seen.add(line.text());
            }
        }
        throw new NotAis(whyUnknown(seen));
    }

    private String whyUnknown(List<String> lines) throws UnreadableInput {
        if (lines.isEmpty()) {
            return "it is empty";
        }
        if (lines.get(0).startsWith("ustar", TAR_MAGIC_OFFSET)) {
            return "it is a tar archive; unpack it first";
        }
        if (lines.stream().anyMatch(line -> line.chars().filter(c -> c < '\t').count() > 2)) {
            return "it is binary data, not NMEA, CSV or JSON";
        }
        String asTable = CsvFormat.explain(lines, options);
        return asTable != null
                ? asTable
                : "it is not NMEA, CSV or JSON; it begins: " + Rejection.printable(lines.get(0), 80);
    }

    private String whyNothing() {
        if (!tally.firstRejections().isEmpty()) {
            Rejection first = tally.firstRejections().get(0);
            return "no line of it can be read (%s); on line %s, %s"
                    .formatted(Tally.describe(tally.rejected()), first.line(), first.detail());
        }
        return tally.skipped().isEmpty()
                ? "it holds no reports"
                : "it holds no positions and no static data, only " + Tally.describe(tally.skipped());
    }
}
