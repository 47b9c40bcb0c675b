package org.pelorus.federation.results;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Writes a geometry by RFC 7946, with outer rings counter-clockwise and holes clockwise. */
final class GeoJsonGeometry {
    private GeoJsonGeometry() {}

    static void write(Geometry geometry, JsonGenerator json) throws IOException {
        String type = geometry instanceof LineString ? Geometry.TYPENAME_LINESTRING : geometry.getGeometryType();
        json.writeStartObject();
        json.writeStringField("type", type);
        if (type.equals(Geometry.TYPENAME_GEOMETRYCOLLECTION)) {
            json.writeArrayFieldStart("geometries");
            for (int i = 0; i < geometry.getNumGeometries(); i++) {
                write(geometry.getGeometryN(i), json);
            }
            json.writeEndArray();
        } else {
            json.writeFieldName("coordinates");
            writeCoordinates(geometry, json);
        }
        json.writeEndObject();
    }

    private static void writeCoordinates(Geometry geometry, JsonGenerator json) throws IOException {
        json.writeStartArray();
        if (geometry instanceof Point point && !point.isEmpty()) {
            json.writeNumber(point.getX());
            json.writeNumber(point.getY());
        } else if (geometry instanceof LineString line) {
            for (int i = 0; i < line.getNumPoints(); i++) {
                writeCoordinates(line.getPointN(i), json);
            }
        } else if (geometry instanceof Polygon polygon && !polygon.isEmpty()) {
            writeCoordinates(wound(polygon.getExteriorRing(), true), json);
            for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
                writeCoordinates(wound(polygon.getInteriorRingN(i), false), json);
            }
        } else if (geometry instanceof GeometryCollection) {
            for (int i = 0; i < geometry.getNumGeometries(); i++) {
                writeCoordinates(geometry.getGeometryN(i), json);
            }
        }
        json.writeEndArray();
    }

    private static LineString wound(LinearRing ring, boolean counterClockwise) {
        return Orientation.isCCW(ring.getCoordinateSequence()) == counterClockwise ? ring : ring.reverse();
    }
}
