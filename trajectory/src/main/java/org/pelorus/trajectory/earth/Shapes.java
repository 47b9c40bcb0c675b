package org.pelorus.trajectory.earth;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKBWriter;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.pelorus.ingest.text.BoundingBox;

/** Makes valid polygons within ±180°. What cannot be made one is refused with an {@link IllegalArgumentException}. */
public final class Shapes {
    public static final GeometryFactory FACTORY = new GeometryFactory(new PrecisionModel(), 4326);

    /** The polygon then lies within 0.004% of the radius. */
    private static final int CORNERS_OF_A_CIRCLE = 360;

    /** An edge that spans more longitude than this, but not the whole map, goes the short way across 180°. */
    private static final double LONGEST_EDGE = 270;

    private Shapes() {}

    public static Geometry circle(Located centre, double metres) {
        if (metres >= Earth.metres(centre, new LonLat(centre.lon(), Math.copySign(90, centre.lat())))) {
            throw new IllegalArgumentException("the circle reaches a pole; draw it as a polygon");
        }
        return cutAtAntimeridian(ring(centre, metres, CORNERS_OF_A_CIRCLE));
    }

    /** Its longitudes may pass ±180°. */
    static Polygon ring(Located centre, double metres, int corners) {
        Coordinate[] ring = new Coordinate[corners + 1];
        for (int i = 0; i <= corners; i++) {
            LonLat corner = Earth.moved(centre, -360.0 * (i % corners) / corners, metres);
            ring[i] = new Coordinate(centre.lon() + Earth.wrap(corner.lon() - centre.lon()), corner.lat());
        }
        return FACTORY.createPolygon(ring);
    }

    /** The union of polygons, each given as its outer ring and its holes. */
    public static Geometry polygons(List<List<Coordinate[]>> parts) {
        List<Geometry> valid = new ArrayList<>();
        for (List<Coordinate[]> rings : parts) {
            LinearRing shell = unwrapped(rings.get(0), rings.get(0)[0].x);
            double middle = shell.getEnvelopeInternal().centre().x;
            Polygon polygon = FACTORY.createPolygon(
                    shell,
                    rings.stream().skip(1).map(hole -> unwrapped(hole, middle)).toArray(LinearRing[]::new));
            TopologyValidationError fault = new IsValidOp(polygon).getValidationError();
            if (fault != null) {
                throw new IllegalArgumentException("the polygon is not valid: %s at longitude %s, latitude %s"
                        .formatted(fault.getMessage().toLowerCase(Locale.ROOT), (float) fault.getCoordinate().x, (float)
                                fault.getCoordinate().y));
            }
            valid.add(cutAtAntimeridian(polygon));
        }
        Geometry all = collect(valid);
        return all.isValid() ? all : OverlayNGRobust.union(valid);
    }

    /** Without jumps at 180°, and beginning within half a turn of a longitude. */
    private static LinearRing unwrapped(Coordinate[] ring, double near) {
        if (ring.length < 4 || !ring[0].equals2D(ring[ring.length - 1])) {
            throw new IllegalArgumentException(
                    "a ring of the polygon is not closed: it needs at least four positions, the last the same as the first");
        }
        Coordinate[] joined = new Coordinate[ring.length];
        double turn = 360 * Math.rint((near - ring[0].x) / 360);
        for (int i = 0; i < ring.length; i++) {
            double step = i == 0 ? 0 : ring[i].x - ring[i - 1].x;
            if (Math.abs(step) > LONGEST_EDGE && Math.abs(step) != 360) {
                turn -= Math.copySign(360, step);
            }
            joined[i] = new Coordinate(ring[i].x + turn, ring[i].y);
        }
        if (!joined[0].equals2D(joined[ring.length - 1])) {
            throw new IllegalArgumentException(
                    "the polygon goes round a pole; draw its edges along ±180° up to the pole");
        }
        return FACTORY.createLinearRing(joined);
    }

    private static Geometry cutAtAntimeridian(Polygon polygon) {
        Envelope box = polygon.getEnvelopeInternal();
        if (box.getMinX() >= -180 && box.getMaxX() <= 180) {
            return polygon;
        }
        Geometry world = FACTORY.toGeometry(new Envelope(-180, 180, -90, 90));
        return collect(IntStream.of(0, -360, 360)
                .mapToObj(turn -> AffineTransformation.translationInstance(turn, 0)
                        .transform(polygon)
                        .intersection(world))
                .toList());
    }

    private static Geometry collect(List<Geometry> shapes) {
        List<Polygon> polygons = new ArrayList<>();
        shapes.forEach(shape -> PolygonExtracter.getPolygons(shape, polygons));
        polygons.removeIf(Polygon::isEmpty);
        return FACTORY.buildGeometry(polygons);
    }

    /** As PostGIS reads a box from text. It is a line or a point where it has no area. */
    public static String hex(BoundingBox box) {
        return hex(FACTORY.buildGeometry(box.splitAtAntimeridian().stream()
                .map(half -> FACTORY.toGeometry(new Envelope(half.west(), half.east(), half.south(), half.north())))
                .toList()));
    }

    /** As PostGIS reads a geometry from text. */
    public static String hex(Geometry shape) {
        return WKBWriter.toHex(new WKBWriter(2, true).write(FACTORY.createGeometry(shape)));
    }

    /** From the text that PostGIS gives for a geometry. */
    public static Geometry ofHex(String hex) {
        try {
            return new WKBReader(FACTORY).read(WKBReader.hexToBytes(hex));
        } catch (ParseException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** As PostGIS reads a point from text. */
    public static String pointText(Located place) {
        return "SRID=4326;POINT(" + place.lon() + " " + place.lat() + ")";
    }
}
