package org.pelorus.ingest.csv;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.row.Column;
import org.pelorus.ingest.row.Row;
import org.pelorus.ingest.row.RowMeaning;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.LineReader;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.ingest.text.UnreadableInput;

/** Reads the rows under a header, until the end of the text or another header. */
final class TableReader {
    private static final int MOST_LINES_IN_A_ROW = 20;
    private static final int LINES_TO_JUDGE_SHORT_ROWS = 100;
    private static final Pattern LIKE_A_COORDINATE = Pattern.compile("-?\\d{1,3}[.,]\\d{3,}");

    private final Reading reading;
    private final Header header;
    private final Map<Column, String> chosen;
    private final RowMeaning meaning;
    private boolean omitsTrailingCells;
    private boolean pastFirstRow;

    TableReader(Reading reading, Header header, Map<Column, String> chosen) throws UnreadableInput {
        this.reading = reading;
        this.header = header;
        this.chosen = chosen;
        this.meaning = new RowMeaning(reading);
        if (Header.isMarineTraffic(header.names()) && !chosen.containsKey(Column.SPEED)) {
            reading.note("As in MarineTraffic's exports, SPEED and DRAUGHT are read as "
                    + "tenths. For knots, give --column speed=SPEED.");
        }
        if (header.mentions("basedatetime")) {
            meaning.expectSignedCourses();
        }
        if (header.mentions("typeofmobile") && header.mentions("timestamp")) {
            // The Danish Maritime Authority's downloads.
            reading.expectDayFirst();
        }
        if (header.hasPositions() && !header.has(Column.TIME) && !header.has(Column.DATE)) {
            reading.expectNoTimes("no column is known as the time; name one with --column time=NAME, "
                    + "or give all rows one time with --start-time");
        }
    }

    /** The header that ended the table, as where files were joined; null at the end of the text. */
    @Nullable
    Header read() throws IOException {
        for (Line line = reading.lines().next();
                line != null;
                line = reading.lines().next()) {
            try {
                readRow(line);
            } catch (BadLine fault) {
                Header next = line.cut() ? null : Header.bestOf(line.text(), chosen);
                if (next != null && next.isUsable(chosen) && !next.isData() && isHeading(next)) {
                    return next;
                }
                if (!line.text().startsWith("#")) {
                    reading.reject(line, fault);
                }
                reading.lines().skipRestOf(line);
            }
        }
        return null;
    }

    /** With columns given by number any bad row would pass for a header. */
    private boolean isHeading(Header next) {
        return next.names().equals(header.names())
                || next.bindings().stream()
                        .anyMatch(binding -> binding.match().column() == Column.MMSI
                                && binding.match().rank() >= 0);
    }

    private void readRow(Line line) throws IOException, BadLine {
        if (line.cut()) {
            throw new BadLine(Reason.TOO_LONG, "it is longer than " + LineReader.LONGEST_LINE + " bytes");
        }
        List<String> cells = cells(line);
        if (cells.stream().allMatch(cell -> cell.isEmpty() || cell.equals("\u001A"))) {
            return;
        }
        checkWidth(cells);
        if (!pastFirstRow && !header.hasPositions()) {
            checkIsRegister(cells);
        }
        pastFirstRow = true;
        meaning.read(header.row(cells));
    }

    /** An open quote begins a cell of several lines if the next few close it into a whole row; else it is a stray. */
    private List<String> cells(Line line) throws IOException {
        List<String> cells = Cells.split(line.text(), header.separator());
        if (cells != null) {
            return cells;
        }
        List<String> literal = Cells.splitLiterally(line.text(), header.separator());
        StringBuilder joined = new StringBuilder(line.text());
        for (int ahead = 0; ahead < MOST_LINES_IN_A_ROW && cells == null; ahead++) {
            Line next = reading.lines().peek(ahead);
            if (next == null || next.cut() || (literal.size() >= header.names().size() && isRowOfItsOwn(next))) {
                break;
            }
            cells = Cells.split(joined.append('\n').append(next.text()).toString(), header.separator());
            if (cells != null && cells.size() == header.names().size()) {
                for (int i = 0; i <= ahead; i++) {
                    reading.lines().next();
                }
                return cells;
            }
        }
        return literal;
    }

    private boolean isRowOfItsOwn(Line line) {
        List<String> cells = Cells.splitLiterally(line.text().replace("\"", ""), header.separator());
        return cells.size() >= header.names().size()
                && Numbers.identifier(requireNonNullElse(header.row(cells).text(Column.MMSI), "")) > 0;
    }

    /** A row of another width has lost or gained a cell, and its values would land in the wrong columns. */
    private void checkWidth(List<String> cells) throws IOException, BadLine {
        int width = header.names().size();
        boolean overflows = cells.stream().skip(width).anyMatch(cell -> !cell.isEmpty());
        if (overflows || (isShort(cells) && !omitsTrailingCells())) {
            throw new BadLine(Reason.BAD_ROW, "the table has " + width + " columns, and this row " + cells.size());
        }
    }

    private boolean isShort(List<String> cells) {
        return header.names().stream().skip(cells.size()).anyMatch(name -> !name.isEmpty());
    }

    /** Some programs leave out the empty cells at the end of a row. Then short rows are many, and none ends empty. */
    private boolean omitsTrailingCells() throws IOException {
        int shortRows = 0;
        for (int ahead = 0; !omitsTrailingCells && ahead < LINES_TO_JUDGE_SHORT_ROWS; ahead++) {
            Line line = reading.lines().peek(ahead);
            if (line == null
                    || (line.text().endsWith(String.valueOf(header.separator()))
                            && line.text().chars().anyMatch(Character::isDigit))) {
                break;
            }
            List<String> cells = Cells.splitLiterally(line.text(), header.separator());
            Row row = header.row(cells);
            boolean located = !header.hasPositions() || (row.text(Column.LON) != null && row.text(Column.LAT) != null);
            shortRows += isShort(cells) && located && cells.size() > 1 ? 1 : 0;
            omitsTrailingCells = shortRows >= 2;
        }
        return omitsTrailingCells;
    }

    private void checkIsRegister(List<String> cells) throws UnreadableInput {
        List<String> suspects = header.unreadIndexes()
                .filter(i -> i < cells.size()
                        && LIKE_A_COORDINATE.matcher(cells.get(i)).matches())
                .mapToObj(header.names()::get)
                .toList();
        if (suspects.size() >= 2) {
            throw new UnreadableInput(("no columns are known as longitude and latitude, though %s look like "
                            + "coordinates; name them with --column lon=NAME --column lat=NAME")
                    .formatted(String.join(" and ", suspects)));
        }
        reading.note("The table has no positions, and is read as a vessel register.");
    }
}
