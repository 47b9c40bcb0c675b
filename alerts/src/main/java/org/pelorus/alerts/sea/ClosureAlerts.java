package org.pelorus.alerts.sea;

import com.fasterxml.jackson.databind.node.DoubleNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Finding;
import org.pelorus.alerts.log.Subject;
import org.pelorus.alerts.log.Words;
import org.pelorus.alerts.zone.Zone;
import org.pelorus.alerts.zone.ZoneIndex;
import org.pelorus.alerts.zone.Zones;
import org.pelorus.trajectory.analysis.Profiles;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.chore.Chore;
import org.pelorus.trajectory.database.Revised;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.Movement;
import org.pelorus.trajectory.track.Profile;

/** Raises zone-sea-state for each closure that has begun, and for each vessel that is in the zone meanwhile. */
public final class ClosureAlerts implements Chore {

    /** What ended longer ago was found in history. */
    private static final Duration NEWS = Duration.ofHours(1);

    private static final String CLOSURE =
            "zone_id, epoch_ms(lower(closure.period)), epoch_ms(upper(closure.period)), metres";

    private static final String OF_ZONES = """
            SELECT %s, ST_X(place), ST_Y(place) FROM pelorus_internal.zone_closure AS closure JOIN zone ON id = zone_id, ST_PointOnSurface(geom) AS place
            WHERE upper(closure.period) >= ? AND lower(closure.period) <= ?""".formatted(CLOSURE);

    private static final String OF_VISITS = """
            SELECT %s, ST_X(place), ST_Y(place), mmsi, epoch_ms(entered), epoch_ms(least(ended_at, upper(closure.period))),
                   ongoing AND ended_at < upper(closure.period)
            FROM pelorus_internal.zone_closure AS closure JOIN zone_visit AS visit USING (zone_id) JOIN zone ON id = zone_id,
                 greatest(started_at, lower(closure.period)) AS entered,
                 LATERAL (SELECT coalesce((SELECT fix.geom FROM vessel_position AS fix
                                           WHERE fix.mmsi = visit.mmsi AND reported_at BETWEEN entered AND ended_at AND NOT wild
                                           ORDER BY reported_at LIMIT 1), ST_PointOnSurface(zone.geom)) OFFSET 0) AS seen(place)
            WHERE visit.period && closure.period AND\s""".formatted(CLOSURE);

    private static final String IN_SCOPE = "NOT EXISTS (SELECT FROM zone WHERE zone.id = zone_id AND deleted) AND ";

    private record Closure(long zone, long since, long until, double metres, LonLat place) {
        static Closure read(ResultSet row) throws SQLException {
            return new Closure(
                    row.getLong(1),
                    row.getLong(2),
                    row.getLong(3),
                    row.getDouble(4),
                    new LonLat(row.getDouble(5), row.getDouble(6)));
        }
    }

    private record Stay(Closure closure, int mmsi, long since, long last, boolean ongoing) {}

    private final Revised<ZoneIndex> zones = Zones.index();

    @Override
    public String name() {
        return AlertType.ZONE_SEA_STATE.label();
    }

    @Override
    public Duration pause() {
        return Duration.ofSeconds(2);
    }

    @Override
    public void run(Change change, Steps steps, Connection connection) throws SQLException {
        if (!Sql.exists(connection, "SELECT FROM pelorus_internal.zone_closure LIMIT 1")) {
            return;
        }
        for (Change part : change.byVessels()) {
            steps.take(() -> Sql.transact(connection, () -> {
                SeaStates.LOCK.holdForTransaction(connection);
                ofVessels(
                        connection,
                        "mmsi = ANY (?)",
                        Sql.integers(part.vessels().keySet()));
            }));
        }
    }

    /** Whether a closure has begun or ended between two times, or has gone on into another slice. */
    static boolean areDue(Instant told, Instant now, Connection connection) throws SQLException {
        return Sql.exists(
                connection,
                """
                SELECT FROM pelorus_internal.zone_closure, tstzrange(?, ?, '[]') AS passed
                WHERE period && passed AND (? OR NOT period @> passed) LIMIT 1""",
                Collections.min(List.of(told, now)),
                now,
                Grid.slice(told.toEpochMilli()) != Grid.slice(now.toEpochMilli()));
    }

    /** Those of the zones themselves from a time on. From 1970, those of the vessels too. */
    void ofAll(Instant since, Instant now, Connection connection) throws SQLException {
        List<Closure> closures = Sql.list(connection, OF_ZONES, Closure::read, since, now);
        List<Finding> findings = new ArrayList<>();
        for (Closure closure : closures) {
            Zone zone = zones.current(connection).find(closure.zone);
            if (zone != null) {
                findings.add(describe(closure, zone, now.toEpochMilli()));
            }
        }
        if (since.equals(Instant.EPOCH)) {
            ofVessels(connection, "mmsi IS NOT NULL");
        }
        AlertLog.replaceWhere(
                AlertType.ZONE_SEA_STATE,
                findings,
                connection,
                IN_SCOPE + "mmsi IS NULL AND (ended_at IS NULL OR ended_at >= ?)",
                since);
    }

    private void ofVessels(Connection connection, String condition, Object... parameters) throws SQLException {
        List<Stay> stays = Sql.list(
                connection,
                OF_VISITS + condition,
                row -> new Stay(Closure.read(row), row.getInt(7), row.getLong(8), row.getLong(9), row.getBoolean(10)),
                parameters);
        Profiles profiles =
                Profiles.load(stays.stream().collect(Collectors.toMap(Stay::mmsi, Stay::since, Math::min)), connection);
        ZoneIndex index = stays.isEmpty() ? new ZoneIndex(List.of()) : zones.current(connection);
        List<Finding> findings = new ArrayList<>();
        for (Stay stay : stays) {
            Zone zone = index.find(stay.closure.zone);
            Profile profile = profiles.at(stay.mmsi, stay.last);
            if (zone != null && !zone.rules().exempt().includes(stay.mmsi, profile)) {
                findings.add(describe(stay, zone, profile));
            }
        }
        AlertLog.replaceWhere(AlertType.ZONE_SEA_STATE, findings, connection, IN_SCOPE + condition, parameters);
    }

    private static Finding describe(Closure closure, Zone zone, long now) {
        boolean over = closure.until <= now;
        return new Finding(
                new Subject(AlertType.ZONE_SEA_STATE, Subject.NO_VESSEL, null, zone.id()),
                closure.since,
                closure.since,
                Math.min(closure.until, now),
                over,
                over ? closure.until : Movement.OPEN,
                closure.until < now - NEWS.toMillis(),
                "%s %s closed for %s from %s, %s"
                        .formatted(
                                zone.rules().name(),
                                over ? "was" : "is",
                                Words.duration(closure.until - closure.since),
                                Words.clock(closure.since),
                                reason(closure, zone)),
                evidence(closure, zone)
                        .position(
                                "zone",
                                Subject.NO_VESSEL,
                                new Moment(closure.since, closure.place.lon(), closure.place.lat())));
    }

    private static Finding describe(Stay stay, Zone zone, Profile profile) {
        Closure closure = stay.closure;
        return new Finding(
                new Subject(AlertType.ZONE_SEA_STATE, stay.mmsi, null, zone.id()),
                stay.since,
                stay.since,
                stay.last,
                !stay.ongoing,
                stay.ongoing ? Movement.OPEN : stay.last,
                stay.last < System.currentTimeMillis() - NEWS.toMillis(),
                "%s %s in %s since %s, while it %s closed %s"
                        .formatted(
                                Words.vessel(stay.mmsi, profile),
                                stay.ongoing ? "has been" : "was",
                                zone.rules().name(),
                                Words.clock(stay.since),
                                stay.ongoing ? "is" : "was",
                                reason(closure, zone)),
                evidence(closure, zone)
                        .seconds("insideSeconds", stay.last - stay.since)
                        .position(
                                "inside", stay.mmsi, new Moment(stay.since, closure.place.lon(), closure.place.lat())));
    }

    private static String reason(Closure closure, Zone zone) {
        return "by waves of up to %s m; the limit is %s m."
                .formatted(
                        BigDecimal.valueOf(closure.metres)
                                .setScale(2, RoundingMode.CEILING)
                                .stripTrailingZeros()
                                .toPlainString(),
                        zone.properties().path("maxWaveHeightMetres").asText());
    }

    private static Evidence evidence(Closure closure, Zone zone) {
        return new Evidence()
                .measured("zone", zone.rules().name())
                .measured("waveHeightMetres", DoubleNode.valueOf(closure.metres))
                .measured("closedUntil", Instant.ofEpochMilli(closure.until).toString())
                .rule("maxWaveHeightMetres", zone.properties().path("maxWaveHeightMetres"));
    }
}
