package org.pelorus.ingest.csv;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.Format;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.row.Column;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.LineReader;
import org.pelorus.ingest.text.UnreadableInput;

/** Delimited text whose columns are known by name or given by the user. Lines above the header are passed over. */
public final class CsvFormat implements Format {
    private static final int MOST_NAMES_SHOWN = 30;

    @Override
    public String name() {
        return "csv";
    }

    @Override
    public boolean recognises(String line, ReadOptions options) throws UnreadableInput {
        return usableHeader(line, Column.chosenIn(options)) != null;
    }

    @Override
    public void read(Reading reading) throws IOException {
        Map<Column, String> chosen = Column.chosenIn(reading.options());
        Header header = firstHeader(reading.lines(), chosen);
        while (header != null) {
            noteUnreadColumns(header, reading);
            header = new TableReader(reading, header, chosen).read();
        }
    }

    /** Leaves the lines at the first row. */
    private static @Nullable Header firstHeader(LineReader lines, Map<Column, String> chosen) throws IOException {
        for (Line line = lines.peek(0); line != null; line = lines.peek(0)) {
            Header header = usableHeader(line.text(), chosen);
            if (header == null || !header.isData()) {
                lines.next();
            }
            if (header != null) {
                return header;
            }
        }
        return null;
    }

    /** Why a text that no format recognises is not a usable table; null where it is no table at all. */
    public static @Nullable String explain(List<String> firstLines, ReadOptions options) throws UnreadableInput {
        Map<Column, String> chosen = Column.chosenIn(options);
        Header best = firstLines.stream()
                .map(line -> Header.bestOf(line, chosen))
                .filter(Objects::nonNull)
                .max(Comparator.comparingInt(header -> header.bindings().size()))
                .orElse(null);
        if (best == null) {
            return firstLines.stream()
                    .filter(line -> line.matches("(?:[^,;\t|]*[,;\t|]){3}.*"))
                    .findFirst()
                    .map(line -> "no line names columns that are known; give them by name or by number, as in --column "
                            + "mmsi=1 --column time=2 --column lat=3 --column lon=4. The table begins: "
                            + Rejection.printable(line, 120))
                    .orElse(null);
        }
        String columns =
                "its columns are " + names(best, IntStream.range(0, best.names().size()));
        for (Map.Entry<Column, String> choice : chosen.entrySet()) {
            if (!best.has(choice.getKey())) {
                return "it has no column \"%s\" for --column %s; %s"
                        .formatted(choice.getValue(), choice.getKey().field(), columns);
            }
        }
        List<String> missing = Stream.of(Column.MMSI, Column.LON, Column.LAT)
                .filter(column -> !best.has(column))
                .map(Column::field)
                .toList();
        return "no column is known as %s; name it with --column %s=NAME (%s)"
                .formatted(String.join(" or ", missing), missing.get(0), columns);
    }

    private static @Nullable Header usableHeader(String line, Map<Column, String> chosen) {
        Header header = Header.bestOf(line, chosen);
        // A title such as "MMSI, name and position" has known words too, but not in most of its cells.
        boolean isProse = header != null
                && header.separator() == ' '
                && !header.isData()
                && header.bindings().size() * 3 <= header.names().size() * 2;
        return header != null && header.isUsable(chosen) && !isProse ? header : null;
    }

    private static void noteUnreadColumns(Header header, Reading reading) {
        String unread = names(header, header.unreadIndexes());
        if (!header.isData() && !unread.isEmpty()) {
            reading.note("Columns not read: " + unread + ".");
        }
    }

    private static String names(Header header, IntStream indexes) {
        return indexes.mapToObj(header.names()::get)
                .filter(name -> !name.isEmpty())
                .limit(MOST_NAMES_SHOWN)
                .map(name -> Rejection.printable(name, 40))
                .collect(Collectors.joining(", "));
    }
}
