package org.pelorus.ingest.row;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Particulars;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.ingest.text.TimeParser;

/**
 * Turns rows into reports. An unreadable identity, time, place or movement rejects the row; unreadable static data is
 * left out with a note, so that it does not cost the position.
 */
public final class RowMeaning {
    private static final double DEEPEST_DRAUGHT = 25.5;
    private static final Pattern POINT =
            Pattern.compile("(?i)(?:SRID=4326;)? *POINT *Z?M? *\\( *(\\S+) +([^ )]+)[^)]*\\)");
    private static final Pattern ETA =
            Pattern.compile("(\\d\\d)[-/]?(\\d\\d)(?:[T ]?(\\d\\d):?(\\d\\d)(?::\\d\\d)?Z?)?");
    private static final Pattern IMO_PREFIX = Pattern.compile("(?i)^IMO[ :]*");
    private static final int LONG_RANGE_TYPE = 27;

    private final Reading reading;
    private final TimeParser etaTimes;
    private boolean signedCourses;

    public RowMeaning(Reading reading) {
        this.reading = reading;
        this.etaTimes = new TimeParser(ZoneOffset.UTC, reading::knownOrder);
    }

    /** Some years of NOAA's files read the 12-bit course as a signed number, which makes 204.8° and more negative. */
    public void expectSignedCourses() {
        signedCourses = true;
    }

    /** Passes the row's report on. */
    public void read(Row row) throws IOException, BadLine {
        mmsi(row);
        // Before the rest, since it may settle how the ETA is to be read.
        Instant given = givenTime(row);
        Report report = untimedReport(row);
        if (report != null) {
            Instant time = given != null ? given : reading.timeForUntimed(report.fix() != null);
            reading.report(time == null ? report : report.at(time));
        }
    }

    /** Null, and counted, for a type of message that is not kept. */
    public @Nullable Report untimedReport(Row row) throws IOException, BadLine {
        int messageType = row.code(Column.MESSAGE_TYPE);
        StationKind byType = StationKind.ofMessageType(messageType);
        if (byType == null && messageType >= 1 && messageType <= 63) {
            reading.skipType(messageType);
            return null;
        }
        String kindText = row.text(Column.KIND);
        StationKind byWord = kindText == null ? null : Wording.kind(kindText);
        StationKind kind = byType != null ? byType : requireNonNullElse(byWord, StationKind.VESSEL);
        int mmsi = mmsi(row);
        double[] place = place(row);
        Fix fix = place.length == 0 ? null : fix(row, place, kind, messageType == LONG_RANGE_TYPE);
        Map<Particular, String> particulars = particulars(row);
        if (place.length == 0 && particulars.isEmpty() && byType == null) {
            throw new BadLine(Reason.NO_POSITION, "it has neither a position nor static data");
        }
        return new Report(mmsi, null, kind, fix, particulars, "true".equalsIgnoreCase(row.text(Column.SIMULATED)));
    }

    private static int mmsi(Row row) throws BadLine {
        String text = row.text(Column.MMSI);
        long mmsi = text == null ? -1 : Numbers.identifier(text);
        if (mmsi < 0) {
            throw new BadLine(
                    Reason.BAD_MMSI,
                    text == null ? "it has no MMSI" : "\"" + text + "\" is not an MMSI with all its digits");
        }
        return Mmsi.check(mmsi);
    }

    /** A register may have a date that says nothing of when its entries began to hold. */
    private @Nullable Instant givenTime(Row row) throws IOException, BadLine {
        String text = RowTime.of(row);
        if (text == null) {
            return null;
        }
        boolean located = row.text(Column.LAT) != null || row.text(Column.GEOMETRY) != null;
        return located || row.text(Column.TIME) != null
                ? reading.times().parse(text)
                : reading.times().recognise(text);
    }

    /** Longitude and latitude, or nothing. */
    private static double[] place(Row row) throws BadLine {
        String lon = row.text(Column.LON);
        String lat = row.text(Column.LAT);
        String geometry = row.text(Column.GEOMETRY);
        if (lon == null && lat == null) {
            if (geometry == null) {
                return new double[0];
            }
            Matcher point = POINT.matcher(geometry);
            if (!point.matches()) {
                throw new BadLine(Reason.BAD_NUMBER, "the geometry is not a POINT in longitude and latitude");
            }
            lon = point.group(1);
            lat = point.group(2);
        }
        if (lon == null || lat == null) {
            throw new BadLine(Reason.NO_POSITION, "it has only one coordinate");
        }
        lon += requireNonNullElse(row.text(Column.EAST_WEST), "");
        lat += requireNonNullElse(row.text(Column.NORTH_SOUTH), "");
        return new double[] {
            readable(Numbers.angle(lon, "EW"), Column.LON, lon), readable(Numbers.angle(lat, "NS"), Column.LAT, lat)
        };
    }

    private @Nullable Fix fix(Row row, double[] place, StationKind kind, boolean longRange) throws BadLine {
        Fix.Builder fix = Fix.at(place[0], place[1]);
        if (fix == null) {
            return null;
        }
        double course = movement(row, Column.COURSE);
        if (course < 0 && signedCourses) {
            course += 409.6;
        } else if (course < 0) {
            reading.note("Negative courses are left out.");
        }
        String statusText = row.text(Column.STATUS);
        int status = statusText == null ? -1 : Wording.status(statusText);
        noteUnless(status >= 0 || statusText == null || statusText.matches("(?i)not ?defined.*"), Column.STATUS);
        return fix.speed(movement(row, Column.SPEED), kind == StationKind.AIRCRAFT ? 1023 : longRange ? 63 : 102.3)
                .course(course)
                .heading(movement(row, Column.HEADING))
                .status(status)
                .second(row.code(Column.SECOND))
                .altitude(kind == StationKind.AIRCRAFT ? row.code(Column.ALTITUDE) : -1)
                .build();
    }

    private static double movement(Row row, Column column) throws BadLine {
        String text = row.text(column);
        return text == null ? Double.NaN : readable(row.number(column), column, text);
    }

    private static double readable(double value, Column column, String text) throws BadLine {
        if (Double.isNaN(value)) {
            throw new BadLine(Reason.BAD_NUMBER, column.field() + " \"" + text + "\" is not a number");
        }
        return value;
    }

    private Map<Particular, String> particulars(Row row) throws IOException {
        Particulars found = new Particulars()
                .text(Particular.NAME, requireNonNullElse(row.text(Column.NAME), ""))
                .text(Particular.CALL_SIGN, requireNonNullElse(row.text(Column.CALL_SIGN), ""))
                .text(Particular.DESTINATION, requireNonNullElse(row.text(Column.DESTINATION), ""))
                .code(Particular.AID_TYPE, row.code(Column.AID_TYPE))
                .dimensions(
                        measure(row, Column.TO_BOW),
                        measure(row, Column.TO_STERN),
                        measure(row, Column.TO_PORT),
                        measure(row, Column.TO_STARBOARD))
                .metres(Particular.LENGTH, measure(row, Column.LENGTH))
                .metres(Particular.BEAM, measure(row, Column.BEAM))
                .metres(Particular.DRAUGHT, draught(row));
        String shipType = row.text(Column.SHIP_TYPE);
        if (shipType != null) {
            int code = Wording.shipType(shipType);
            noteUnless(code >= 0 || shipType.regionMatches(true, 0, "Reserved", 0, 8), Column.SHIP_TYPE);
            found.code(Particular.SHIP_TYPE, code);
        }
        String imo = row.text(Column.IMO);
        if (imo != null) {
            long number = Numbers.identifier(IMO_PREFIX.matcher(imo).replaceFirst(""));
            noteUnless(number >= 0, Column.IMO);
            found.imo(number);
        }
        String eta = row.text(Column.ETA);
        if (eta != null) {
            noteUnless(readEta(eta, found), Column.ETA);
        }
        return found.build();
    }

    private double draught(Row row) {
        double metres = measure(row, Column.DRAUGHT);
        if (metres > DEEPEST_DRAUGHT) {
            reading.note("Draughts over 25.5 m, which AIS cannot send, are left out. If the"
                    + " column is in tenths, call it draught_dm.");
            return Double.NaN;
        }
        return metres;
    }

    private double measure(Row row, Column column) {
        double metres = row.number(column);
        noteUnless(!Double.isNaN(metres) || row.text(column) == null, column);
        return metres;
    }

    private boolean readEta(String text, Particulars found) throws IOException {
        Matcher parts = ETA.matcher(text);
        if (parts.matches()) {
            int[] numbers = IntStream.rangeClosed(1, 4)
                    .map(i -> parts.group(i) == null ? -1 : Integer.parseInt(parts.group(i)))
                    .toArray();
            found.eta(numbers[0], numbers[1], numbers[2], numbers[3]);
            return true;
        }
        try {
            OffsetDateTime eta = etaTimes.parse(text).atOffset(ZoneOffset.UTC);
            found.eta(eta.getMonthValue(), eta.getDayOfMonth(), eta.getHour(), eta.getMinute());
            return true;
        } catch (BadLine unreadable) {
            return false;
        }
    }

    private void noteUnless(boolean readable, Column column) {
        if (!readable) {
            reading.note("Some values of " + column.field() + " are not understood, and are left out.");
        }
    }
}
