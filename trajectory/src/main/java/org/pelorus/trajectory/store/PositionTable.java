package org.pelorus.trajectory.store;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pelorus.ingest.report.Fix;
import org.pelorus.trajectory.analysis.Round;
import org.pelorus.trajectory.analysis.StoredFixes;
import org.pelorus.trajectory.track.TrackPoint;

/** Vessels' positions. */
final class PositionTable {
    private static final String COLUMNS =
            "(reported_at, mmsi, place, heading, status, utc_second, wild, speed_derived, course_derived, speed, course, geom)";
    private static final int COLUMN_COUNT = 12;

    private PositionTable() {}

    /** Stores those that are new, as the round judges them, and returns them. See {@link Duplicates#removeFrom}. */
    static List<Position> store(List<Position> positions, Set<Integer> familiar, Round round, Connection connection)
            throws SQLException {
        List<Position> fresh = Duplicates.removeFrom(positions, familiar, connection);
        Map<Integer, List<TrackPoint>> byVessel = new HashMap<>();
        Map<Integer, Long> uploads = new HashMap<>();
        for (Position position : fresh) {
            byVessel.computeIfAbsent(position.mmsi(), mmsi -> new ArrayList<>())
                    .add(TrackPoint.of(position.millis(), position.place(), position.fix()));
            uploads.put(position.mmsi(), position.upload());
        }
        Map<Integer, List<TrackPoint>> judged = round.judge(byVessel, uploads);
        if (!fresh.isEmpty()) {
            copy(fresh, judged, connection);
        }
        return fresh;
    }

    /** All lists are in key order. */
    private static void copy(List<Position> positions, Map<Integer, List<TrackPoint>> judged, Connection connection)
            throws SQLException {
        BinaryCopy copy = new BinaryCopy(positions.size(), COLUMN_COUNT);
        Iterator<TrackPoint> ofVessel = Collections.emptyIterator();
        for (Position position : positions) {
            ofVessel = ofVessel.hasNext()
                    ? ofVessel
                    : requireNonNull(judged.get(position.mmsi())).iterator();
            Fix fix = position.fix();
            TrackPoint point = ofVessel.next();
            copy.row()
                    .timestamp(position.millis())
                    .integer(position.mmsi())
                    .integer(position.place())
                    .smallint(fix.headingDegrees())
                    .smallint(fix.status())
                    .smallint(fix.second())
                    .bool(point.wild())
                    .bool(point.speedDerived())
                    .bool(point.courseDerived())
                    .numeric(StoredFixes.known(point.knots()))
                    .numeric(StoredFixes.known(point.course()))
                    .point(fix.lon(), fix.lat());
        }
        copy.into("vessel_position " + COLUMNS, connection);
    }
}
