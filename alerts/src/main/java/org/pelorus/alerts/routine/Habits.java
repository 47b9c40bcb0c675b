package org.pelorus.alerts.routine;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.threshold.Thresholds;

/**
 * What had been seen when a trip began, of departures from its port.
 *
 * @param routes those that recur
 * @param departures how many were looked at
 * @param predictable whether there were enough, nearly all went by these routes, and this trip can be held to them
 */
record Habits(List<Route> routes, int departures, boolean predictable) {
    private static final int LATEST = 30;
    private static final int FLEET = 3;
    private static final double PREDICTABLE_SHARE = 0.8;

    /** A trip that had not ended counts as one to nowhere: so does every ship that leaves for the open sea. */
    private static final String DEPARTURES = """
            SELECT CASE WHEN ended_at <= ? AND trip.to_port <> from_port AND path IS NOT NULL THEN trip.to_port ELSE 0 END, path, mmsi
            FROM trip JOIN vessel USING (mmsi)
            WHERE from_port = ? AND started_at < ? AND started_at >= ? AND CASE WHEN ? THEN mmsi = ? ELSE traffic_kind(ship_type) = ? END
            ORDER BY started_at DESC, mmsi LIMIT ?""";

    private record Departure(long to, @Nullable String path, int mmsi) {}

    /** The vessel's own, where it has enough; or else those of its kind, of which it takes twice as many. */
    static Habits before(Trip trip, Thresholds limits, Connection connection) throws SQLException {
        int enough = (int) limits.of(AlertThreshold.OFF_ROUTE_DEPARTURES);
        List<Departure> departures = departures(trip, true, limits, connection);
        if (departures.size() < enough) {
            departures = departures(trip, false, limits, connection);
            enough *= 2;
        }
        List<Route> routes = departures.stream()
                .filter(departure -> departure.to != 0)
                .collect(Collectors.groupingBy(Departure::to, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .filter(route -> route.getValue().size() >= limits.of(AlertThreshold.ROUTINE_TRIPS))
                .map(route -> new Route(
                        route.getKey(),
                        route.getValue().stream()
                                .map(departure -> Shapes.ofHex(requireNonNull(departure.path)))
                                .toList()))
                .toList();
        int recurring = routes.stream().mapToInt(route -> route.paths().size()).sum();
        // One or two others' line says nothing of where a newcomer is bound, until it has arrived.
        Set<Integer> vessels = departures.stream()
                .filter(departure -> routes.stream().anyMatch(route -> route.to() == departure.to))
                .map(Departure::mmsi)
                .collect(Collectors.toSet());
        boolean applies = vessels.contains(trip.mmsi())
                || vessels.size() >= FLEET
                || routes.stream().anyMatch(route -> route.to() == trip.to());
        return new Habits(
                routes,
                departures.size(),
                applies && departures.size() >= enough && recurring >= PREDICTABLE_SHARE * departures.size());
    }

    private static List<Departure> departures(Trip trip, boolean own, Thresholds limits, Connection connection)
            throws SQLException {
        Instant start = Instant.ofEpochMilli(trip.start());
        return Sql.list(
                connection,
                DEPARTURES,
                row -> new Departure(row.getLong(1), row.getString(2), row.getInt(3)),
                start,
                trip.from(),
                start,
                start.minusMillis(limits.millis(AlertThreshold.ROUTINE_HISTORY)),
                own,
                trip.mmsi(),
                trip.kind(),
                Math.max(LATEST, 2 * (int) limits.of(AlertThreshold.OFF_ROUTE_DEPARTURES)));
    }

    double distanceTo(Located place) {
        return routes.stream()
                .mapToDouble(route -> route.distanceTo(place))
                .min()
                .orElseThrow();
    }
}
