package org.pelorus.alerts.vessel;

import static org.pelorus.alerts.log.AlertThreshold.JUMP_DISTANCE;
import static org.pelorus.alerts.log.AlertThreshold.JUMP_END_AFTER;
import static org.pelorus.alerts.log.AlertThreshold.SHARED_DISTANCE;
import static org.pelorus.alerts.log.AlertThreshold.SHARED_END_AFTER;
import static org.pelorus.alerts.log.AlertThreshold.SHARED_TURNS;

import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertType;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Subject;
import org.pelorus.alerts.log.Words;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.track.Profile;
import org.pelorus.trajectory.track.TrackPoint;

/** Positions that cannot be one vessel's: a track that jumps, or two that go on side by side. Outlives any one track. */
final class Impostors {
    /** The first jump of an episode, and how many there have been until when. */
    record Jumps(String who, TrackPoint from, TrackPoint to, long raisedAt, long last, int count) {}

    /** The two fixes are those that raised it. */
    record Sharing(String who, long start, long last, TrackPoint own, TrackPoint stray, int turns) {}

    /** How far the clocks of two receivers are taken to differ at most. */
    private static final long CLOCK_ERROR_MILLIS = 1_800_000;

    private static final double SAME_WAY_DEGREES = 30;

    private @Nullable Jumps jumps;
    private @Nullable Sharing sharing;

    /** Ends what has not happened again for long. */
    void advanceTo(long millis, Scene scene) {
        if (jumps != null && millis - jumps.last > scene.limits.millis(JUMP_END_AFTER)) {
            describe(jumps, scene);
            jumps = null;
        }
        if (sharing != null && millis - sharing.last > scene.limits.millis(SHARED_END_AFTER)) {
            describe(sharing, scene);
            sharing = null;
        }
    }

    void seeJump(TrackPoint from, TrackPoint to, TrackPoint confirming, int turns, Profile profile, Scene scene) {
        // Two tracks that were heard side by side are two transmitters, of which one has now fallen silent.
        boolean overlapped = turns > 0 || to.millis() == from.millis();
        if (sharing == null
                && !overlapped
                && Earth.metres(from, to) >= scene.limits.of(JUMP_DISTANCE)
                && !isEcho(from, to)) {
            jumps = jumps == null
                    ? new Jumps(
                            Words.vessel(scene.mmsi, profile), from, to, confirming.millis(), confirming.millis(), 1)
                    : new Jumps(jumps.who, jumps.from, jumps.to, jumps.raisedAt, confirming.millis(), jumps.count + 1);
        }
    }

    /** Gives whether it has taken back a jump, which has turned out to be the other vessel. */
    boolean seeRival(TrackPoint stray, TrackPoint own, int turns, TrackPoint first, Profile profile, Scene scene) {
        // A receiver that has lost its satellites reports 0°, 0° between its good fixes.
        boolean hasNoFix = stray.lon() == 0 && stray.lat() == 0;
        if (turns < scene.limits.of(SHARED_TURNS) || hasNoFix) {
            return false;
        }
        if (sharing != null) {
            sharing = new Sharing(
                    sharing.who,
                    sharing.start,
                    stray.millis(),
                    sharing.own,
                    sharing.stray,
                    Math.max(turns, sharing.turns));
        } else if (Earth.metres(own, stray) >= scene.limits.of(SHARED_DISTANCE) && !isEcho(own, stray)) {
            sharing = new Sharing(Words.vessel(scene.mmsi, profile), first.millis(), stray.millis(), own, stray, turns);
            boolean mistaken = jumps != null;
            jumps = null;
            return mistaken;
        }
        return false;
    }

    /** Whether one fix lies a little way up or down the other's wake, as when receivers disagree about the time. */
    private static boolean isEcho(TrackPoint own, TrackPoint other) {
        double bearing = Earth.angleBetween(Earth.bearing(own, other), own.course());
        return Math.min(bearing, 180 - bearing) <= SAME_WAY_DEGREES
                && !(Earth.angleBetween(own.course(), other.course()) > 2 * SAME_WAY_DEGREES)
                && Earth.metres(own, other) <= Earth.metresRun(own.knots(), CLOCK_ERROR_MILLIS);
    }

    void report(Scene scene) {
        if (jumps != null) {
            describe(jumps, scene);
        }
        if (sharing != null) {
            describe(sharing, scene);
        }
    }

    private static void describe(Jumps jumps, Scene scene) {
        double metres = Earth.metres(jumps.from, jumps.to);
        long millis = jumps.to.millis() - jumps.from.millis();
        scene.report(
                Subject.of(AlertType.POSITION_JUMP, scene.mmsi),
                new Span(jumps.from.millis(), jumps.last),
                jumps.raisedAt,
                "%s jumped %s in %s and went on from there%s; no vessel is taken to make over %s."
                        .formatted(
                                jumps.who,
                                Words.distance(metres),
                                Words.duration(millis),
                                jumps.count == 1 ? "" : ", the first of " + jumps.count + " jumps",
                                Words.speed(scene.limits.of(TrackThreshold.WILD_SPEED))),
                new Evidence()
                        .position("from", scene.mmsi, jumps.from)
                        .position("to", scene.mmsi, jumps.to)
                        .measured("distanceMetres", metres)
                        .seconds("withinSeconds", millis)
                        .measured("impliedKnots", Earth.knots(metres, millis))
                        .count("jumps", jumps.count)
                        .thresholds(scene.limits, TrackThreshold.WILD_SPEED, TrackThreshold.WILD_FIXES, JUMP_DISTANCE));
    }

    private static void describe(Sharing sharing, Scene scene) {
        double metres = Earth.metres(sharing.own, sharing.stray);
        scene.report(
                Subject.of(AlertType.SHARED_MMSI, scene.mmsi),
                new Span(sharing.start, sharing.last),
                sharing.stray.millis(),
                "%s %s in two places %s apart, which took turns %s times; the threshold is %s times and %s."
                        .formatted(
                                sharing.who,
                                scene.tense("is heard", "was heard"),
                                Words.distance(metres),
                                sharing.turns,
                                scene.limits.text(SHARED_TURNS),
                                Words.distance(scene.limits.of(SHARED_DISTANCE))),
                new Evidence()
                        .position("own", scene.mmsi, sharing.own)
                        .position("other", scene.mmsi, sharing.stray)
                        .measured("distanceMetres", metres)
                        .count("turns", sharing.turns)
                        .thresholds(scene.limits, SHARED_DISTANCE, SHARED_TURNS, TrackThreshold.WILD_SPEED));
    }
}
