package org.pelorus.trajectory.picture;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;

/** Where a vessel has been. */
public final class Tracks {
    private static final String TRAJECTORIES = """
            SELECT json_strip_nulls(json_build_object(
                'type', 'Feature',
                'id', lpad(mmsi::text, 9, '0') || '-' || epoch_ms(started_at),
                'geometry', ST_AsGeoJSON(CASE ST_NPoints(line) WHEN 1 THEN ST_GeometryN(ST_Points(line), 1) ELSE line END, 7)::json,
                'properties', json_build_object(
                    'mmsi', lpad(mmsi::text, 9, '0'), 'start', iso_time(started_at), 'end', iso_time(ended_at),
                    'ongoing', ongoing, 'distanceMetres', metres, 'meanSpeed', mean_speed, 'maxSpeed', top_speed,
                    'times', (SELECT json_agg(iso_time(to_timestamp(ST_M(geom))::timestamptz(3)) ORDER BY path) FROM ST_DumpPoints(line)),
                    'segments', (
                        SELECT json_agg(json_build_object(
                            'kind', kind, 'start', iso_time(s.started_at), 'end', iso_time(s.ended_at),
                            'distanceMetres', s.metres, 'meanSpeed', s.mean_speed, 'maxSpeed', s.top_speed,
                            'position', CASE kind WHEN 'stop' THEN ARRAY[lon, lat] END,
                            'port', (SELECT name FROM port WHERE id = port_id)) ORDER BY s.started_at)
                        FROM segment AS s
                        WHERE s.mmsi = t.mmsi AND s.started_at >= t.started_at AND s.started_at < t.ended_at
                          AND s.ended_at >= since AND s.started_at <= until))))
            FROM (SELECT ?::integer, ?::timestamptz, ?::timestamptz) AS asked(vessel, since, until), trajectory AS t,
                 track_line(vessel, greatest(started_at, since), least(ended_at, until))
            WHERE mmsi = vessel AND ended_at >= since AND started_at <= until AND line IS NOT NULL
            ORDER BY started_at""";

    private static final String PORT_CALLS = """
            SELECT json_strip_nulls(json_build_object(
                'port', name, 'portId', id::text, 'locode', locode, 'sameAs', same_as, 'start', iso_time(started_at), 'end', iso_time(ended_at), 'ongoing', ongoing))
            FROM port_call JOIN port ON port.id = port_id
            WHERE mmsi = ? AND ended_at >= ? AND started_at <= ? ORDER BY started_at""";

    public static final List<String> POSITION_COLUMNS =
            List.of("mmsi", "time", "lon", "lat", "speed", "course", "heading", "status", "name");

    /** With the name that the vessel had at the time, or else the first that it gave. */
    private static final String POSITIONS = """
            SELECT lpad(p.mmsi::text, 9, '0'), iso_time(reported_at), ST_X(geom)::numeric::text, ST_Y(geom)::numeric::text,
                   speed::text, course::text, heading::text, status::text, value
            FROM vessel_position AS p LEFT JOIN (
                SELECT value, tstzrange(CASE WHEN rank() OVER (ORDER BY valid_from) > 1 THEN valid_from END, valid_to) AS period
                FROM vessel_history WHERE mmsi = ? AND item = 'name') AS names ON period @> reported_at
            WHERE p.mmsi = ? AND reported_at BETWEEN ? AND ? AND NOT wild
            ORDER BY reported_at, place""";

    public interface PositionHandler {
        void handle(List<@Nullable String> cells) throws IOException;
    }

    private final DataSource database;

    public Tracks(DataSource database) {
        this.database = database;
    }

    /** Streams the trajectories that reach into the span, as GeoJSON features whose lines are cut to it. */
    public void forEachTrajectory(int mmsi, Span span, CurrentPicture.FeatureHandler handler)
            throws SQLException, IOException {
        try (Connection connection = database.getConnection()) {
            connection.setAutoCommit(false);
            Sql.forEach(
                    connection, TRAJECTORIES, row -> handler.handle(row.getString(1)), mmsi, span.start(), span.end());
        }
    }

    /** Those of the MMSIs that are known, in order; all where none is given. */
    public List<Integer> vessels(List<Integer> chosen) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(
                    connection,
                    "SELECT mmsi FROM vessel WHERE ? OR mmsi = ANY (?) ORDER BY mmsi",
                    row -> row.getInt(1),
                    chosen.isEmpty(),
                    Sql.integers(chosen));
        }
    }

    /** Streams the plausible ones in the order of time, with the {@link #POSITION_COLUMNS}. */
    public void forEachPosition(int mmsi, Span span, PositionHandler handler) throws SQLException, IOException {
        try (Connection connection = database.getConnection()) {
            connection.setAutoCommit(false);
            Sql.forEach(
                    connection,
                    POSITIONS,
                    row -> {
                        List<@Nullable String> cells = new ArrayList<>();
                        for (int i = 1; i <= POSITION_COLUMNS.size(); i++) {
                            cells.add(row.getString(i));
                        }
                        handler.handle(cells);
                    },
                    mmsi,
                    mmsi,
                    span.start(),
                    span.end());
        }
    }

    /** As JSON objects. */
    public List<String> portCalls(int mmsi, Span span) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(connection, PORT_CALLS, row -> row.getString(1), mmsi, span.start(), span.end());
        }
    }
}
