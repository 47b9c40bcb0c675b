package org.pelorus.trajectory.chore;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.pelorus.trajectory.database.Sql;

/** Draws the shapes of the trajectories, moves and stops that have changed. */
public final class ShapeDrawing implements Chore {
    private static final String CHANGED = """
            unnest(?::integer[], ?::bigint[], ?::bigint[]) AS changed(vessel, since, until)""";

    private static final String IN_SPAN = """
            mmsi = vessel AND started_at BETWEEN to_timestamp(since / 1000.0) AND to_timestamp(until / 1000.0)""";

    private static final String ERASE = """
            DELETE FROM %1$s_shape WHERE ctid = ANY (ARRAY(
                SELECT shape.ctid
                FROM %2$s, LATERAL (SELECT ctid, mmsi, started_at FROM %1$s_shape WHERE %3$s OFFSET 0) AS shape
                WHERE NOT EXISTS (SELECT FROM %1$s WHERE mmsi = shape.mmsi AND started_at = shape.started_at OFFSET 0)))""";

    private static final String DRAW = """
            INSERT INTO %1$s_shape (mmsi, started_at, ended_at, fixes, metres, geom)
            SELECT mmsi, started_at, ended_at, fixes, metres, %4$s
            FROM %2$s, LATERAL (SELECT * FROM %1$s WHERE %3$s OFFSET 0) AS part
            WHERE NOT EXISTS (SELECT FROM %1$s_shape
                              WHERE (mmsi, started_at, ended_at, fixes, metres)
                                  = (part.mmsi, part.started_at, part.ended_at, part.fixes, part.metres) OFFSET 0)
            ON CONFLICT (mmsi, started_at) DO UPDATE
            SET ended_at = excluded.ended_at, fixes = excluded.fixes, metres = excluded.metres, geom = excluded.geom""";

    private static final String LINE =
            "(SELECT with_length(line) FROM track_line(part.mmsi, part.started_at, part.ended_at))";
    private static final String POINT_OR_LINE = "coalesce(ST_SetSRID(ST_MakePoint(lon, lat), 4326), " + LINE + ")";

    @Override
    public String name() {
        return "shapes";
    }

    @Override
    public Duration pause() {
        return Duration.ofSeconds(10);
    }

    @Override
    public void run(Change change, Connection connection) throws SQLException {
        draw("trajectory", LINE, change, connection);
        draw("segment", POINT_OR_LINE, change, connection);
    }

    private static void draw(String table, String shape, Change change, Connection connection) throws SQLException {
        Sql.update(connection, ERASE.formatted(table, CHANGED, IN_SPAN), change.vesselColumns());
        Sql.update(connection, DRAW.formatted(table, CHANGED, IN_SPAN, shape), change.vesselColumns());
    }
}
