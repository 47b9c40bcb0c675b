package org.pelorus.obda.constraint;

import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.noding.snap.SnappingNoder;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.union.CascadedPolygonUnion;
import org.locationtech.jts.operation.union.UnionStrategy;

/** Puts convex pieces, each given by its corners, together as one geometry. */
final class Pieces {
    /** Pieces that share an edge have corners on it that rounding has moved off by about this share of their coordinates. */
    private static final double ROUNDING = 1e-13;

    private Pieces() {}

    static Geometry region(List<List<Coordinate>> outlines, GeometryFactory factory) {
        List<Geometry> hulls = outlines.stream()
                .map(corners -> new ConvexHull(corners.toArray(Coordinate[]::new), factory).getConvexHull())
                .toList();
        if (hulls.size() < 2) {
            return hulls.isEmpty() ? factory.createGeometryCollection() : hulls.get(0);
        }
        double tolerance = ROUNDING
                * outlines.stream()
                        .flatMap(List::stream)
                        .mapToDouble(corner -> Math.max(Math.abs(corner.x), Math.abs(corner.y)))
                        .max()
                        .orElse(0);
        List<Geometry> parts = new ArrayList<>();
        for (int dimension : List.of(2, 1, 0)) {
            List<Geometry> alike = hulls.stream()
                    .filter(hull -> hull.getDimension() == dimension)
                    .toList();
            if (!alike.isEmpty()) {
                Geometry merged = dimension == 2
                        ? CascadedPolygonUnion.union(alike, snapping(tolerance))
                        : OverlayNGRobust.union(alike, factory);
                for (Geometry larger : parts) {
                    merged = OverlayNGRobust.overlay(merged, larger, OverlayNG.DIFFERENCE);
                }
                parts.add(merged);
            }
        }
        return factory.buildGeometry(parts.stream()
                .flatMap(merged -> IntStream.range(0, merged.getNumGeometries()).mapToObj(merged::getGeometryN))
                .filter(part -> !part.isEmpty())
                .toList());
    }

    private static UnionStrategy snapping(double tolerance) {
        return new UnionStrategy() {
            @Override
            public Geometry union(Geometry first, Geometry second) {
                try {
                    return OverlayNG.overlay(first, second, OverlayNG.UNION, new SnappingNoder(tolerance));
                } catch (TopologyException e) {
                    // Rounding to a grid always succeeds, and moves every corner.
                    return OverlayNG.overlay(
                            first,
                            second,
                            OverlayNG.UNION,
                            new PrecisionModel(Math.pow(10, -Math.ceil(Math.log10(tolerance)))));
                }
            }

            @Override
            public boolean isFloatingPrecision() {
                return true;
            }
        };
    }

    /** Legs that follow each other become one line. */
    static Geometry trajectory(List<List<Coordinate>> outlines, GeometryFactory factory) {
        List<List<Coordinate>> legs = outlines.stream()
                .map(ends -> ends.stream()
                        .sorted(Comparator.comparingDouble(Coordinate::getM))
                        .toList())
                .sorted(Comparator.<List<Coordinate>>comparingDouble(
                                leg -> leg.get(0).getM())
                        .thenComparingInt(List::size))
                .toList();
        Deque<List<Coordinate>> lines = new ArrayDeque<>();
        for (List<Coordinate> leg : legs) {
            Coordinate start = leg.get(0);
            Coordinate last = lines.isEmpty() ? null : Iterables.getLast(lines.getLast());
            if (leg.size() > 2
                    || (leg.size() == 2 && start.getM() == leg.get(1).getM())
                    || (last != null && start.getM() < last.getM())) {
                throw new IllegalArgumentException(
                        "a set in x, y and t must be a trajectory, with one point at a time");
            }
            if (last == null || !last.equals2D(start) || last.getM() != start.getM()) {
                lines.add(new ArrayList<>(leg));
            } else {
                lines.getLast().addAll(leg.subList(1, leg.size()));
            }
        }
        return factory.buildGeometry(lines.stream()
                .map(line -> line.size() == 1
                        ? factory.createPoint(line.get(0))
                        : factory.createLineString(line.toArray(Coordinate[]::new)))
                .toList());
    }
}
