package org.pelorus.trajectory.track;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.earth.LonLat;

/** A time and a place. */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
@JsonPropertyOrder({"millis", "lon", "lat"})
public record Moment(long millis, double lon, double lat) implements Located {
    public static Moment of(TrackPoint point) {
        return new Moment(point.millis(), point.lon(), point.lat());
    }

    /** A share of the way from this to a later one. */
    public Moment towards(Moment later, double share) {
        LonLat place = Earth.between(this, later, share);
        return new Moment(millis + Math.round(share * (later.millis - millis)), place.lon(), place.lat());
    }
}
