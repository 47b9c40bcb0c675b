package org.pelorus.alerts.routine;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;

/** Where each kind of vessel is seen under way, on what courses and how fast. */
public final class Footprints {
    private static final int UNDER_WAY_KNOTS = 3;
    private static final int SAMPLES_OF_A_TRIP = 30;

    private static final String LEARN = """
            INSERT INTO footprint (cell, hour, mmsi, sector, millis, knots, course)
            SELECT marks.* FROM unnest(?::integer[], ?::bigint[], ?::bigint[]) AS changed(vessel, since, until), LATERAL (
                SELECT DISTINCT ON (1, 2, 4) traffic_cell(ST_X(geom), ST_Y(geom)), (epoch_ms(reported_at) / 3600000)::integer, mmsi,
                       floor(course::float8 / 45)::smallint, epoch_ms(reported_at), speed, course
                FROM vessel_position
                WHERE mmsi = vessel AND reported_at BETWEEN time_of_ms(since) AND time_of_ms(until)
                  AND speed >= %s AND course IS NOT NULL AND NOT wild
                ORDER BY 1, 2, 4, 5) AS marks
            ON CONFLICT (cell, hour, mmsi, sector) DO UPDATE SET (millis, knots, course) = (excluded.millis, excluded.knots, excluded.course)
            WHERE excluded.millis < footprint.millis""".formatted(UNDER_WAY_KNOTS);

    /** A fix is usual where its kind has passed this cell or one beside it so often, within 45° and a third of its speed. */
    private static final String USUAL_SHARE = """
            SELECT coalesce(avg(((
                SELECT count(*) FROM (
                    SELECT FROM unnest(ARRAY[-18001, -18000, -17999, -1, 0, 1, 17999, 18000, 18001]) AS step,
                         LATERAL (SELECT * FROM footprint
                                  WHERE cell = traffic_cell(fix.lon, fix.lat) + step AND hour BETWEEN ? AND ? AND millis < ?
                                  ORDER BY hour DESC, mmsi DESC, sector DESC LIMIT 500) AS mark JOIN vessel USING (mmsi)
                    WHERE traffic_kind(ship_type) = ? AND cosd(mark.course - fix.course) >= cosd(45) AND abs(mark.knots - fix.knots) <= 1 + mark.knots / 3
                    GROUP BY mmsi, hour) AS passages) >= ?)::integer), 0)::text
            FROM unnest(?::float8[], ?::float8[], ?::float8[], ?::float8[]) AS fix(lon, lat, knots, course)""";

    private static final String CELLS = """
            SELECT json_build_object('type', 'Feature',
                'geometry', ST_AsGeoJSON(ST_MakeEnvelope(west, south, west + 0.02, south + 0.01), 2)::json,
                'properties', json_build_object('kind', kind, 'passages', count(*), 'vessels', count(DISTINCT mmsi),
                    'course', (round(atan2d(sum(sind(course)), sum(cosd(course))))::integer + 360) % 360,
                    'speed', round(avg(knots)::numeric, 1), 'speedDeviation', round(stddev_pop(knots)::numeric, 1)))
            FROM footprint JOIN vessel USING (mmsi), traffic_kind(ship_type) AS kind,
                 LATERAL (SELECT cell % 18000 / 50.0 - 180, cell / 18000 / 100.0 - 90) AS corner(west, south)
            WHERE cell BETWEEN traffic_cell(-180, ?) AND traffic_cell(179.999, ?) AND millis BETWEEN ? AND ?
              AND CASE WHEN ? THEN west + 0.02 > ? AND west <= ? ELSE west + 0.02 > ? OR west <= ? END
            GROUP BY west, south, kind, sector ORDER BY south, west, kind, sector""";

    private Footprints() {}

    static void learn(Change change, Connection connection) throws SQLException {
        Sql.update(connection, LEARN, Change.columns(change.news()));
    }

    /** Of the trip's fixes under way, by what was known when it began. */
    static double usualShare(Trip trip, List<Routine.Fix> fixes, Thresholds limits, Connection connection)
            throws SQLException {
        List<Routine.Fix> moving =
                fixes.stream().filter(fix -> fix.knots() >= UNDER_WAY_KNOTS).toList();
        int step = Math.max(1, moving.size() / SAMPLES_OF_A_TRIP);
        List<Routine.Fix> samples = IntStream.iterate(step / 2, i -> i < moving.size(), i -> i + step)
                .mapToObj(moving::get)
                .toList();
        long hour = Duration.ofHours(1).toMillis();
        return Double.parseDouble(Sql.text(
                connection,
                USUAL_SHARE,
                (trip.start() - limits.millis(AlertThreshold.ROUTINE_HISTORY)) / hour,
                trip.start() / hour,
                trip.start(),
                trip.kind(),
                limits.of(AlertThreshold.ROUTINE_TRIPS),
                Sql.column(samples, fix -> fix.at().lon()),
                Sql.column(samples, fix -> fix.at().lat()),
                Sql.column(samples, Routine.Fix::knots),
                Sql.column(samples, Routine.Fix::course)));
    }

    /** A GeoJSON feature for each cell, kind of vessel and eighth of the compass. */
    public static List<String> cells(BoundingBox box, Span span, Connection connection) throws SQLException {
        return Sql.list(
                connection,
                CELLS,
                row -> row.getString(1),
                box.south(),
                box.north(),
                span.since(),
                span.until(),
                box.west() <= box.east(),
                box.west(),
                box.east(),
                box.west(),
                box.east());
    }
}
