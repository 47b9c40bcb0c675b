package org.pelorus.trajectory.track;

import org.jspecify.annotations.Nullable;

/**
 * A plausible fix, with what the analysis knows at it.
 *
 * @param previous null for the first of a track
 * @param knots its speed, unless the positions belie that; then the speed made good. NaN where neither is known
 * @param madeGoodKnots over the last half minute or the last leg; NaN at first
 */
public record Step(
        TrackPoint point,
        @Nullable TrackPoint previous,
        double knots,
        double madeGoodKnots,
        boolean stopped,
        boolean inPort,
        Profile profile) {
    public long millis() {
        return point.millis();
    }

    /** Whether its place, its status or its type explains that it goes slowly or sideways. */
    public boolean hasReasonToDawdle() {
        int type = profile.shipType();
        return inPort
                || point.isAtWork()
                || ShipKind.isWorkboat(type)
                || ShipKind.isLeisure(type)
                || ShipKind.FISHING.includes(type);
    }
}
