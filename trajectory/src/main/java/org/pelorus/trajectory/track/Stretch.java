package org.pelorus.trajectory.track;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import org.pelorus.trajectory.earth.Earth;

/** The sum of consecutive legs. */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
@JsonPropertyOrder({"start", "end", "legs", "metres", "topKnots"})
public record Stretch(long start, long end, int legs, double metres, double topKnots) {
    static Stretch at(long millis) {
        return new Stretch(millis, millis, 0, 0, 0);
    }

    Stretch plus(Stretch later) {
        return new Stretch(
                start, later.end, legs + later.legs, metres + later.metres, Math.max(topKnots, later.topKnots));
    }

    public double meanKnots() {
        return Earth.knots(metres, end - start);
    }
}
