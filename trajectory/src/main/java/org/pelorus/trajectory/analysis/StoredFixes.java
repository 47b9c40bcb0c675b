package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.TrackPoint;

/** Positions as the analysis reads and corrects them. */
public final class StoredFixes {
    /** The columns that {@link #read} takes. */
    public static final String COLUMNS = """
            epoch_ms(reported_at), place, ST_X(geom), ST_Y(geom), coalesce(speed::float8, 'NaN'), \
            coalesce(course::float8, 'NaN'), coalesce(heading, -1), coalesce(status, -1), \
            speed_derived, course_derived, wild""";

    public static final int COLUMN_COUNT = 11;

    private static final String IN_ORDER = "SELECT " + COLUMNS
            + " FROM vessel_position WHERE mmsi = ? AND reported_at BETWEEN ? AND ? ORDER BY reported_at, place";

    private static final String CORRECT = """
            UPDATE vessel_position AS stored
            SET wild = judged.wild, speed = judged.speed, course = judged.course,
                speed_derived = judged.speed_derived, course_derived = judged.course_derived
            FROM unnest(?::timestamptz[], ?::integer[], ?::boolean[], ?::numeric[], ?::numeric[], ?::boolean[], ?::boolean[])
                 AS judged(reported_at, place, wild, speed, course, speed_derived, course_derived)
            WHERE stored.mmsi = ? AND stored.reported_at BETWEEN ? AND ?
              AND (stored.reported_at, stored.place) = (judged.reported_at, judged.place)""";

    private static final String OF_SPANS = """
            SELECT vessel, fix.* FROM unnest(?::integer[], ?::bigint[], ?::bigint[]) AS span(vessel, since, until),
                LATERAL (SELECT %s FROM vessel_position
                         WHERE mmsi = vessel AND reported_at BETWEEN time_of_ms(since) AND time_of_ms(until)
                         ORDER BY reported_at, place) AS fix""".formatted(COLUMNS);

    private StoredFixes() {}

    /** From a column on. */
    public static TrackPoint read(ResultSet row, int first) throws SQLException {
        return new TrackPoint(
                row.getLong(first),
                row.getInt(first + 1),
                row.getDouble(first + 2),
                row.getDouble(first + 3),
                row.getDouble(first + 4),
                row.getDouble(first + 5),
                row.getInt(first + 6),
                row.getInt(first + 7),
                row.getBoolean(first + 8),
                row.getBoolean(first + 9),
                row.getBoolean(first + 10));
    }

    /** In order, the wild ones too. */
    static void forEach(int mmsi, Span span, Consumer<TrackPoint> action, Connection connection) throws SQLException {
        Sql.forEach(connection, IN_ORDER, row -> action.accept(read(row, 1)), mmsi, span.start(), span.end());
    }

    static List<TrackPoint> first(int mmsi, Span span, int limit, Connection connection) throws SQLException {
        return Sql.list(connection, IN_ORDER + " LIMIT ?", row -> read(row, 1), mmsi, span.start(), span.end(), limit);
    }

    static void correct(int mmsi, Collection<TrackPoint> judged, Connection connection) throws SQLException {
        if (judged.isEmpty()) {
            return;
        }
        LongSummaryStatistics times =
                judged.stream().mapToLong(TrackPoint::millis).summaryStatistics();
        Sql.update(
                connection,
                CORRECT,
                Sql.column(judged, point -> Instant.ofEpochMilli(point.millis())),
                Sql.column(judged, TrackPoint::place),
                Sql.column(judged, TrackPoint::wild),
                Sql.column(judged, point -> known(point.knots())),
                Sql.column(judged, point -> known(point.course())),
                Sql.column(judged, TrackPoint::speedDerived),
                Sql.column(judged, TrackPoint::courseDerived),
                mmsi,
                Instant.ofEpochMilli(times.getMin()),
                Instant.ofEpochMilli(times.getMax()));
    }

    /** Each vessel's in order. */
    static void forEach(Map<Integer, Span> spans, BiConsumer<Integer, TrackPoint> action, Connection connection)
            throws SQLException {
        if (!spans.isEmpty()) {
            Sql.forEach(connection, OF_SPANS, row -> action.accept(row.getInt(1), read(row, 2)), Change.columns(spans));
        }
    }

    /** Null for NaN. */
    public static @Nullable Double known(double value) {
        return Double.isNaN(value) ? null : value;
    }
}
