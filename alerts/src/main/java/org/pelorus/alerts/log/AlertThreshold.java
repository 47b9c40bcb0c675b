package org.pelorus.alerts.log;

import static org.pelorus.trajectory.threshold.Unit.COUNT;
import static org.pelorus.trajectory.threshold.Unit.DEGREES;
import static org.pelorus.trajectory.threshold.Unit.DISTANCE;
import static org.pelorus.trajectory.threshold.Unit.KNOTS;
import static org.pelorus.trajectory.threshold.Unit.TIME;

import java.util.Map;
import java.util.stream.Stream;
import org.pelorus.trajectory.threshold.Threshold;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.threshold.Unit;

/** The thresholds of the detectors. Those with {@code end-} end an episode, and are looser than those that begin it. */
public enum AlertThreshold implements Threshold {
    ZONE_LONGEST_LEG("zone.longest-leg", TIME, "1h", "2h"),
    ZONE_END_MARGIN("zone.end-margin", DISTANCE, "100m", "300m"),
    ZONE_SPEED_END_MARGIN("zone-speed.end-margin", KNOTS, "1", "1"),
    ZONE_SPEED_END_AFTER("zone-speed.end-after", TIME, "5m", "30m"),
    HARBOUR_RADIUS("harbour.radius", DISTANCE, "3km", "10km"),
    GAP_SPEED("ais-gap.speed", KNOTS, "3", "2"),
    GAP_COVERAGE("ais-gap.coverage", DISTANCE, "20km", "200km"),
    LOITERING_SPEED("loitering.speed", KNOTS, "2", "2"),
    LOITERING_DURATION("loitering.duration", TIME, "1h", "4h"),
    LOITERING_DISTANCE("loitering.distance", DISTANCE, "1km", "2km"),
    LOITERING_END_SPEED("loitering.end-speed", KNOTS, "3", "3"),
    LOITERING_END_AFTER("loitering.end-after", TIME, "15m", "1h"),
    DRIFTING_LEAST_SPEED("drifting.least-speed", KNOTS, "1", "1"),
    DRIFTING_TOP_SPEED("drifting.top-speed", KNOTS, "5", "5"),
    DRIFTING_ANGLE("drifting.angle", DEGREES, "45", "45"),
    DRIFTING_DURATION("drifting.duration", TIME, "10m", "1h"),
    DRIFTING_DISTANCE("drifting.distance", DISTANCE, "500m", "2km"),
    DRIFTING_LENGTH("drifting.length", DISTANCE, "50m", "50m"),
    DRIFTING_END_ANGLE("drifting.end-angle", DEGREES, "30", "30"),
    DRIFTING_END_AFTER("drifting.end-after", TIME, "10m", "1h"),
    SUDDEN_STOP_FROM("sudden-stop.from", KNOTS, "7", "7"),
    SUDDEN_STOP_TO("sudden-stop.to", KNOTS, "1", "1"),
    SUDDEN_STOP_WITHIN("sudden-stop.within", TIME, "30s", "30s"),
    SUDDEN_STOP_LONGEST_INTERVAL("sudden-stop.longest-interval", TIME, "65s", "65s"),
    SUDDEN_STOP_DURATION("sudden-stop.duration", TIME, "60s", "60s"),
    SUDDEN_STOP_LENGTH("sudden-stop.length", DISTANCE, "50m", "50m"),
    SUDDEN_STOP_END_SPEED("sudden-stop.end-speed", KNOTS, "2", "2"),
    JUMP_DISTANCE("position-jump.distance", DISTANCE, "2km", "20km"),
    JUMP_END_AFTER("position-jump.end-after", TIME, "30m", "6h"),
    SHARED_DISTANCE("shared-mmsi.distance", DISTANCE, "5km", "50km"),
    SHARED_TURNS("shared-mmsi.turns", COUNT, "3", "3"),
    SHARED_END_AFTER("shared-mmsi.end-after", TIME, "1h", "24h"),
    IDENTITY_SILENCE("identity-change.silence", TIME, "30d", "30d"),
    IDENTITY_END_AFTER("identity-change.end-after", TIME, "3h", "24h"),
    ENCOUNTER_DISTANCE("encounter.distance", DISTANCE, "500m", "500m"),
    ENCOUNTER_SPEED("encounter.speed", KNOTS, "2", "2"),
    ENCOUNTER_DURATION("encounter.duration", TIME, "30m", "2h"),
    ENCOUNTER_DRIFT("encounter.drift", DISTANCE, "100m", "100m"),
    ENCOUNTER_SOLITUDE("encounter.solitude", DISTANCE, "10km", "10km"),
    ENCOUNTER_LONGEST_LEG("encounter.longest-leg", TIME, "1h", "3h"),
    ENCOUNTER_END_DISTANCE("encounter.end-distance", DISTANCE, "750m", "1km"),
    ENCOUNTER_END_SPEED("encounter.end-speed", KNOTS, "3", "3"),
    ENCOUNTER_END_AFTER("encounter.end-after", TIME, "15m", "1h"),
    ENCOUNTER_END_SILENCE("encounter.end-silence", TIME, "12h", "24h"),
    COLLISION_CPA("collision-risk.cpa", DISTANCE, "100m", "300m"),
    COLLISION_TCPA("collision-risk.tcpa", TIME, "5m", "10m"),
    COLLISION_SPEED("collision-risk.speed", KNOTS, "3", "3"),
    COLLISION_DURATION("collision-risk.duration", TIME, "90s", "90s"),
    COLLISION_TURN("collision-risk.turn", DEGREES, "10", "10"),
    COLLISION_LENGTH("collision-risk.length", DISTANCE, "50m", "50m"),
    COLLISION_CROWD("collision-risk.crowd", COUNT, "12", "12"),
    COLLISION_END_CPA("collision-risk.end-cpa", DISTANCE, "300m", "900m"),
    COLLISION_END_AFTER("collision-risk.end-after", TIME, "3m", "5m"),

    ROUTINE_HISTORY("routine.history", TIME, "90d", "365d"),
    ROUTINE_TRIPS("routine.trips", COUNT, "3", "3"),
    OFF_ROUTE_DEPARTURES("off-route.departures", COUNT, "5", "5"),
    OFF_ROUTE_DISTANCE("off-route.distance", DISTANCE, "2km", "50km"),
    OFF_ROUTE_DURATION("off-route.duration", TIME, "10m", "2h"),
    DETECTION_SCAN("detection.scan", TIME, "1s", "1s"),
    DETECTION_LONGEST_AGE("detection.longest-age", TIME, "10m", "1h"),
    DARK_COVERAGE("dark-vessel.coverage", DISTANCE, "50km", "200km"),
    DARK_COVERAGE_TIME("dark-vessel.coverage-time", TIME, "8m", "1h"),
    DARK_STRUCTURE("dark-vessel.structure", DISTANCE, "50m", "50m"),
    DARK_LONGEST_GAP("dark-vessel.longest-gap", TIME, "12h", "48h"),
    DARK_END_AFTER("dark-vessel.end-after", TIME, "10m", "10m");

    @SuppressWarnings("ImmutableEnumChecker") // A record of strings and an enum.
    private final Definition definition;

    AlertThreshold(String key, Unit unit, String coastal, String satellite) {
        this.definition = new Definition(key, unit, coastal, satellite);
    }

    @Override
    public Definition definition() {
        return definition;
    }

    /** These and those of trajectories. Wrong ones are refused with an {@link IllegalArgumentException}. */
    public static Thresholds settle(Thresholds.Preset preset, Map<String, String> given) {
        Thresholds all = new Thresholds(
                Stream.<Threshold>concat(Stream.of(TrackThreshold.values()), Stream.of(values()))
                        .toList(),
                preset,
                given);
        all.requireAtMost(TrackThreshold.GAP_SHORTEST, TrackThreshold.GAP_LONGEST);
        all.requireAtMost(TrackThreshold.STOP_SPEED, TrackThreshold.STOP_END_SPEED);
        all.requireAtMost(TrackThreshold.STOP_RADIUS, TrackThreshold.STOP_END_RADIUS);
        all.requireAtMost(LOITERING_SPEED, LOITERING_END_SPEED);
        all.requireAtMost(DRIFTING_LEAST_SPEED, DRIFTING_TOP_SPEED);
        all.requireAtMost(DRIFTING_END_ANGLE, DRIFTING_ANGLE);
        all.requireAtMost(SUDDEN_STOP_TO, SUDDEN_STOP_END_SPEED);
        all.requireAtMost(SUDDEN_STOP_END_SPEED, SUDDEN_STOP_FROM);
        all.requireAtMost(ENCOUNTER_DISTANCE, ENCOUNTER_END_DISTANCE);
        all.requireAtMost(ENCOUNTER_SPEED, ENCOUNTER_END_SPEED);
        all.requireAtMost(COLLISION_CPA, COLLISION_END_CPA);
        all.requireAtMost(DARK_COVERAGE_TIME, DETECTION_LONGEST_AGE);
        return all;
    }
}
