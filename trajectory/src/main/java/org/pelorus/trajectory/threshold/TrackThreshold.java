package org.pelorus.trajectory.threshold;

/** The thresholds of trajectories. */
public enum TrackThreshold implements Threshold {
    WILD_SPEED("wild.speed", Unit.KNOTS, "60", "60"),
    WILD_SLACK("wild.slack", Unit.DISTANCE, "500m", "2km"),
    WILD_FIXES("wild.fixes", Unit.COUNT, "3", "3"),
    GAP_SHORTEST("gap.shortest", Unit.TIME, "30m", "6h"),
    GAP_LONGEST("gap.longest", Unit.TIME, "6h", "24h"),
    TRAJECTORY_LONGEST("trajectory.longest", Unit.TIME, "7d", "30d"),
    STOP_SPEED("stop.speed", Unit.KNOTS, "0.5", "0.5"),
    STOP_RADIUS("stop.radius", Unit.DISTANCE, "50m", "200m"),
    STOP_DURATION("stop.duration", Unit.TIME, "5m", "30m"),
    STOP_END_SPEED("stop.end-speed", Unit.KNOTS, "1", "1"),
    STOP_END_RADIUS("stop.end-radius", Unit.DISTANCE, "700m", "1km"),
    PORT_RADIUS("port.radius", Unit.DISTANCE, "3km", "3km"),
    PORT_END_MARGIN("port.end-margin", Unit.DISTANCE, "1km", "1km"),
    PORT_END_SILENCE("port.end-silence", Unit.TIME, "7d", "7d"),
    LATE_AFTER("late.after", Unit.TIME, "2m", "6h");

    @SuppressWarnings("ImmutableEnumChecker") // A record of strings and an enum.
    private final Definition definition;

    TrackThreshold(String key, Unit unit, String coastal, String satellite) {
        this.definition = new Definition(key, unit, coastal, satellite);
    }

    @Override
    public Definition definition() {
        return definition;
    }
}
