package org.pelorus.trajectory.track;

import org.pelorus.trajectory.earth.Grid;

/**
 * A vessel's first plausible fix in a slice of the {@link Grid}.
 *
 * @param previousMillis the time of its plausible fix before this one, or 0
 * @param knots NaN where unknown
 * @param late whether it came after much newer fixes of the vessel
 */
public record Sample(
        int mmsi,
        Moment at,
        long previousMillis,
        double knots,
        int status,
        int shipType,
        int lengthMetres,
        boolean inPort,
        boolean late) {
    public long millis() {
        return at.millis();
    }

    public int slice() {
        return Grid.slice(at.millis());
    }

    public TrackPoint asPoint() {
        return new TrackPoint(
                at.millis(), 0, at.lon(), at.lat(), knots, Double.NaN, TrackPoint.UNKNOWN, status, false, false, false);
    }
}
