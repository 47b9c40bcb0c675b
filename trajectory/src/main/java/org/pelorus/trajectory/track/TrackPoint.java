package org.pelorus.trajectory.track;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import org.pelorus.ingest.report.Fix;
import org.pelorus.trajectory.earth.Located;

/**
 * A position as the analysis sees it. An unknown speed or course is NaN, so that no comparison with it holds.
 *
 * @param heading or {@link #UNKNOWN}
 * @param status or {@link #UNKNOWN}
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
@JsonPropertyOrder({
    "millis",
    "place",
    "lon",
    "lat",
    "knots",
    "course",
    "heading",
    "status",
    "speedDerived",
    "courseDerived",
    "wild"
})
public record TrackPoint(
        long millis,
        int place,
        double lon,
        double lat,
        double knots,
        double course,
        int heading,
        int status,
        boolean speedDerived,
        boolean courseDerived,
        boolean wild)
        implements Located {
    public static final int UNKNOWN = -1;
    public static final int AT_ANCHOR = 1;
    public static final int MOORED = 5;

    private static final int RESTRICTED = 3;
    private static final int FISHING = 7;

    public static TrackPoint of(long millis, int place, Fix fix) {
        return new TrackPoint(
                millis,
                place,
                fix.lon(),
                fix.lat(),
                requireNonNullElse(fix.speedKnots(), Double.NaN),
                requireNonNullElse(fix.courseDegrees(), Double.NaN),
                requireNonNullElse(fix.headingDegrees(), UNKNOWN),
                requireNonNullElse(fix.status(), UNKNOWN),
                false,
                false,
                false);
    }

    /** By its status. */
    public boolean liesFast() {
        return status == AT_ANCHOR || status == MOORED;
    }

    /** Whether its status says that its work keeps it from steering as others do. */
    public boolean isAtWork() {
        return status == RESTRICTED || status == FISHING;
    }

    /** Without what the analysis has added. */
    public TrackPoint asReported() {
        return new TrackPoint(
                millis,
                place,
                lon,
                lat,
                speedDerived ? Double.NaN : knots,
                courseDerived ? Double.NaN : course,
                heading,
                status,
                false,
                false,
                false);
    }

    public TrackPoint flaggedWild() {
        return new TrackPoint(
                millis, place, lon, lat, knots, course, heading, status, speedDerived, courseDerived, true);
    }

    /** With these values, to a tenth, where it has none of its own. */
    TrackPoint completed(double otherKnots, double otherCourse) {
        boolean takesSpeed = Double.isNaN(knots) && !Double.isNaN(otherKnots);
        boolean takesCourse = Double.isNaN(course) && !Double.isNaN(otherCourse);
        return new TrackPoint(
                millis,
                place,
                lon,
                lat,
                takesSpeed ? Math.round(otherKnots * 10) / 10.0 : knots,
                takesCourse ? Math.round(otherCourse * 10) % 3600 / 10.0 : course,
                heading,
                status,
                takesSpeed,
                takesCourse,
                false);
    }
}
