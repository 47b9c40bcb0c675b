package org.pelorus.alerts.vessel;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Finding;
import org.pelorus.alerts.zone.ZoneIndex;
import org.pelorus.alerts.zone.Zones;
import org.pelorus.trajectory.analysis.Pass;
import org.pelorus.trajectory.analysis.Watch;
import org.pelorus.trajectory.database.Revised;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.database.Upsert;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Lookout;
import org.pelorus.trajectory.track.Movement;

/** Runs the detectors about one vessel inside the writers' transactions. */
public final class VesselWatch implements Watch {
    private static final Set<AlertType> TYPES = EnumSet.of(
            AlertType.ZONE_ENTRY,
            AlertType.ZONE_SPEED,
            AlertType.ZONE_VESSEL_TYPE,
            AlertType.ZONE_DWELL,
            AlertType.LOITERING,
            AlertType.DRIFTING,
            AlertType.SUDDEN_STOP,
            AlertType.POSITION_JUMP,
            AlertType.SHARED_MMSI,
            AlertType.DISTRESS);

    private static final Upsert<Scene.Visit> VISITS = new Upsert<Scene.Visit>("zone_visit", "mmsi, zone_id, started_at")
            .column("mmsi", "integer", Scene.Visit::mmsi)
            .column("zone_id", "bigint", Scene.Visit::zone)
            .time("started_at", Scene.Visit::start)
            .time("ended_at", Scene.Visit::end)
            .column("settled", "bigint", Scene.Visit::settled);

    private static final String CLEAR_VISITS = """
            DELETE FROM zone_visit USING unnest(?::integer[], ?::bigint[], ?::bigint[]) AS pass(vessel, after, until)
            WHERE mmsi = vessel AND settled > after AND settled <= until AND (ongoing OR started_at <= ? AND ended_at >= ?)
              AND NOT EXISTS (SELECT FROM zone WHERE id = zone_id AND deleted)""";

    private final Thresholds limits;
    private final Revised<ZoneIndex> zones = Zones.index();

    public VesselWatch(Thresholds limits) {
        this.limits = limits;
    }

    @Override
    public Shift begin(Connection connection) throws SQLException {
        ZoneIndex present = zones.current(connection);
        Map<Integer, VesselLookout> lookouts = new HashMap<>();
        return new Shift() {
            @Override
            public Lookout resume(int mmsi, byte[] saved) {
                return lookouts.computeIfAbsent(
                        mmsi, key -> new VesselLookout(saved, new Scene(mmsi, limits, present)));
            }

            @Override
            public Lookout carryOn(int mmsi, Lookout earlier) {
                return lookouts.computeIfAbsent(
                        mmsi, key -> ((VesselLookout) earlier).carryOn(new Scene(mmsi, limits, present)));
            }

            @Override
            public void store(List<Pass> passes, Map<Integer, Long> declared, Span only, Connection transaction)
                    throws SQLException {
                List<Finding> identities = IdentityChanges.of(declared, limits, transaction);
                storeFindings(lookouts, passes, only, transaction);
                AlertLog.replace(
                        Set.of(AlertType.IDENTITY_CHANGE),
                        declared.keySet().stream().map(AlertLog.Scope::all).toList(),
                        only,
                        identities,
                        transaction);
            }
        };
    }

    private static void storeFindings(
            Map<Integer, VesselLookout> lookouts, List<Pass> passes, Span only, Connection connection)
            throws SQLException {
        List<Finding> findings = new ArrayList<>();
        Map<List<Long>, Scene.Visit> visits = new LinkedHashMap<>();
        List<Pass> revisited = new ArrayList<>();
        List<AlertLog.Scope> scopes = new ArrayList<>();
        for (Pass pass : passes) {
            VesselLookout lookout = requireNonNull(lookouts.get(pass.mmsi()));
            Scene scene = lookout.conclude(pass.reachedNewest());
            List<Finding> found = scene.findings(pass.lateBefore());
            findings.addAll(found);
            scene.visits.stream()
                    .filter(visit -> visit.settled() == Movement.OPEN || only.overlaps(visit.start(), visit.end()))
                    .forEach(visit -> visits.put(List.of((long) visit.mmsi(), visit.zone(), visit.start()), visit));
            boolean mayHaveDropped = pass.replayed() || lookout.hasRetracted();
            if (mayHaveDropped) {
                revisited.add(pass);
            }
            if (mayHaveDropped || !found.isEmpty()) {
                scopes.add(new AlertLog.Scope(pass.mmsi(), null, pass.after(), pass.until()));
            }
        }
        if (!revisited.isEmpty()) {
            Object[] columns = Pass.columns(revisited);
            Sql.update(connection, CLEAR_VISITS, columns[0], columns[1], columns[2], only.end(), only.start());
        }
        VISITS.write(visits.values(), connection);
        AlertLog.replace(TYPES, scopes, only, findings, connection);
    }
}
