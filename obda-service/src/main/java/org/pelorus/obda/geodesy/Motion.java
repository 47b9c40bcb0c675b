package org.pelorus.obda.geodesy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateXY;
import org.locationtech.jts.geom.CoordinateXYM;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.math.Vector2D;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.RelatePredicate;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Times;

/** A line with seconds since 1970 as M, along which a vessel moves evenly from each vertex to the next. */
public final class Motion {
    /** From one vertex to the next. A lone vertex is a leg of no length. */
    private record Leg(Coordinate from, Coordinate to) {
        Coordinate at(double seconds) {
            double share = to.getM() == from.getM() ? 0 : (seconds - from.getM()) / (to.getM() - from.getM());
            return seconds == to.getM()
                    ? to
                    : new CoordinateXYM(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y), seconds);
        }
    }

    private static final double SECOND_ECCENTRICITY_SQUARED = 0.00673949674;

    private final List<Coordinate[]> parts;

    public Motion(Geometry line) {
        parts = Geodesy.lines(line);
        Coordinate[] all = line.getCoordinates();
        if (all.length == 0
                || line.getDimension() > 1
                || Double.isNaN(all[0].getM())
                || IntStream.range(1, all.length).anyMatch(i -> all[i].getM() < all[i - 1].getM())) {
            throw new IllegalArgumentException("it is not a line with times as M");
        }
    }

    public static double seconds(Instant time) {
        return Times.seconds(Duration.between(Instant.EPOCH, time)).doubleValue();
    }

    /** To the millisecond. */
    public static Instant instant(double seconds) {
        return Instant.ofEpochMilli(Math.round(seconds * 1000));
    }

    private static Stream<Leg> legs(Coordinate[] part) {
        return IntStream.range(Math.min(1, part.length - 1), part.length)
                .mapToObj(i -> new Leg(part[Math.max(0, i - 1)], part[i]));
    }

    private Stream<Leg> legs() {
        return parts.stream().flatMap(Motion::legs);
    }

    public Point positionAt(double seconds) {
        return legs().filter(leg -> leg.from.getM() <= seconds && seconds <= leg.to.getM())
                .findFirst()
                .map(leg -> Shape.FACTORY.createPoint(new CoordinateXY(leg.at(seconds))))
                .orElseThrow(() -> new IllegalArgumentException("the time is outside the trajectory's"));
    }

    /** Lines with M; a point where the span touches it in one instant. */
    public Geometry during(double since, double until) {
        List<Geometry> pieces = new ArrayList<>();
        for (Coordinate[] part : parts) {
            List<Coordinate> kept = new ArrayList<>();
            legs(part)
                    .filter(leg -> leg.to.getM() >= since && leg.from.getM() <= until)
                    .flatMap(leg ->
                            Stream.of(leg.at(Math.max(since, leg.from.getM())), leg.at(Math.min(until, leg.to.getM()))))
                    .forEachOrdered(vertex -> {
                        if (kept.isEmpty() || kept.get(kept.size() - 1).getM() < vertex.getM()) {
                            kept.add(vertex);
                        }
                    });
            if (!kept.isEmpty()) {
                pieces.add(
                        kept.size() == 1
                                ? Shape.FACTORY.createPoint(kept.get(0))
                                : Shape.withLength(Shape.FACTORY.createLineString(kept.toArray(Coordinate[]::new))));
            }
        }
        if (pieces.isEmpty()) {
            throw new IllegalArgumentException("the period is outside the trajectory's");
        }
        return Shape.FACTORY.buildGeometry(pieces);
    }

    /** The longest periods in which it is in the area or on its edge, in order. */
    public List<Period> periodsInside(Geometry area) {
        RelateNG prepared = RelateNG.prepare(area);
        List<Period> found = new ArrayList<>();
        legs().forEachOrdered(leg -> {
            Geometry path = leg.from.equals2D(leg.to)
                    ? Shape.FACTORY.createPoint(leg.from)
                    : Shape.FACTORY.createLineString(new Coordinate[] {leg.from, leg.to});
            if (prepared.evaluate(path, RelatePredicate.covers())) {
                found.add(Period.closed(instant(leg.from.getM()), instant(leg.to.getM())));
            } else if (prepared.evaluate(path, RelatePredicate.intersects())) {
                Shape.parts(area).stream()
                        .flatMap(part ->
                                Shape.parts(OverlayNGRobust.overlay(path, part, OverlayNG.INTERSECTION)).stream())
                        .forEach(piece -> found.add(passage(leg, piece)));
            }
        });
        return Period.coalesced(found);
    }

    private static Period passage(Leg leg, Geometry piece) {
        DoubleSummaryStatistics times = Stream.of(piece.getCoordinates())
                .mapToDouble(new LineSegment(leg.from, leg.to)::segmentFraction)
                .map(share -> leg.from.getM() + share * (leg.to.getM() - leg.from.getM()))
                .summaryStatistics();
        return Period.closed(instant(times.getMin()), instant(times.getMax()));
    }

    /** The first time at which the two are nearest. */
    public double closestApproach(Motion other) {
        NavigableMap<Double, Leg> ours = byStart();
        NavigableMap<Double, Leg> theirs = other.byStart();
        double since = Math.max(ours.firstKey(), theirs.firstKey());
        double until = Math.min(
                ours.lastEntry().getValue().to.getM(),
                theirs.lastEntry().getValue().to.getM());
        if (since > until) {
            throw new IllegalArgumentException("the trajectories share no time");
        }
        NavigableSet<Double> times =
                new TreeSet<>(ours.subMap(since, true, until, true).keySet());
        times.addAll(theirs.subMap(since, true, until, true).keySet());
        double best = since;
        double least = Double.POSITIVE_INFINITY;
        for (double from : times) {
            Leg ourLeg = requireNonNull(ours.floorEntry(from)).getValue();
            Leg theirLeg = requireNonNull(theirs.floorEntry(from)).getValue();
            double seconds = nearest(ourLeg, theirLeg, from, requireNonNullElse(times.higher(from), until));
            double metres = Geodesy.metres(ourLeg.at(seconds), theirLeg.at(seconds));
            if (metres < least) {
                least = metres;
                best = seconds;
            }
        }
        return best;
    }

    private NavigableMap<Double, Leg> byStart() {
        return legs().collect(
                        Collectors.toMap(leg -> leg.from.getM(), leg -> leg, (earlier, later) -> later, TreeMap::new));
    }

    /** It is sought in a plane that is true to scale where the first begins, and then at the place found. */
    private static double nearest(Leg a, Leg b, double from, double to) {
        double seconds = from;
        for (int pass = 0; pass < 2; pass++) {
            double east = Math.cos(Math.toRadians(a.at(seconds).y));
            double scale = east * (1 + SECOND_ECCENTRICITY_SQUARED * east * east);
            Vector2D gap = way(b.at(from), a.at(from), scale);
            Vector2D change = way(a.at(from), a.at(to), scale).subtract(way(b.at(from), b.at(to), scale));
            double share = change.lengthSquared() == 0 ? 0 : -gap.dot(change) / change.lengthSquared();
            seconds = from + Math.max(0, Math.min(1, share)) * (to - from);
        }
        return seconds;
    }

    private static Vector2D way(Coordinate from, Coordinate to, double scale) {
        return new Vector2D(scale * Math.IEEEremainder(to.x - from.x, 360), to.y - from.y);
    }
}
