package org.pelorus.obda.geodesy;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicMask;
import net.sf.geographiclib.PolygonArea;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Wkt;

/** Lengths, areas and buffers of geometries in longitude and latitude, in metres. */
public final class Geodesy {
    /** Corners in a quarter of a circle, which leave it 0.03% too small between them. */
    public static final int QUARTER_CIRCLE = 32;

    private static final Geodesic EARTH = Geodesic.WGS84;

    private Geodesy() {}

    static double metres(Coordinate from, Coordinate to) {
        return EARTH.Inverse(from.y, from.x, to.y, to.x, GeodesicMask.DISTANCE).s12;
    }

    /** Of lines, and of the rings of polygons. */
    public static double length(Geometry geometry) {
        double length = 0;
        for (Coordinate[] line : lines(onEarth(geometry))) {
            for (int i = 1; i < line.length; i++) {
                length += metres(line[i - 1], line[i]);
            }
        }
        return length;
    }

    public static double area(Geometry geometry) {
        double area = 0;
        for (Geometry part : Shape.parts(onEarth(geometry))) {
            if (part instanceof Polygon polygon) {
                List<LinearRing> rings = Wkt.rings(polygon);
                area += enclosed(rings.get(0))
                        - rings.stream().skip(1).mapToDouble(Geodesy::enclosed).sum();
            }
        }
        return area;
    }

    private static double enclosed(LinearRing ring) {
        PolygonArea area = new PolygonArea(EARTH, false);
        Stream.of(ring.getCoordinates()).forEach(corner -> area.AddPoint(corner.y, corner.x));
        return Math.abs(area.Compute(false, true).area);
    }

    /** The vertices of each point, line and ring. */
    static List<Coordinate[]> lines(Geometry geometry) {
        return Shape.parts(geometry).stream()
                .<Geometry>flatMap(
                        part -> part instanceof Polygon polygon ? Wkt.rings(polygon).stream() : Stream.of(part))
                .map(Geometry::getCoordinates)
                .toList();
    }

    static Geometry onEarth(Geometry geometry) {
        Envelope box = geometry.getEnvelopeInternal();
        if (!box.isNull() && !new Envelope(-360, 360, -90, 90).covers(box)) {
            throw new IllegalArgumentException("the coordinates are not longitude and latitude");
        }
        return geometry;
    }

    /** With no edge longer than the given degrees, so that a straight edge and a geodesic are as good as the same. */
    static Geometry densified(Geometry geometry, double degrees) {
        Densifier densifier = new Densifier(geometry);
        densifier.setDistanceTolerance(degrees);
        densifier.setValidate(false);
        return densifier.getResultGeometry();
    }

    /**
     * Drawn in the azimuthal equidistant projection about the middle of the geometry's box, and cut at 180°. Refuses
     * one that reaches a pole.
     */
    public static Geometry buffer(Geometry geometry, double metres) {
        if (onEarth(geometry).isEmpty() || metres == 0 || (metres < 0 && geometry.getDimension() < 2)) {
            return geometry.buffer(0);
        }
        Envelope box = geometry.getEnvelopeInternal();
        if (Math.max(box.getMaxY(), -box.getMinY()) + metres / 111_000 >= 90) {
            throw new IllegalArgumentException("the buffer reaches a pole");
        }
        Geometry near =
                box.getWidth() > 180 ? Shape.moved(geometry, point -> point.x += point.x < 0 ? 360 : 0) : geometry;
        boolean acrossTheCut =
                geometry.getNumGeometries() > 1 && near.getEnvelopeInternal().getWidth() < box.getWidth();
        Coordinate centre = (acrossTheCut ? near.getEnvelopeInternal() : box).centre();
        Geometry flat = Shape.moved(densified(geometry, 0.05), point -> {
            GeodesicData way = EARTH.Inverse(centre.y, centre.x, point.y, point.x);
            point.x = way.s12 * Math.sin(Math.toRadians(way.azi1));
            point.y = way.s12 * Math.cos(Math.toRadians(way.azi1));
        });
        BufferParameters exact = new BufferParameters(QUARTER_CIRCLE);
        exact.setSimplifyFactor(0);
        return cutAtAntimeridian(Shape.moved(BufferOp.bufferOp(flat, metres, exact), point -> {
            GeodesicData way = EARTH.Direct(
                    centre.y, centre.x, Math.toDegrees(Math.atan2(point.x, point.y)), Math.hypot(point.x, point.y));
            point.x = way.lon2 + 360 * Math.rint((centre.x - way.lon2) / 360);
            point.y = way.lat2;
        }));
    }

    private static Geometry cutAtAntimeridian(Geometry area) {
        Geometry world = Shape.FACTORY.toGeometry(new Envelope(-180, 180, -90, 90));
        if (area.isEmpty() || world.getEnvelopeInternal().covers(area.getEnvelopeInternal())) {
            return area;
        }
        return Shape.FACTORY.buildGeometry(IntStream.of(-360, 0, 360)
                .mapToObj(shift -> Shape.moved(area, point -> point.x += shift).intersection(world))
                .flatMap(piece -> Shape.parts(piece).stream())
                .filter(Polygon.class::isInstance)
                .toList());
    }
}
