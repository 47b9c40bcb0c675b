package org.pelorus.server.ogc;

import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.ingest.text.Instants;
import org.pelorus.ingest.text.Numbers;
import org.pelorus.trajectory.earth.Span;

/** What the standard's parameters of place and time select. */
public record Selection(BoundingBox box, Span span) {
    /** Null for one that is not given. A wrong one is refused with an {@link IllegalArgumentException}. */
    public static Selection of(@Nullable String bbox, @Nullable String datetime) {
        return new Selection(
                bbox == null ? BoundingBox.WORLD : box(bbox), datetime == null ? Span.ALWAYS : span(datetime));
    }

    /** Heights are dropped. A map that shows more than the world asks for more, and gets all of it. */
    private static BoundingBox box(String text) {
        double[] given = Stream.of(text.split(",", -1))
                .map(String::strip)
                .mapToDouble(Numbers::decimal)
                .toArray();
        int upper = given.length / 2;
        if ((given.length != 4 && given.length != 6)
                || !DoubleStream.of(given).allMatch(Double::isFinite)
                || given[1] > given[upper + 1]) {
            throw new IllegalArgumentException(
                    "bbox takes west,south,east,north in degrees, not \"%s\"".formatted(text));
        }
        return new BoundingBox(
                bounded(given[0], 180),
                bounded(given[1], 90),
                bounded(given[upper], 180),
                bounded(given[upper + 1], 90));
    }

    private static double bounded(double degrees, double limit) {
        return Math.max(-limit, Math.min(limit, degrees));
    }

    private static Span span(String text) {
        String[] ends = text.split("/", -1);
        if (ends.length > 2 || Stream.of(ends).allMatch(Selection::isOpen)) {
            throw new IllegalArgumentException(
                    "datetime takes a time, or START/END with .. for an open end, not \"%s\"".formatted(text));
        }
        String last = ends[ends.length - 1];
        Span span = new Span(isOpen(ends[0]) ? 0 : millis(ends[0]), isOpen(last) ? Span.LAST : millis(last));
        if (span.until() < span.since()) {
            throw new IllegalArgumentException("The datetime ends before it begins");
        }
        return span;
    }

    private static boolean isOpen(String end) {
        return end.isEmpty() || end.equals("..");
    }

    private static long millis(String time) {
        return Math.max(0, Math.min(Span.LAST, Instants.parse(time).toEpochMilli()));
    }

    public boolean isBoundedInterval() {
        return 0 < span.since() && span.since() < span.until() && span.until() < Span.LAST;
    }
}
