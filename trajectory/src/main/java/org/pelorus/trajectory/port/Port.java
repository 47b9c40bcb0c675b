package org.pelorus.trajectory.port;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.pelorus.trajectory.earth.Area;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.earth.LonLat;

/**
 * A port as the analysis needs it.
 *
 * @param outline null for a port that is known only by its centre and radius
 */
public record Port(
        long id,
        LonLat centre,
        double radiusMetres,
        @Nullable Area outline) {
    boolean isWithin(double metres, Located place) {
        if (outline == null) {
            return Earth.metres(centre, place) <= radiusMetres + metres;
        }
        return metres == 0 ? outline.covers(place) : outline.isWithin(metres, place);
    }

    Envelope box() {
        return outline == null ? Earth.around(centre, radiusMetres) : outline.box();
    }
}
