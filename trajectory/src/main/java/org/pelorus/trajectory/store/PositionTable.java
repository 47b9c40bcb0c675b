package org.pelorus.trajectory.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pelorus.ingest.report.Fix;
import org.pelorus.trajectory.database.Sql;

/** Vessels' positions, and the newest of each. */
final class PositionTable {
    private static final String COLUMNS =
            "(reported_at, mmsi, place, heading, status, utc_second, speed, course, geom)";
    private static final int COLUMN_COUNT = 9;

    private static final String ADVANCE_CURRENT = """
            INSERT INTO current_position AS present %s
            SELECT * FROM unnest(?::timestamptz[], ?::integer[], ?::integer[], ?::smallint[], ?::smallint[],
                                 ?::smallint[], ?::numeric[], ?::numeric[], ?::geometry[])
            ON CONFLICT (mmsi) DO UPDATE
            SET reported_at = excluded.reported_at, place = excluded.place, heading = excluded.heading,
                status = excluded.status, utc_second = excluded.utc_second, speed = excluded.speed,
                course = excluded.course, geom = excluded.geom
            WHERE (excluded.reported_at, excluded.place) > (present.reported_at, present.place)""".formatted(COLUMNS);

    private PositionTable() {}

    /** Stores those that are new, and returns them. */
    static List<Position> store(List<Position> positions, Connection connection) throws SQLException {
        if (positions.isEmpty()) {
            return positions;
        }
        List<Position> fresh = Duplicates.removeFrom(
                positions.stream().sorted(Position.KEY_ORDER).toList(), connection);
        if (!fresh.isEmpty()) {
            copy(fresh, connection);
            Map<Integer, Position> newest = new LinkedHashMap<>();
            fresh.forEach(position -> newest.put(position.mmsi(), position));
            advanceCurrent(newest.values(), connection);
        }
        return fresh;
    }

    private static void copy(List<Position> positions, Connection connection) throws SQLException {
        BinaryCopy copy = new BinaryCopy(positions.size(), COLUMN_COUNT);
        for (Position position : positions) {
            Fix fix = position.fix();
            copy.row()
                    .timestamp(position.millis())
                    .integer(position.mmsi())
                    .integer(position.place())
                    .smallint(fix.headingDegrees())
                    .smallint(fix.status())
                    .smallint(fix.second())
                    .numeric(fix.speedKnots())
                    .numeric(fix.courseDegrees())
                    .point(fix.lon(), fix.lat());
        }
        copy.into("vessel_position " + COLUMNS, connection);
    }

    private static void advanceCurrent(Collection<Position> newest, Connection connection) throws SQLException {
        Sql.update(
                connection,
                ADVANCE_CURRENT,
                Sql.column(newest, Position::time),
                Sql.column(newest, Position::mmsi),
                Sql.column(newest, Position::place),
                Sql.column(newest, position -> position.fix().headingDegrees()),
                Sql.column(newest, position -> position.fix().status()),
                Sql.column(newest, position -> position.fix().second()),
                Sql.column(newest, position -> position.fix().speedKnots()),
                Sql.column(newest, position -> position.fix().courseDegrees()),
                Sql.column(newest, Position::wkt));
    }
}
