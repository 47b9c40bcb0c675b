package org.pelorus.trajectory.track;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.port.Port;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;

/** Cuts one unbroken track into stops and moves. */
final class Segmenter {
    /** A sparse track may wander at this speed and still be stopping. */
    private static final double SWING_KNOTS = 0.2;

    /** The trajectory up to the segment in hand. */
    private Stretch before = Stretch.at(0);

    /** The segment in hand, as far as it is certain; and the legs since, which may begin the next. */
    private Stretch certain = before;

    private Stretch undecided = before;

    /** In a move, where a stop may have begun. In a stop, the last fix at rest. */
    private @Nullable Moment rest;

    private @Nullable Moment stop;
    private @Nullable Long port;

    void add(Pace.Measured fix, @Nullable TrackPoint previous, @Nullable Port here, Thresholds limits, Movement out) {
        Moment now = Moment.of(fix.point());
        if (previous == null) {
            before = Stretch.at(now.millis());
            certain = before;
            undecided = before;
        } else {
            undecided = undecided.plus(new Stretch(
                    previous.millis(),
                    now.millis(),
                    1,
                    Earth.metres(previous, now),
                    fix.knots() > 0 ? fix.knots() : 0));
        }
        if (stop != null) {
            stay(fix, now, stop, limits, out);
        } else if (rest != null && isNear(rest, now, limits)) {
            if (now.millis() - rest.millis() >= limits.millis(TrackThreshold.STOP_DURATION)) {
                endSegment(out);
                stop = now;
                rest = now;
                port = here == null ? null : here.id();
            }
        } else {
            go(fix, now, limits);
        }
    }

    private static boolean isNear(Moment rest, Moment now, Thresholds limits) {
        return Earth.metres(rest, now)
                <= Math.max(
                        limits.of(TrackThreshold.STOP_RADIUS),
                        Math.min(
                                limits.of(TrackThreshold.STOP_END_RADIUS),
                                Earth.metresRun(SWING_KNOTS, now.millis() - rest.millis())));
    }

    private void go(Pace.Measured fix, Moment now, Thresholds limits) {
        commit();
        // A derived speed is that of the leg before, and says nothing of the fix itself.
        rest = !fix.point().speedDerived() && fix.knots() >= limits.of(TrackThreshold.STOP_SPEED) ? null : now;
    }

    private void stay(Pace.Measured fix, Moment now, Moment place, Thresholds limits, Movement out) {
        boolean slow = !(fix.knots() >= limits.of(TrackThreshold.STOP_END_SPEED));
        if (Earth.metres(place, now) > limits.of(TrackThreshold.STOP_END_RADIUS)
                || (!slow && Earth.metres(requireNonNull(rest), now) > 2 * limits.of(TrackThreshold.STOP_RADIUS))) {
            endSegment(out);
            if (before.end() - before.start() >= limits.millis(TrackThreshold.TRAJECTORY_LONGEST)) {
                out.trajectories.add(new Movement.Trajectory(out.mmsi, before, null, out.now));
                before = Stretch.at(before.end());
            }
            stop = null;
            port = null;
            go(fix, now, limits);
        } else if (slow) {
            commit();
            rest = now;
        }
    }

    private void commit() {
        certain = certain.plus(undecided);
        undecided = Stretch.at(certain.end());
    }

    /** The undecided legs begin the next. */
    private void endSegment(Movement out) {
        writeSegment(certain, out.now, out);
        before = before.plus(certain);
        certain = undecided;
        undecided = Stretch.at(certain.end());
    }

    /** Writes the segment and the trajectory as far as they have come. */
    void report(@Nullable Long overdue, long settled, Movement out) {
        Stretch segment = certain.plus(undecided);
        writeSegment(segment, settled, out);
        if (segment.legs() > 0) {
            out.trajectories.add(new Movement.Trajectory(out.mmsi, before.plus(segment), overdue, settled));
        }
    }

    private void writeSegment(Stretch stretch, long settled, Movement out) {
        if (stretch.legs() > 0) {
            out.segments.add(new Movement.Segment(out.mmsi, before.start(), stretch, stop, port, settled));
        }
    }

    /** Null in a move. */
    @Nullable
    Moment stopPlace() {
        return stop;
    }

    @Nullable
    Long stopPort() {
        return port;
    }

    /** The segment in hand, as far as it is certain. */
    Stretch segment() {
        return certain;
    }
}
