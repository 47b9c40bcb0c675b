package org.pelorus.trajectory.chore;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;

/** Draws the shapes of the trajectories, moves and stops that have changed. */
public final class ShapeDrawing implements Chore {
    private static final String CHANGED = """
            unnest(?::integer[], ?::bigint[], ?::bigint[], ?::bigint[]) AS changed(vessel, since, until, news)""";

    private static final String IN_SPAN = """
            mmsi = vessel AND started_at BETWEEN to_timestamp(since / 1000.0) AND to_timestamp(until / 1000.0)""";

    private static final String ERASE = """
            DELETE FROM %1$s_shape WHERE ctid = ANY (ARRAY(
                SELECT shape.ctid
                FROM %2$s, LATERAL (SELECT ctid, mmsi, started_at FROM %1$s_shape WHERE %3$s OFFSET 0) AS shape
                WHERE NOT EXISTS (SELECT FROM %1$s WHERE mmsi = shape.mmsi AND started_at = shape.started_at OFFSET 0)))""";

    private static final String DRAW = """
            INSERT INTO %1$s_shape (mmsi, started_at, ended_at, fixes, metres, geom)
            SELECT mmsi, started_at, part.ended_at, part.fixes, part.metres, %4$s
            FROM %2$s CROSS JOIN LATERAL (SELECT * FROM %1$s WHERE %3$s OFFSET 0) AS part
            LEFT JOIN LATERAL (SELECT ended_at, fixes, metres, geom FROM %1$s_shape
                               WHERE mmsi = part.mmsi AND started_at = part.started_at OFFSET 0) AS drawn ON true
            WHERE (drawn.ended_at, drawn.fixes, drawn.metres) IS DISTINCT FROM (part.ended_at, part.fixes, part.metres)
            ON CONFLICT (mmsi, started_at) DO UPDATE
            SET ended_at = excluded.ended_at, fixes = excluded.fixes, metres = excluded.metres, geom = excluded.geom""";

    /** Where all new fixes lie beyond a plain line, it is drawn on from its end. */
    private static final String LINE = """
            coalesce(
                CASE WHEN drawn.ended_at < time_of_ms(news) AND drawn.metres > 0 AND ST_GeometryType(drawn.geom) = 'ST_LineString'
                THEN (SELECT ST_MakeLine(drawn.geom, line) FROM track_line(part.mmsi, drawn.ended_at, part.ended_at)
                      WHERE ST_GeometryType(line) = 'ST_LineString' AND drawn.fixes + ST_NPoints(line) - 1 = part.fixes) END,
                (SELECT with_length(line) FROM track_line(part.mmsi, part.started_at, part.ended_at)))""";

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
    public void run(Change change, Steps steps, Connection connection) throws SQLException {
        for (Change part : change.byVessels()) {
            steps.take(() -> draw("trajectory", LINE, part, connection));
            steps.take(() -> draw("segment", POINT_OR_LINE, part, connection));
        }
    }

    private static void draw(String table, String shape, Change change, Connection connection) throws SQLException {
        Object[] columns = Arrays.copyOf(change.vesselColumns(), 4);
        columns[3] = change.vessels().keySet().stream()
                .map(change.news()::get)
                .mapToLong(Span::since)
                .toArray();
        Sql.update(connection, ERASE.formatted(table, CHANGED, IN_SPAN), columns);
        Sql.update(connection, DRAW.formatted(table, CHANGED, IN_SPAN, shape), columns);
    }
}
