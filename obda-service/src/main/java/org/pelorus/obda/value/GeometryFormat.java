package org.pelorus.obda.value;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.geojson.GeoJsonReader;
import org.pelorus.obda.constraint.Formula;
import org.pelorus.obda.constraint.FormulaWriter;

/** The datatypes of geometries. An empty literal is the empty geometry in each. */
public enum GeometryFormat {
    WKT(Terms.GEO + "wktLiteral"),
    GML(Terms.GEO + "gmlLiteral"),
    GEOJSON(Terms.GEO + "geoJSONLiteral"),
    KML(Terms.GEO + "kmlLiteral"),
    STRDF_WKT(Terms.STRDF + "WKT"),
    STRDF_GML(Terms.STRDF + "GML"),
    CONSTRAINTS(Terms.STRDF + "SemiLinearPointSet");

    private static final Map<IRI, GeometryFormat> BY_DATATYPE =
            Stream.of(values()).collect(Collectors.toMap(GeometryFormat::datatype, format -> format));

    private final String datatype;

    GeometryFormat(String datatype) {
        this.datatype = datatype;
    }

    public static @Nullable GeometryFormat of(@Nullable IRI datatype) {
        return BY_DATATYPE.get(datatype);
    }

    public IRI datatype() {
        return Terms.iri(datatype);
    }

    /** Whether it can only hold CRS84. */
    public boolean isLonLat() {
        return this == GEOJSON || this == KML || this == CONSTRAINTS;
    }

    public Shape read(String text, ReferenceSystems systems) {
        if (text.isBlank()) {
            return new Shape(Shape.FACTORY.createGeometryCollection(), Shape.CRS84);
        }
        try {
            Shape written = switch (this) {
                case WKT, STRDF_WKT -> Wkt.read(text.strip(), systems);
                case GML, STRDF_GML, KML -> XmlGeometries.read(text.strip(), systems);
                case CONSTRAINTS -> new Shape(Formula.parse(text).geometry(Shape.FACTORY), Shape.CRS84);
                case GEOJSON -> new Shape(new GeoJsonReader(Shape.FACTORY).read(text), Shape.CRS84);
            };
            if (!Stream.of(written.geometry().getCoordinates()).allMatch(Coordinate::isValid)) {
                throw new IllegalArgumentException("a coordinate is not a finite number");
            }
            return new Shape(
                    systems.reorder(Shape.withLength(Shape.withoutEmptyMembers(written.geometry())), written.crs()),
                    written.crs());
        } catch (ParseException | ClassCastException | TopologyException | StackOverflowError e) {
            throw new IllegalArgumentException(requireNonNullElse(e.getMessage(), "it is nested too deeply"), e);
        }
    }

    public String write(Shape shape, ReferenceSystems systems) {
        Shape ordered = new Shape(systems.reorder(shape.geometry(), shape.crs()), shape.crs());
        String system = ReferenceSystems.iri(shape.crs());
        return switch (this) {
            case WKT -> (shape.crs() == Shape.CRS84 ? "" : "<" + system + "> ") + Wkt.write(ordered);
            case STRDF_WKT -> Wkt.write(ordered) + (shape.crs() == Shape.CRS84 ? "" : ";" + system);
            case GML, STRDF_GML -> XmlGeometries.gml(ordered);
            case CONSTRAINTS -> FormulaWriter.of(Shape.atRest(ordered.geometry()));
            case KML -> XmlGeometries.kml(ordered);
            case GEOJSON -> geoJson(ordered.geometry(), ordered.hasZ());
        };
    }

    /** JTS's writer changes the last digits of a number. */
    private static String geoJson(Geometry geometry, boolean z) {
        boolean mixed = new Shape(geometry, Shape.CRS84).isMixed();
        return "{\"type\":\"%s\",\"%s\":%s}"
                .formatted(
                        geometry.getGeometryType().replace("LinearRing", "LineString"),
                        mixed ? "geometries" : "coordinates",
                        mixed
                                ? list(Wkt.members(geometry).stream().map(member -> geoJson(member, z)))
                                : coordinates(geometry, z));
    }

    private static String coordinates(Geometry geometry, boolean z) {
        if (geometry.isEmpty() || geometry instanceof GeometryCollection) {
            return geometry.isEmpty()
                    ? "[]"
                    : list(Wkt.members(geometry).stream().map(member -> coordinates(member, z)));
        }
        if (geometry instanceof Polygon polygon) {
            return list(Wkt.rings(polygon).stream().map(ring -> coordinates(ring, z)));
        }
        Stream<String> positions =
                Stream.of(geometry.getCoordinates()).map(point -> "[" + Wkt.position(point, z, ",") + "]");
        return geometry instanceof Point ? positions.findFirst().orElseThrow() : list(positions);
    }

    private static String list(Stream<String> items) {
        return items.collect(Collectors.joining(",", "[", "]"));
    }
}
