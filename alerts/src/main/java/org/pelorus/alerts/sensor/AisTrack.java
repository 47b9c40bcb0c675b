package org.pelorus.alerts.sensor;

import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.track.TrackPoint;

/**
 * A vessel's fixes around some detections.
 *
 * @param length in metres; 0 where unknown
 * @param longestAge of a fix from which a vessel under way is still placed, in milliseconds
 */
record AisTrack(int mmsi, int length, NavigableMap<Long, TrackPoint> fixes, long longestAge) {

    /** A vessel at rest reports seldom, and stays; so its fixes last so many times as long. */
    static final int AGE_AT_REST = 3;

    private static final double AT_REST_KNOTS = 0.5;
    private static final double FIX_METRES = 5;
    private static final double DRIFT_METRES_A_SECOND = 0.05;
    /** Of the way run since the nearest fix, by turns and changes of speed. */
    private static final double STRAY_SHARE = 0.15;
    /** The antenna may be anywhere on the hull, and a sensor sees its middle. */
    private static final double SHARE_OF_LENGTH = 0.2;

    private static final double UNKNOWN_KNOTS = 10;

    /** Where it was, with the standard deviation of that along each axis. */
    record Estimate(Located place, double metres, long ageMillis) {}

    static long lasts(TrackPoint fix, long longestAge) {
        return fix.knots() < AT_REST_KNOTS ? AGE_AT_REST * longestAge : longestAge;
    }

    /** Between two fixes, or reckoned from one. Null where none is near enough in time. */
    @Nullable
    Estimate at(long millis) {
        TrackPoint before = value(fixes.floorEntry(millis));
        TrackPoint after = value(fixes.higherEntry(millis));
        TrackPoint nearest = before == null || (after != null && after.millis() - millis < millis - before.millis())
                ? after
                : before;
        if (nearest == null || Math.abs(millis - nearest.millis()) > lasts(nearest, longestAge)) {
            return null;
        }
        if (before != null && after != null && after.millis() - before.millis() <= 2 * longestAge) {
            long leg = after.millis() - before.millis();
            double knots = Earth.knots(Earth.metres(before, after), Math.max(1_000, leg));
            return estimate(
                    Earth.between(before, after, (double) (millis - before.millis()) / leg),
                    STRAY_SHARE * (nearest.knots() > knots ? nearest.knots() : knots),
                    millis - nearest.millis());
        }
        return reckoned(nearest, millis - nearest.millis());
    }

    private Estimate reckoned(TrackPoint fix, long millis) {
        if (Double.isNaN(fix.knots() + fix.course()) || fix.knots() < AT_REST_KNOTS) {
            // It may have gone the whole way in any direction.
            return estimate(fix, (Double.isNaN(fix.knots()) ? UNKNOWN_KNOTS : fix.knots()) / (Plot.GATE - 1), millis);
        }
        return estimate(
                Earth.moved(fix, fix.course(), Earth.metresRun(fix.knots(), millis)),
                STRAY_SHARE * fix.knots(),
                millis);
    }

    private Estimate estimate(Located place, double strayKnots, long millis) {
        long age = Math.abs(millis);
        return new Estimate(
                place,
                Math.hypot(
                        SHARE_OF_LENGTH * length,
                        FIX_METRES + DRIFT_METRES_A_SECOND * age / 1000 + Earth.metresRun(strayKnots, age)),
                age);
    }

    private static @Nullable TrackPoint value(Map.@Nullable Entry<Long, TrackPoint> entry) {
        return entry == null ? null : entry.getValue();
    }

    /** A box that holds its gate throughout a span. */
    Envelope reach(Span span) {
        TrackPoint first = fixes.firstEntry().getValue();
        double metres = 0;
        for (TrackPoint fix : fixes.values()) {
            long away = fix.millis() < span.since()
                    ? span.until() - fix.millis()
                    : Math.max(span.until(), fix.millis()) - span.since();
            double knots = Double.isNaN(fix.knots()) ? UNKNOWN_KNOTS : fix.knots();
            long age = Math.min(away, lasts(fix, longestAge));
            metres = Math.max(
                    metres,
                    2 * Earth.metres(first, fix)
                            + Earth.metresRun(knots, age)
                            + Plot.GATE * estimate(fix, knots / (Plot.GATE - 1), age).metres);
        }
        return Earth.around(first, metres);
    }
}
