package org.pelorus.trajectory.store;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Comparator;
import org.pelorus.ingest.message.MessageMeaning;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Report;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.earth.Shapes;

/**
 * A vessel's fix with its key: MMSI, time and place.
 *
 * @param upload the upload that it is counted under
 */
record Position(int mmsi, long millis, int place, Fix fix, long upload) {
    static final Comparator<Position> KEY_ORDER = Comparator.comparingInt(Position::mmsi)
            .thenComparingLong(Position::millis)
            .thenComparingInt(Position::place);

    static Position of(Report report, long upload) {
        Fix fix = requireNonNull(report.fix());
        return new Position(report.mmsi(), requireNonNull(report.time()).toEpochMilli(), place(fix), fix, upload);
    }

    /**
     * The low bits of the coordinates on AIS's own grid, so that a place has one digest in NMEA and in a CSV with six
     * decimals. Two places share one only where they lie an exact multiple of 0.109° east and 0.055° north apart.
     */
    private static int place(Fix fix) {
        long lon = Math.round(fix.lon() * MessageMeaning.UNITS_PER_DEGREE);
        long lat = Math.round(fix.lat() * MessageMeaning.UNITS_PER_DEGREE);
        return (int) ((lon & 0xFFFF) << 15 | (lat & 0x7FFF));
    }

    Instant time() {
        return Instant.ofEpochMilli(millis);
    }

    String wkt() {
        return Shapes.pointText(new LonLat(fix.lon(), fix.lat()));
    }
}
