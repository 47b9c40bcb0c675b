package org.pelorus.trajectory.track;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;

/** How fast a track goes, and how often it is heard. */
final class Pace {
    /** Over less time or distance, the noise in the positions would outweigh the movement. */
    private static final long BASELINE_MILLIS = 20_000;

    private static final long SHORTEST_BASELINE_MILLIS = 5_000;
    private static final double SHORTEST_COURSE_METRES = 15;

    private static final double HIGHEST_KNOTS = 999;
    private static final double SPIKE_KNOTS = 10;
    private static final int INTERVALS_KEPT = 8;
    private static final int MISSED_REPORTS = 4;

    /** A fix with speed and course filled in; its speed as believed; and the speed made good. */
    record Measured(TrackPoint point, double knots, double madeGoodKnots) {}

    private @Nullable Moment older;
    private @Nullable Moment newer;
    private List<Long> intervals = new ArrayList<>();

    Measured measure(TrackPoint fix, @Nullable TrackPoint previous, Thresholds limits) {
        if (previous != null) {
            intervals.add(fix.millis() - previous.millis());
            if (intervals.size() > INTERVALS_KEPT) {
                intervals.remove(0);
            }
        }
        if (newer == null || fix.millis() - newer.millis() >= BASELINE_MILLIS) {
            older = newer;
            newer = Moment.of(fix);
        }
        Moment base = requireNonNullElse(older, newer);
        long millis = fix.millis() - base.millis();
        double metres = Earth.metres(base, fix);
        double madeGood = millis < SHORTEST_BASELINE_MILLIS ? Double.NaN : Earth.knots(metres, millis);
        boolean needsCourse = Double.isNaN(fix.course()) && metres >= SHORTEST_COURSE_METRES;
        TrackPoint point =
                fix.completed(Math.min(madeGood, HIGHEST_KNOTS), needsCourse ? Earth.bearing(base, fix) : Double.NaN);
        boolean unlikely = point.knots() > limits.of(TrackThreshold.WILD_SPEED)
                || (previous != null && point.knots() > previous.knots() + SPIKE_KNOTS);
        boolean belied = unlikely && !(point.knots() <= 2 * madeGood + SPIKE_KNOTS);
        return new Measured(point, belied ? madeGood : point.knots(), madeGood);
    }

    /** 0 before the second fix. */
    long longestInterval() {
        return intervals.isEmpty() ? 0 : Collections.max(intervals);
    }

    /** The silence that counts as a gap: longer for a track that is seldom heard. */
    long allowedSilence(Thresholds limits) {
        long longest = limits.millis(TrackThreshold.GAP_LONGEST);
        return intervals.isEmpty()
                ? longest
                : Math.min(
                        longest,
                        Math.max(limits.millis(TrackThreshold.GAP_SHORTEST), MISSED_REPORTS * longestInterval()));
    }
}
