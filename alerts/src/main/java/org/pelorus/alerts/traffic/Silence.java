package org.pelorus.alerts.traffic;

import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.track.Sample;
import org.pelorus.trajectory.track.TrackPoint;

/**
 * The time after a trajectory, in which its vessel was not heard.
 *
 * @param overdue when it became a gap
 * @param next the fix that ended it
 */
record Silence(
        Sample sample,
        TrackPoint last,
        long overdue,
        @Nullable TrackPoint next) {
    private static final double AHEAD_DEGREES = 45;
    private static final double LEAST_SHARE_RUN = 0.2;

    int mmsi() {
        return sample.mmsi();
    }

    long allowedMillis() {
        return overdue - last.millis();
    }

    /** No report of another vessel after this time bears on it. */
    long judgedUntil() {
        return overdue + allowedMillis() / 2 + Grid.SLICE_MILLIS;
    }

    /** Had it held its course and speed. */
    Located expectedAt(long millis) {
        return Earth.moved(last, last.course(), Earth.metresRun(last.knots(), millis - last.millis()));
    }

    /** Whether it was heard again well on along its course, and so did not turn back from beyond the receivers. */
    boolean wentOn() {
        return next != null
                && Earth.angleBetween(Earth.bearing(last, next), last.course()) <= AHEAD_DEGREES
                && Earth.metres(last, next)
                        >= LEAST_SHARE_RUN
                                * Earth.metresRun(
                                        last.knots(), Math.max(2 * allowedMillis(), next.millis() - last.millis()));
    }
}
