package org.pelorus.obda.value;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.GeometryFilter;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryEditor;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/**
 * A geometry in a reference system. Whatever the system's axis order, x is longitude or easting.
 *
 * @param crs an EPSG code, or {@link #CRS84}
 */
public record Shape(Geometry geometry, int crs) {
    public static final int CRS84 = 0;

    /** PostGIS's number for both CRS84 and EPSG:4326, which differ only in how they are written. */
    public static final int WGS84 = 4326;

    public static final GeometryFactory FACTORY = new GeometryFactory();

    public static int sridOf(int crs) {
        return crs == CRS84 ? WGS84 : crs;
    }

    public int srid() {
        return sridOf(crs);
    }

    public boolean hasZ() {
        return !geometry.isEmpty() && !Double.isNaN(geometry.getCoordinate().getZ());
    }

    public boolean hasM() {
        return !geometry.isEmpty() && !Double.isNaN(geometry.getCoordinate().getM());
    }

    /** Fit for topology: an invalid polygon is refused, and a collection's members are merged. */
    public Shape sound() {
        for (Geometry part : parts(geometry)) {
            TopologyValidationError fault = part instanceof Polygon ? new IsValidOp(part).getValidationError() : null;
            if (fault != null) {
                throw new IllegalArgumentException("the polygon is not valid: " + fault);
            }
        }
        if (geometry instanceof MultiPolygon && !geometry.isValid()) {
            throw new IllegalArgumentException("the parts of the multipolygon overlap or share an edge");
        }
        return isMixed() && !geometry.isEmpty() ? new Shape(OverlayNGRobust.union(geometry), crs) : this;
    }

    /** As with_length in SQL: a line of no length, which is invalid, gets the least. */
    public static Geometry withLength(Geometry geometry) {
        if (!(geometry instanceof LineString line) || line.isEmpty() || line.getLength() > 0) {
            return geometry;
        }
        Coordinate[] vertices = CoordinateArrays.copyDeep(line.getCoordinates());
        vertices[vertices.length - 1].y += vertices[0].y > 0 ? -1e-9 : 1e-9;
        return FACTORY.createLineString(vertices);
    }

    /** A copy in which a line that has only the least length has none again, for where it need not be valid. */
    public static Geometry atRest(Geometry geometry) {
        Geometry copy = geometry.copy();
        for (Geometry part : parts(copy)) {
            Envelope box = part.getEnvelopeInternal();
            if (part instanceof LineString && box.getWidth() == 0 && box.getHeight() < 1.5e-9) {
                double y = part.getCoordinate().y;
                part.apply((CoordinateFilter) vertex -> vertex.y = y);
            }
        }
        copy.geometryChanged();
        return copy;
    }

    /** Whether it is a GEOMETRYCOLLECTION. */
    public boolean isMixed() {
        return geometry.getGeometryType().equals(Geometry.TYPENAME_GEOMETRYCOLLECTION);
    }

    /** Some versions of GEOS crash on a collection that has an empty member. */
    static Geometry withoutEmptyMembers(Geometry geometry) {
        return geometry instanceof GeometryCollection
                ? new GeometryEditor().edit(geometry, new GeometryEditor.NoOpGeometryOperation())
                : geometry;
    }

    /** Its points, lines and polygons that are not empty. */
    public static List<Geometry> parts(Geometry geometry) {
        List<Geometry> parts = new ArrayList<>();
        geometry.apply((GeometryFilter) part -> {
            if (!(part instanceof GeometryCollection) && !part.isEmpty()) {
                parts.add(part);
            }
        });
        return parts;
    }

    /** A copy, with every coordinate changed in place by the given step. */
    public static Geometry moved(Geometry geometry, Consumer<Coordinate> step) {
        Geometry copy = geometry.copy();
        copy.apply((CoordinateFilter) step::accept);
        copy.geometryChanged();
        return copy;
    }
}
