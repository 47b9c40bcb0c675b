package org.pelorus.alerts.traffic;

import java.util.function.BiPredicate;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.track.TrackPoint;

/**
 * A moment at which two vessels are close. Its components are a stored format, as {@link SavedState} describes.
 *
 * @param one the vessel with the smaller MMSI
 * @param begins whether it meets the thresholds that begin an episode, and not only those that keep one going
 * @param alone whether no other vessel lies still for miles around; judged for encounters only
 * @param metres between them now
 * @param closestMetres between them at their closest point of approach, which is so many seconds ahead
 */
record Contact(
        long millis,
        Party one,
        Party other,
        boolean begins,
        boolean alone,
        boolean late,
        double metres,
        double closestMetres,
        double closestSeconds) {
    /** A vessel, with the fix that speaks for it. */
    record Party(int mmsi, TrackPoint fix) {}

    record Pair(int mmsi, int other) {}

    Pair pair() {
        return new Pair(one.mmsi, other.mmsi);
    }

    /** Of the newer of the two fixes. */
    long reportedAt() {
        return Math.max(one.fix.millis(), other.fix.millis());
    }

    /** Whether a test holds of each vessel's fix here and its fix in a later contact. */
    boolean both(Contact later, BiPredicate<TrackPoint, TrackPoint> test) {
        return test.test(one.fix, later.one.fix) && test.test(other.fix, later.other.fix);
    }

    int cell() {
        return Grid.cell(one.fix);
    }

    Evidence addTo(Evidence evidence, String role) {
        return evidence.position(role, one.mmsi, one.fix).position(role, other.mmsi, other.fix);
    }
}
