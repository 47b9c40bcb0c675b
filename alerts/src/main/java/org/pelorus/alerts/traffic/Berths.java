package org.pelorus.alerts.traffic;

import java.util.List;
import org.pelorus.trajectory.earth.Area;
import org.pelorus.trajectory.earth.BoxIndex;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.Sample;

/** Where vessels lie still. Several together mark a harbour or an anchorage, whether or not a port is known there. */
final class Berths {
    /** Besides those that are being judged. */
    static final int VESSELS_OF_A_HARBOUR = 2;

    private final BoxIndex<Sample> index;
    private final long memoryMillis;

    /** A sample counts from its own time on, for as long as the memory. */
    Berths(List<Sample> samples, long memoryMillis, Thresholds limits) {
        double still = limits.of(TrackThreshold.STOP_SPEED);
        // With the two of a pair, this many in a square are as good as all.
        this.index = new BoxIndex<>(
                Crowds.thinned(
                        samples.stream()
                                .filter(sample -> sample.knots() < still)
                                .toList(),
                        VESSELS_OF_A_HARBOUR + 2),
                sample -> Area.box(sample.at(), sample.at()));
        this.memoryMillis = memoryMillis;
    }

    /** How many vessels but the given ones lie near a moment's place, up to {@link #VESSELS_OF_A_HARBOUR}. */
    long near(Moment moment, double metres, List<Integer> but) {
        return index.meeting(Earth.around(moment, metres)).stream()
                .filter(sample ->
                        sample.millis() <= moment.millis() && moment.millis() - sample.millis() <= memoryMillis)
                .filter(sample -> !but.contains(sample.mmsi()) && Earth.metres(sample.at(), moment) <= metres)
                .map(Sample::mmsi)
                .distinct()
                .limit(VESSELS_OF_A_HARBOUR)
                .count();
    }

    boolean isHarbour(Moment moment, double metres, List<Integer> but) {
        return near(moment, metres, but) == VESSELS_OF_A_HARBOUR;
    }
}
