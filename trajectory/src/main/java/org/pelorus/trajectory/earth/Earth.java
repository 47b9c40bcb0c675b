package org.pelorus.trajectory.earth;

import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicMask;
import org.locationtech.jts.geom.Envelope;

/** Geodesy on WGS 84. Bearings are degrees clockwise from north. */
public final class Earth {
    public static final double METRES_PER_MILE = 1852;
    public static final double METRES_PER_SECOND_PER_KNOT = METRES_PER_MILE / 3600;

    private static final double EQUATOR_METRES_PER_DEGREE = Math.toRadians(Geodesic.WGS84.EquatorialRadius());
    private static final double ECCENTRICITY_SQUARED = Geodesic.WGS84.Flattening() * (2 - Geodesic.WGS84.Flattening());

    /** Within this, the tangent plane is right to a part in a million, and ten times as fast. */
    private static final double FLAT_DEGREES = 0.1;

    /** Metres in the plane that touches the earth between two places. */
    public record Offset(double east, double north) {
        public double metres() {
            return Math.sqrt(east * east + north * north);
        }
    }

    private Earth() {}

    public static double metres(Located from, Located to) {
        return isFlat(from, to)
                ? offset(from, to).metres()
                : Geodesic.WGS84.Inverse(from.lat(), from.lon(), to.lat(), to.lon(), GeodesicMask.DISTANCE).s12;
    }

    /** On arrival. */
    public static double bearing(Located from, Located to) {
        if (isFlat(from, to)) {
            Offset offset = offset(from, to);
            return (Math.toDegrees(StrictMath.atan2(offset.east, offset.north)) + 360) % 360;
        }
        return (Geodesic.WGS84.Inverse(from.lat(), from.lon(), to.lat(), to.lon(), GeodesicMask.AZIMUTH).azi2 + 360)
                % 360;
    }

    private static boolean isFlat(Located from, Located to) {
        return Math.abs(to.lat() - from.lat()) < FLAT_DEGREES && Math.abs(wrap(to.lon() - from.lon())) < FLAT_DEGREES;
    }

    /** For places a few miles apart. */
    public static Offset offset(Located from, Located to) {
        double latitude = Math.toRadians((from.lat() + to.lat()) / 2);
        // StrictMath gives the same bits on every machine and before and after compilation, so replays agree.
        double cosine = StrictMath.cos(latitude);
        double flattened = 1 - ECCENTRICITY_SQUARED * (1 - cosine * cosine);
        double across = EQUATOR_METRES_PER_DEGREE / Math.sqrt(flattened);
        return new Offset(
                wrap(to.lon() - from.lon()) * across * cosine,
                (to.lat() - from.lat()) * across * (1 - ECCENTRICITY_SQUARED) / flattened);
    }

    public static LonLat moved(Located from, double bearing, double metres) {
        GeodesicData end = Geodesic.WGS84.Direct(from.lat(), from.lon(), bearing, metres);
        return new LonLat(end.lon2, end.lat2);
    }

    /** By a few miles at most. */
    public static LonLat shifted(Located from, Offset offset) {
        double step = 1e-3;
        Offset scale = offset(from, new LonLat(from.lon() + step, from.lat() + step));
        return new LonLat(
                wrap(from.lon() + step * offset.east / scale.east), from.lat() + step * offset.north / scale.north);
    }

    /** A share of the way, straight on the map and the short way round. */
    public static LonLat between(Located from, Located to, double share) {
        return new LonLat(
                wrap(from.lon() + share * wrap(to.lon() - from.lon())), from.lat() + share * (to.lat() - from.lat()));
    }

    /** An angle or a longitude, brought within ±180°. */
    public static double wrap(double degrees) {
        return Math.abs(degrees) <= 180 ? degrees : Math.IEEEremainder(degrees, 360);
    }

    /** From 0° to 180°. */
    public static double angleBetween(double bearing, double other) {
        return Math.abs(wrap(bearing - other));
    }

    public static double knots(double metres, long millis) {
        return metres / (millis / 1000.0) / METRES_PER_SECOND_PER_KNOT;
    }

    public static double metresRun(double knots, long millis) {
        return knots * METRES_PER_SECOND_PER_KNOT * millis / 1000;
    }

    /** A box that holds all within so many metres. Its longitudes may pass ±180°. */
    public static Envelope around(Located centre, double metres) {
        double north = metres / (EQUATOR_METRES_PER_DEGREE * (1 - ECCENTRICITY_SQUARED));
        double east =
                Math.min(180, north / StrictMath.cos(Math.toRadians(Math.min(90, Math.abs(centre.lat()) + north))));
        return new Envelope(centre.lon() - east, centre.lon() + east, centre.lat() - north, centre.lat() + north);
    }
}
