package org.pelorus.trajectory.analysis;

import java.util.ArrayList;
import java.util.List;
import org.pelorus.trajectory.track.TrackPoint;

/** A vessel's fixes of the last few seconds. It lacks none that is later than {@code after}. */
record Trail(long after, List<TrackPoint> fixes) {

    /** With newer ones, in order. */
    Trail plus(List<TrackPoint> newer) {
        long since = newer.get(newer.size() - 1).millis() - Round.ECHO_MILLIS;
        List<TrackPoint> kept = new ArrayList<>();
        for (List<TrackPoint> some : List.of(fixes, newer)) {
            for (TrackPoint fix : some) {
                if (fix.millis() > since) {
                    kept.add(fix);
                }
            }
        }
        return new Trail(Math.max(after, since), List.copyOf(kept));
    }

    /** Whether the vessel has surely not reported the place in the few seconds before a time. */
    boolean lacks(long millis, int place) {
        long since = millis - Round.ECHO_MILLIS;
        for (TrackPoint fix : fixes) {
            if (fix.place() == place && fix.millis() > since) {
                return false;
            }
        }
        return since >= after;
    }
}
