package org.pelorus.trajectory.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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

    /** Stores those that are new, as the round judges them, and returns them. */
    static List<Position> store(List<Position> positions, Round round, Connection connection) throws SQLException {
        List<Position> fresh = positions.isEmpty() ? positions : Duplicates.removeFrom(positions, connection);
        Map<Integer, List<TrackPoint>> byVessel = new HashMap<>();
        Map<Integer, Long> uploads = new HashMap<>();
        for (Position position : fresh) {
            byVessel.computeIfAbsent(position.mmsi(), mmsi -> new ArrayList<>())
                    .add(TrackPoint.of(position.millis(), position.place(), position.fix()));
            uploads.put(position.mmsi(), position.upload());
        }
        Map<Integer, List<TrackPoint>> judged = new TreeMap<>(round.judge(byVessel, uploads));
        if (!fresh.isEmpty()) {
            copy(fresh, judged.values().stream().flatMap(List::stream).toList(), connection);
        }
        return fresh;
    }

    /** Both lists are in key order. */
    private static void copy(List<Position> positions, List<TrackPoint> judged, Connection connection)
            throws SQLException {
        BinaryCopy copy = new BinaryCopy(positions.size(), COLUMN_COUNT);
        for (int i = 0; i < positions.size(); i++) {
            Position position = positions.get(i);
            Fix fix = position.fix();
            TrackPoint point = judged.get(i);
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
