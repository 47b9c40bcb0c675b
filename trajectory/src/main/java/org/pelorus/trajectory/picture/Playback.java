package org.pelorus.trajectory.picture;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.earth.Span;

/** The picture of the past. Its cost goes by the vessels and the frames, not by the positions between the frames. */
public final class Playback {
    /** A vessel stays in the picture for so long after its trajectory has ended. */
    private static final Duration LINGERING = Duration.ofMinutes(10);

    private static final String TRAJECTORIES = """
            WITH asked AS (SELECT ?::timestamptz AS since, ?::timestamptz AS until, ? * interval '1 ms' AS step,
                                  ?::timestamptz AS heard_since, ?::integer AS chosen, ?::geometry AS box),
            sailed AS (SELECT mmsi, started_at, ended_at, fixes FROM asked, trajectory
                       WHERE cover && tstzrange(heard_since, until, '[]') AND ended_at >= heard_since AND mmsi = coalesce(chosen, mmsi)),
            passage AS (SELECT * FROM sailed
                        UNION ALL
                        SELECT DISTINCT mmsi, lone.reported_at, lone.reported_at, 1
                        FROM asked, current_position AS newest,
                             LATERAL (SELECT reported_at FROM vessel_position
                                      WHERE mmsi = newest.mmsi AND reported_at BETWEEN heard_since AND until AND NOT wild OFFSET 0) AS lone
                        WHERE newest.reported_at >= heard_since AND mmsi = coalesce(chosen, mmsi)
                          AND NOT EXISTS (SELECT FROM sailed WHERE mmsi = newest.mmsi))
            SELECT json_strip_nulls(json_build_object(
                'type', 'Feature',
                'geometry', json_build_object('type', 'MultiPoint', 'coordinates', places),
                'properties', json_build_object(
                    'mmsi', mmsi_text, 'name', name, 'flag', flag, 'shipType', ship_type, 'length', length, 'beam', beam,
                    'times', times, 'speeds', speeds, 'courses', courses, 'headings', headings)))
            FROM asked, passage AS t JOIN vessel USING (mmsi), LATERAL (
                SELECT json_agg(ARRAY[ST_X(geom), ST_Y(geom)]) AS places, json_agg(iso_time(reported_at)) AS times,
                       json_agg(speed) AS speeds, json_agg(course) AS courses, json_agg(heading) AS headings,
                       ST_Extent(geom) AS reach
                FROM (SELECT DISTINCT ON (reported_at) * FROM (
                          SELECT fix.*
                          FROM generate_series(greatest(since, t.started_at), greatest(since, least(until, t.ended_at) + step), step) AS frame,
                               LATERAL (SELECT reported_at, geom, speed, course, heading FROM vessel_position
                                        WHERE mmsi = t.mmsi AND reported_at BETWEEN t.started_at AND least(frame, t.ended_at) AND NOT wild
                                        ORDER BY reported_at DESC LIMIT 1) AS fix
                          WHERE frame < until + step
                          UNION ALL
                          (SELECT reported_at, geom, speed, course, heading FROM vessel_position
                           WHERE mmsi = t.mmsi AND reported_at BETWEEN until AND t.ended_at AND NOT wild
                           ORDER BY reported_at LIMIT 1)) AS found
                      ORDER BY reported_at) AS fixes) AS shown
            WHERE NOT EXISTS (SELECT FROM trajectory_shape AS shape
                              WHERE (shape.mmsi, shape.started_at, shape.fixes) = (t.mmsi, t.started_at, t.fixes)
                                AND NOT shape.geom && box)
              AND ST_Intersects(ST_SetSRID(ST_Envelope(reach::geometry), 4326), box)
            ORDER BY mmsi, started_at""";

    private Playback() {}

    /**
     * Streams a GeoJSON feature for each trajectory in the span and near the box. It has the last fix at or before each
     * frame, and the first after the span, so that every moment lies between two. A vessel without a trajectory there has a feature for each fix.
     *
     * @param vessel null for all
     */
    public static void forEachTrajectory(
            Span span,
            int frames,
            BoundingBox box,
            @Nullable Integer vessel,
            Connection connection,
            CurrentPicture.FeatureHandler handler)
            throws SQLException, IOException {
        Sql.forEach(
                connection,
                TRAJECTORIES,
                row -> handler.handle(row.getString(1)),
                span.start(),
                span.end(),
                Math.max(1_000, (span.until() - span.since()) / frames),
                span.start().minus(LINGERING),
                vessel,
                Shapes.hex(box));
    }
}
