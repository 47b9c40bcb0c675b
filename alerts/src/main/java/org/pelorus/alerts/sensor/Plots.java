package org.pelorus.alerts.sensor;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.analysis.StoredFixes;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.earth.Span;

/** The table of detections. */
public final class Plots {

    public static final List<String> STATUSES = List.of("matched", "dark", "structure", "uncovered", "pending");

    private static final int AT_ONCE = 10_000;

    private static final String ADD = """
            INSERT INTO detection (id, sensor, label, detected_at, cell, accuracy, length, geom)
            SELECT * FROM unnest(?::text[], ?::text[], ?::text[], ?::timestamptz[], ?::integer[], ?::numeric[], ?::numeric[], ?::geometry[])
            ORDER BY 1 ON CONFLICT DO NOTHING""";

    private static final String FEATURES = """
            SELECT json_build_object('type', 'Feature', 'id', id, 'geometry', ST_AsGeoJSON(geom, 7)::json, 'properties', json_strip_nulls(json_build_object(
                'time', iso_time(detected_at), 'sensor', sensor, 'id', label, 'accuracy', accuracy, 'length', length, 'status', status,
                'mmsi', lpad(mmsi::text, 9, '0'), 'confidence', confidence, 'distanceMetres', metres_off, 'fixAgeSeconds', fix_age,
                'alert', (SELECT alert.id FROM alert WHERE detection_id = episode))))
            FROM detection WHERE detected_at BETWEEN ? AND ? AND status = ANY (?) AND ST_Intersects(geom, ?::geometry)
            ORDER BY detected_at DESC, id LIMIT ?""";

    private Plots() {}

    /** Gives the number of those that are new. They are pending until {@link Matching} has seen them. */
    public static int add(List<Plot> plots, Connection connection) throws SQLException {
        List<Plot> ordered =
                plots.stream().sorted(Comparator.comparing(Plot::id)).toList();
        int added = 0;
        for (int first = 0; first < ordered.size(); first += AT_ONCE) {
            List<Plot> some = ordered.subList(first, Math.min(ordered.size(), first + AT_ONCE));
            added += Sql.update(
                    connection,
                    ADD,
                    Sql.column(some, Plot::id),
                    Sql.column(some, Plot::sensor),
                    Sql.column(some, Plot::label),
                    Sql.column(some, plot -> Instant.ofEpochMilli(plot.millis())),
                    Sql.column(some, plot -> Grid.cell(plot.at())),
                    Sql.column(some, Plot::accuracy),
                    Sql.column(some, plot -> StoredFixes.known(plot.length())),
                    Sql.column(some, plot -> Shapes.pointText(plot.at())));
        }
        return added;
    }

    /** How many of them have each status. */
    public static Map<String, Long> count(List<Plot> plots, Connection connection) throws SQLException {
        Map<String, Long> counts = new LinkedHashMap<>();
        STATUSES.forEach(status -> counts.put(status, 0L));
        Sql.forEach(
                connection,
                "SELECT status, count(*) FROM detection WHERE id = ANY (?) GROUP BY status",
                row -> counts.put(row.getString(1), row.getLong(2)),
                (Object) Sql.column(plots, Plot::id));
        return counts;
    }

    /** As GeoJSON, the newest first. */
    public static List<String> list(Span span, BoundingBox box, List<String> statuses, int limit, DataSource database)
            throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(
                    connection,
                    FEATURES,
                    row -> row.getString(1),
                    span.start(),
                    span.end(),
                    statuses.toArray(String[]::new),
                    Shapes.hex(box),
                    limit);
        }
    }
}
