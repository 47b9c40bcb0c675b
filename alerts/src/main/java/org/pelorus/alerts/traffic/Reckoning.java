package org.pelorus.alerts.traffic;

import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.pelorus.trajectory.earth.Area;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.track.Sample;
import org.pelorus.trajectory.track.TrackPoint;

/**
 * A vessel at a moment, by dead reckoning from its last fix.
 *
 * @param east its velocity, in metres a second
 */
record Reckoning(Sample sample, TrackPoint fix, Located place, double east, double north) {
    /** A derived course is that of the last leg. Where the bow points much elsewhere, the vessel has turned since. */
    private static final double TURNED_DEGREES = 15;

    /** How near two vessels come if both hold on, and in how many seconds; negative where that is past. */
    record Approach(double metres, double closestMetres, double seconds, double closingKnots) {}

    static double course(TrackPoint fix) {
        boolean byBow = fix.heading() != TrackPoint.UNKNOWN
                && (Double.isNaN(fix.course())
                        || (fix.courseDerived() && Earth.angleBetween(fix.course(), fix.heading()) > TURNED_DEGREES));
        return byBow ? fix.heading() : fix.course();
    }

    /** Null where the fix has no speed or no course. */
    static @Nullable Reckoning at(long millis, TrackPoint fix, Sample sample) {
        double course = Double.isNaN(course(fix)) && fix.knots() < 1 ? 0 : course(fix);
        if (Double.isNaN(course) || Double.isNaN(fix.knots())) {
            return null;
        }
        double speed = fix.knots() * Earth.METRES_PER_SECOND_PER_KNOT;
        double east = speed * StrictMath.sin(Math.toRadians(course));
        double north = speed * StrictMath.cos(Math.toRadians(course));
        double seconds = (millis - fix.millis()) / 1000.0;
        return new Reckoning(
                sample, fix, Earth.shifted(fix, new Earth.Offset(east * seconds, north * seconds)), east, north);
    }

    /** A box round all that it passes within a margin in the next so many seconds. */
    Envelope sweep(double seconds, double marginMetres) {
        Envelope box = Area.box(place, Earth.shifted(place, new Earth.Offset(east * seconds, north * seconds)));
        Envelope margin = Earth.around(place, marginMetres);
        box.expandBy(margin.getWidth() / 2, margin.getHeight() / 2);
        return box;
    }

    Approach approach(Reckoning other) {
        Earth.Offset apart = Earth.offset(place, other.place);
        Earth.Offset closing = new Earth.Offset(other.east - east, other.north - north);
        double speed = closing.metres();
        double seconds =
                speed == 0 ? 0 : -(apart.east() * closing.east() + apart.north() * closing.north()) / (speed * speed);
        return new Approach(
                apart.metres(),
                new Earth.Offset(apart.east() + closing.east() * seconds, apart.north() + closing.north() * seconds)
                        .metres(),
                seconds,
                speed / Earth.METRES_PER_SECOND_PER_KNOT);
    }
}
