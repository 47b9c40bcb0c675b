package org.pelorus.obda.function;

import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.MinimumBoundingCircle;
import org.locationtech.jts.algorithm.hull.ConcaveHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.CoordinateXY;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.util.GeometryEditor;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.pelorus.obda.geodesy.Geodesy;
import org.pelorus.obda.value.Shape;

/** Constructions in the plane that take more than one call of JTS. The SQL functions of the same names do the same. */
final class Overlays {
    private Overlays() {}

    static Geometry collection(List<Geometry> members) {
        return Shape.FACTORY.createGeometryCollection(members.toArray(Geometry[]::new));
    }

    /** Without Z and M, and without a point that repeats the one before it. */
    static Geometry flat(Geometry geometry) {
        return new GeometryEditor().edit(geometry, new GeometryEditor.CoordinateOperation() {
            @Override
            public Coordinate[] edit(Coordinate[] coordinates, Geometry part) {
                Coordinate[] distinct = CoordinateArrays.removeRepeatedPoints(coordinates);
                return Stream.of(distinct.length < (part instanceof LinearRing ? 4 : 2) ? coordinates : distinct)
                        .map(CoordinateXY::new)
                        .toArray(Coordinate[]::new);
            }
        });
    }

    static Geometry union(List<Geometry> members) {
        return members.size() == 1 && !new Shape(members.get(0), Shape.CRS84).isMixed()
                ? members.get(0)
                : OverlayNGRobust.union(members, Shape.FACTORY);
    }

    /** JTS overlays only geometries of one dimension, so a collection goes by its parts. */
    private static List<Geometry> pieces(Geometry geometry) {
        return new Shape(geometry, Shape.CRS84).isMixed() && !geometry.isEmpty()
                ? Shape.parts(geometry)
                : List.of(geometry);
    }

    static Geometry intersection(Geometry a, Geometry b) {
        return union(pieces(a).stream()
                .flatMap(x -> pieces(b).stream().map(y -> OverlayNGRobust.overlay(x, y, OverlayNG.INTERSECTION)))
                .toList());
    }

    static Geometry difference(Geometry a, Geometry b) {
        Geometry left = a;
        for (Geometry taken : b.isEmpty() || a.isEmpty() ? List.<Geometry>of() : pieces(b)) {
            left = union(pieces(left).stream()
                    .map(x -> OverlayNGRobust.overlay(x, taken, OverlayNG.DIFFERENCE))
                    .toList());
        }
        return left;
    }

    /** A polygon whose edges touch the circle from outside. */
    static Geometry boundingCircle(Geometry geometry) {
        if (geometry.isEmpty()) {
            return geometry;
        }
        if (geometry.getEnvelopeInternal().getDiameter() == 0) {
            return Shape.FACTORY.createPoint(new CoordinateXY(geometry.getCoordinate()));
        }
        MinimumBoundingCircle circle = new MinimumBoundingCircle(geometry);
        Point centre = Shape.FACTORY.createPoint(new CoordinateXY(circle.getCentre()));
        return centre.buffer(
                circle.getRadius() / Math.cos(Math.PI / 4 / Geodesy.QUARTER_CIRCLE), Geodesy.QUARTER_CIRCLE);
    }

    /** The ratio runs from 0, the tightest, to 1, the convex hull. */
    static Geometry concaveHull(Geometry geometry, double ratio) {
        Geometry hull = ConcaveHull.concaveHullByLengthRatio(
                Shape.FACTORY.createMultiPointFromCoords(geometry.getCoordinates()), ratio);
        return union(List.of(flat(hull), flat(geometry)));
    }
}
