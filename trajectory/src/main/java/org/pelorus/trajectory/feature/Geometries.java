package org.pelorus.trajectory.feature;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryEditor;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.LonLat;
import org.pelorus.trajectory.earth.Shapes;

/** Reads GeoJSON geometries in WGS 84. Heights are dropped. */
public final class Geometries {
    private Geometries() {}

    /** Null for any other geometry. A multipoint of one point is a point. */
    public static @Nullable LonLat point(JsonNode geometry) {
        String type = geometry.path("type").asText();
        JsonNode coordinates = geometry.path("coordinates");
        if (!type.equals("Point") && !(type.equals("MultiPoint") && coordinates.size() == 1)) {
            return null;
        }
        Coordinate position = position(type.equals("Point") ? coordinates : coordinates.path(0));
        return new LonLat(Earth.wrap(position.x), position.y);
    }

    /** The polygons of a geometry, which must have some. */
    public static Geometry polygons(JsonNode geometry) {
        List<List<Coordinate[]>> parts = new ArrayList<>();
        collect(geometry, parts);
        if (parts.isEmpty()) {
            String type = geometry.path("type").asText();
            throw new IllegalArgumentException(
                    type.isEmpty()
                            ? "it has no geometry"
                            : "its geometry is %s %s, which encloses no area"
                                    .formatted(type.endsWith("Polygon") ? "an empty" : "a", type));
        }
        return Shapes.polygons(parts);
    }

    /** Any geometry, as it is drawn. Open rings are closed, invalid polygons mended, and lines of no length made points. */
    public static Geometry any(JsonNode geometry) {
        GeometryFactory factory = new GeometryFactory();
        JsonNode coordinates = geometry.path("coordinates");
        String type = geometry.path("type").asText();
        if (!(type.equals("GeometryCollection") ? geometry.path("geometries") : coordinates).isArray()) {
            throw new IllegalArgumentException("its geometry has no list of coordinates");
        }
        Function<JsonNode, Point> point = position -> factory.createPoint(position(position));
        Function<JsonNode, LineString> line = positions -> factory.createLineString(
                positions.valueStream().map(Geometries::position).toArray(Coordinate[]::new));
        Geometry shape = switch (type) {
            case "Point" -> coordinates.isEmpty() ? factory.createPoint() : point.apply(coordinates);
            case "LineString" -> line.apply(coordinates);
            case "Polygon" -> polygon(coordinates, factory);
            case "MultiPoint" ->
                factory.createMultiPoint(coordinates.valueStream().map(point).toArray(Point[]::new));
            case "MultiLineString" ->
                factory.createMultiLineString(
                        coordinates.valueStream().map(line).toArray(LineString[]::new));
            case "MultiPolygon" ->
                factory.createMultiPolygon(coordinates
                        .valueStream()
                        .map(rings -> polygon(rings, factory))
                        .toArray(Polygon[]::new));
            case "GeometryCollection" ->
                factory.createGeometryCollection(geometry.path("geometries")
                        .valueStream()
                        .map(Geometries::any)
                        .toArray(Geometry[]::new));
            default -> throw new IllegalArgumentException("\"" + type + "\" is not a type of geometry");
        };
        // This drops empty members, on which some versions of GEOS crash.
        shape = new GeometryEditor().edit(shape, new GeometryEditor.NoOpGeometryOperation());
        if (shape.isEmpty() || (shape.getDimension() < 2 && shape.isValid())) {
            return shape;
        }
        GeometryFixer fixer = new GeometryFixer(shape);
        fixer.setKeepCollapsed(shape.getDimension() < 2);
        Geometry valid = shape.isValid() ? shape : fixer.getResult();
        if (valid.isEmpty()) {
            throw new IllegalArgumentException("its polygon encloses no area");
        }
        return type.equals("GeometryCollection") ? valid.union() : valid;
    }

    private static Polygon polygon(JsonNode rings, GeometryFactory factory) {
        List<LinearRing> closed = rings.valueStream()
                .map(positions -> {
                    CoordinateList corners = new CoordinateList(ring(positions));
                    corners.closeRing();
                    return factory.createLinearRing(corners.toCoordinateArray());
                })
                .toList();
        return closed.isEmpty()
                ? factory.createPolygon()
                : factory.createPolygon(closed.get(0), closed.stream().skip(1).toArray(LinearRing[]::new));
    }

    /** Of a point or of polygons. */
    public static ObjectNode toJson(Geometry shape) {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("type", shape.getGeometryType());
        write(shape, json.putArray("coordinates"));
        return json;
    }

    private static void write(Geometry shape, ArrayNode out) {
        if (shape instanceof Point point) {
            out.add(point.getX()).add(point.getY());
        } else if (shape instanceof LineString ring) {
            Stream.of(ring.getCoordinates())
                    .forEach(corner -> out.addArray().add(corner.x).add(corner.y));
        } else if (shape instanceof Polygon polygon) {
            write(polygon.getExteriorRing(), out.addArray());
            IntStream.range(0, polygon.getNumInteriorRing())
                    .forEach(i -> write(polygon.getInteriorRingN(i), out.addArray()));
        } else {
            IntStream.range(0, shape.getNumGeometries()).forEach(i -> write(shape.getGeometryN(i), out.addArray()));
        }
    }

    private static void collect(JsonNode geometry, List<List<Coordinate[]>> parts) {
        JsonNode coordinates = geometry.path("coordinates");
        switch (geometry.path("type").asText()) {
            case "Polygon" -> add(coordinates, parts);
            case "MultiPolygon" -> coordinates.forEach(polygon -> add(polygon, parts));
            case "GeometryCollection" -> geometry.path("geometries").forEach(member -> collect(member, parts));
            default -> {}
        }
    }

    private static void add(JsonNode rings, List<List<Coordinate[]>> parts) {
        if (!rings.isEmpty()) {
            parts.add(rings.valueStream().map(Geometries::ring).toList());
        }
    }

    private static Coordinate[] ring(JsonNode positions) {
        if (positions.isEmpty()) {
            throw new IllegalArgumentException("a ring of the polygon is not a list of positions");
        }
        return positions.valueStream().map(Geometries::position).toArray(Coordinate[]::new);
    }

    private static Coordinate position(JsonNode position) {
        if (!position.path(0).isValueNode() || !position.path(1).isValueNode()) {
            throw new IllegalArgumentException(
                    "a position is not of the form [longitude, latitude], or the coordinates are nested wrongly for the type");
        }
        double lon = position.get(0).asDouble(Double.NaN);
        double lat = position.get(1).asDouble(Double.NaN);
        if (Double.isNaN(lon + lat)
                || position.get(0).isBoolean()
                || position.get(1).isBoolean()) {
            throw new IllegalArgumentException(
                    "the position [%s, %s] is not two numbers".formatted(position.get(0), position.get(1)));
        }
        if (!(Math.abs(lon) <= 360 && Math.abs(lat) <= 90)) {
            throw new IllegalArgumentException(
                    "[%s, %s] is not a longitude and a latitude in degrees; are they swapped, or in a CRS that is not named?"
                            .formatted(position.get(0), position.get(1)));
        }
        return new Coordinate(lon, lat);
    }
}
