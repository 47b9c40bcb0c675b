package org.pelorus.alerts.routine;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Finding;
import org.pelorus.alerts.log.Subject;
import org.pelorus.alerts.log.Words;
import org.pelorus.trajectory.analysis.Profiles;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.chore.Chore;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.Profile;

/** Learns what is usual, classifies each trip by what was known when it began, and raises off-route. */
public final class Routine implements Chore {
    /** The others go where their work or their fancy takes them. */
    private static final Set<String> KEEPING_TO_ROUTES = Set.of("passenger", "cargo", "tanker");

    private static final double USUAL_SHARE = 0.8;

    private static final String FIXES = """
            SELECT DISTINCT ON (epoch_ms(reported_at) / 60000) epoch_ms(reported_at), ST_X(geom), ST_Y(geom), speed, course
            FROM vessel_position WHERE mmsi = ? AND reported_at BETWEEN ? AND ? AND NOT wild
            ORDER BY epoch_ms(reported_at) / 60000, reported_at, place""";

    private static final String CLASSIFY = """
            UPDATE trip SET routine = ?, earlier = (
                SELECT count(*) FROM trip AS other JOIN vessel USING (mmsi)
                WHERE (other.from_port, other.to_port) = (trip.from_port, trip.to_port) AND traffic_kind(ship_type) = ?
                  AND other.started_at >= ? AND other.ended_at <= trip.started_at)
            WHERE mmsi = ? AND started_at = ?""";

    /** The first of a minute. What is not known of it is 0. */
    record Fix(Moment at, double knots, double course) {}

    private final Thresholds limits;

    public Routine(Thresholds limits) {
        this.limits = limits;
    }

    @Override
    public String name() {
        return "routine";
    }

    @Override
    public Duration pause() {
        return Duration.ofSeconds(10);
    }

    @Override
    public void run(Change change, Steps steps, Connection connection) throws SQLException {
        for (Change part : change.byVessels()) {
            steps.take(() -> learn(part, connection));
        }
    }

    private void learn(Change change, Connection connection) throws SQLException {
        Footprints.learn(change, connection);
        Sql.transact(connection, () -> {
            List<AlertLog.Scope> scopes = new ArrayList<>(Trips.dropStale(change, connection));
            List<Finding> findings = new ArrayList<>();
            for (Trip trip : Trips.update(change, connection)) {
                scopes.add(Trips.scope(trip.mmsi(), trip.start()));
                findings.addAll(judge(trip, connection));
            }
            AlertLog.replace(Set.of(AlertType.OFF_ROUTE), scopes, Span.ALWAYS, findings, connection);
        });
    }

    private List<Finding> judge(Trip trip, Connection connection) throws SQLException {
        boolean bound = KEEPING_TO_ROUTES.contains(trip.kind());
        if (!bound && !trip.hasEnded()) {
            return List.of();
        }
        Habits habits = Habits.before(trip, limits, connection);
        Instant start = Instant.ofEpochMilli(trip.start());
        List<Fix> fixes = habits.routes().isEmpty()
                ? List.of()
                : Sql.list(
                        connection,
                        FIXES,
                        row -> new Fix(
                                new Moment(row.getLong(1), row.getDouble(2), row.getDouble(3)),
                                row.getDouble(4),
                                row.getDouble(5)),
                        trip.mmsi(),
                        start,
                        Instant.ofEpochMilli(trip.end()));
        if (trip.hasEnded()) {
            boolean routine = habits.routes().stream()
                            .anyMatch(route -> route.to() == trip.to()
                                    && Detour.along(fixes, route::distanceTo, limits)
                                            .isEmpty())
                    && Footprints.usualShare(trip, fixes, limits, connection) >= USUAL_SHARE;
            Sql.update(
                    connection,
                    CLASSIFY,
                    routine,
                    trip.kind(),
                    start.minusMillis(limits.millis(AlertThreshold.ROUTINE_HISTORY)),
                    trip.mmsi(),
                    start);
        }
        List<Finding> findings = new ArrayList<>();
        for (Detour detour :
                bound && habits.predictable() ? Detour.along(fixes, habits::distanceTo, limits) : List.<Detour>of()) {
            findings.add(describe(detour, trip, habits, connection));
        }
        return findings;
    }

    private Finding describe(Detour detour, Trip trip, Habits habits, Connection connection) throws SQLException {
        Profile profile = Profiles.load(Map.of(trip.mmsi(), trip.start()), connection)
                .at(trip.mmsi(), detour.raised().millis());
        String port = Sql.text(connection, "SELECT name FROM port WHERE id = ?", trip.from());
        return new Finding(
                Subject.of(AlertType.OFF_ROUTE, trip.mmsi()),
                detour.first().millis(),
                detour.raised().millis(),
                detour.last().millis(),
                detour.over() || trip.hasEnded(),
                trip.start(),
                false,
                "%s went up to %s off the usual routes from %s, as %s earlier departures show them; the threshold is %s."
                        .formatted(
                                Words.vessel(trip.mmsi(), profile),
                                Words.distance(detour.metres()),
                                port,
                                habits.departures(),
                                Words.distance(limits.of(AlertThreshold.OFF_ROUTE_DISTANCE))),
                new Evidence()
                        .position("raised", trip.mmsi(), detour.raised())
                        .position("first", trip.mmsi(), detour.first())
                        .position("last", trip.mmsi(), detour.last())
                        .measured("distanceMetres", detour.metres())
                        .measured("fromPort", port)
                        .count("earlierDepartures", habits.departures())
                        .thresholds(
                                limits,
                                AlertThreshold.OFF_ROUTE_DISTANCE,
                                AlertThreshold.OFF_ROUTE_DURATION,
                                AlertThreshold.OFF_ROUTE_DEPARTURES));
    }
}
