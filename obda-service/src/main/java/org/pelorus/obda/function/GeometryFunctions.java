package org.pelorus.obda.function;

import static org.pelorus.obda.function.Definition.LIKE_FIRST;
import static org.pelorus.obda.function.Parameter.GEOMETRY;
import static org.pelorus.obda.function.Parameter.NUMBER;
import static org.pelorus.obda.function.Parameter.SHAPE;
import static org.pelorus.obda.function.Parameter.SYSTEM;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Terms;

/** Constructions in the plane, the properties of a geometry, and its other forms. */
final class GeometryFunctions {
    static final double CONCAVITY = 0.5;

    private GeometryFunctions() {}

    static void declare(Declarations all) {
        constructions(all);
        properties(all);
        bounds(all);
        forms(all);
    }

    private static void constructions(Declarations all) {
        all.function("geof:intersection strdf:intersection", SHAPE, SHAPE)
                .gives(
                        LIKE_FIRST,
                        "intersection_of({0}, {1})",
                        a -> Overlays.intersection(a.geometry(0), a.geometry(1)));
        all.function("geof:union strdf:union", SHAPE, SHAPE)
                .gives(LIKE_FIRST, "union_of({0}, {1})", a -> Overlays.flat(Overlays.union(a.geometries())));
        all.function("geof:difference strdf:difference", SHAPE, SHAPE)
                .gives(LIKE_FIRST, "difference_of({0}, {1})", a -> Overlays.difference(a.geometry(0), a.geometry(1)));
        all.function("geof:symDifference strdf:symDifference", SHAPE, SHAPE)
                .gives(
                        LIKE_FIRST,
                        "union_of(difference_of({0}, {1}), difference_of({1}, {0}))",
                        a -> Overlays.flat(Overlays.union(List.of(
                                Overlays.difference(a.geometry(0), a.geometry(1)),
                                Overlays.difference(a.geometry(1), a.geometry(0))))));
        all.function("geof:envelope strdf:envelope", GEOMETRY)
                .gives(LIKE_FIRST, "ST_Envelope({0})", a -> a.geometry(0).getEnvelope());
        all.function("geof:convexHull strdf:convexHull", GEOMETRY)
                .gives(
                        LIKE_FIRST,
                        "ST_ConvexHull(ST_Force2D({0}))",
                        a -> Overlays.flat(a.geometry(0)).convexHull());
        all.function("geof:concaveHull", SHAPE)
                .gives(
                        LIKE_FIRST,
                        "concave_hull({0}, " + CONCAVITY + ")",
                        a -> Overlays.concaveHull(a.geometry(0), CONCAVITY));
        all.function("geof:concaveHull", SHAPE, NUMBER)
                .gives(LIKE_FIRST, "concave_hull({0}, {1})", a -> Overlays.concaveHull(a.geometry(0), a.number(1)));
        all.function("geof:boundary strdf:boundary", SHAPE)
                .gives(
                        LIKE_FIRST,
                        "CASE WHEN ST_GeometryType({0}) <> 'ST_GeometryCollection' THEN ST_Boundary(ST_Force2D({0})) END",
                        a -> Overlays.flat(a.geometry(0).getBoundary()));
        all.function("geof:boundingCircle", GEOMETRY)
                .gives(LIKE_FIRST, "bounding_circle({0})", a -> Overlays.boundingCircle(a.geometry(0)));
        all.function("geof:centroid", SHAPE)
                .gives(
                        LIKE_FIRST,
                        "ST_Centroid(ST_Force2D({0}))",
                        a -> Overlays.flat(a.geometry(0).getCentroid()));
        all.function("geof:geometryN", GEOMETRY, NUMBER)
                .gives(
                        LIKE_FIRST,
                        "CASE WHEN {1} BETWEEN 1 AND ST_NumGeometries({0}) THEN ST_GeometryN({0}, floor({1})::integer) END",
                        a -> {
                            if (!(a.number(1) >= 1 && a.number(1) <= members(a.geometry(0)))) {
                                throw new IllegalArgumentException("it has no such member");
                            }
                            return a.geometry(0).getGeometryN((int) a.number(1) - 1);
                        });
    }

    private static int members(Geometry geometry) {
        return geometry.isEmpty() ? 0 : geometry.getNumGeometries();
    }

    private static void properties(Declarations all) {
        all.function("geof:dimension strdf:dimension", GEOMETRY)
                .gives(
                        XSD.INTEGER,
                        "ST_Dimension({0})",
                        a -> Math.max(0, a.geometry(0).getDimension()));
        all.function("geof:coordinateDimension", GEOMETRY)
                .gives(
                        XSD.INTEGER,
                        "ST_NDims({0})",
                        a -> 2 + (a.shape(0).hasZ() ? 1 : 0) + (a.shape(0).hasM() ? 1 : 0));
        all.function("geof:spatialDimension", GEOMETRY)
                .gives(XSD.INTEGER, "2 + ST_Zmflag({0}) / 2", a -> a.shape(0).hasZ() ? 3 : 2);
        all.function("geof:is3D", GEOMETRY)
                .gives(XSD.BOOLEAN, "ST_Zmflag({0}) >= 2", a -> a.shape(0).hasZ());
        all.function("geof:isMeasured", GEOMETRY)
                .gives(XSD.BOOLEAN, "ST_Zmflag({0}) IN (1, 3)", a -> a.shape(0).hasM());
        all.function("geof:isEmpty strdf:isEmpty", GEOMETRY)
                .gives(XSD.BOOLEAN, "ST_IsEmpty({0})", a -> a.geometry(0).isEmpty());
        all.function("geof:isSimple strdf:isSimple", GEOMETRY)
                .gives(
                        XSD.BOOLEAN,
                        "ST_IsSimple({0})",
                        a -> Overlays.flat(a.geometry(0)).isSimple());
        all.function("geof:numGeometries", GEOMETRY)
                .gives(XSD.INTEGER, "ST_NumGeometries({0})", a -> members(a.geometry(0)));
        all.function("geof:geometryType", GEOMETRY)
                .gives(
                        XSD.ANYURI,
                        "'" + Terms.SF + "' || substr(ST_GeometryType({0}), 4)",
                        a -> Terms.SF + a.geometry(0).getGeometryType());
        all.function("strdf:geometryType", GEOMETRY)
                .gives(
                        XSD.STRING,
                        "substr(ST_GeometryType({0}), 4)",
                        a -> a.geometry(0).getGeometryType());
        all.function("geof:getSRID strdf:srid", GEOMETRY)
                .gives(
                        XSD.ANYURI,
                        operands -> "CASE WHEN %s IS NOT NULL THEN crs_iri(%s) END"
                                .formatted(
                                        operands.get(0).sql(), operands.get(0).crs()),
                        a -> ReferenceSystems.iri(a.shape(0).crs()));
    }

    private static void bounds(Declarations all) {
        Map.of("X", 0, "Y", 1, "Z", 2).forEach((axis, ordinate) -> {
            String guard = ordinate == 2 ? "CASE WHEN ST_Zmflag({0}) >= 2 THEN %s END" : "%s";
            all.function("geof:min" + axis, GEOMETRY)
                    .gives(
                            XSD.DOUBLE,
                            guard.formatted("ST_" + axis + "Min({0})"),
                            a -> ordinates(a, ordinate).getMin());
            all.function("geof:max" + axis, GEOMETRY)
                    .gives(
                            XSD.DOUBLE,
                            guard.formatted("ST_" + axis + "Max({0})"),
                            a -> ordinates(a, ordinate).getMax());
        });
    }

    /** Not finite where there are none, which is an error when it is written. */
    private static DoubleSummaryStatistics ordinates(Arguments a, int ordinate) {
        return Stream.of(a.geometry(0).getCoordinates())
                .mapToDouble(point -> ordinate == 2 ? point.getZ() : point.getOrdinate(ordinate))
                .summaryStatistics();
    }

    /** A result is brought into the system that it is to be in, so these have nothing left to do. */
    private static void forms(Declarations all) {
        all.function("geof:transform strdf:transform", GEOMETRY, SYSTEM).gives(LIKE_FIRST, "{0}", a -> a.geometry(0));
        Map.of(
                        "WKT",
                        GeometryFormat.WKT,
                        "GML",
                        GeometryFormat.GML,
                        "GeoJSON",
                        GeometryFormat.GEOJSON,
                        "KML",
                        GeometryFormat.KML)
                .forEach((name, format) ->
                        all.function("geof:as" + name, GEOMETRY).gives(format.datatype(), "{0}", a -> a.geometry(0)));
        all.function("geof:asGML", GEOMETRY, Parameter.TEXT)
                .gives(GeometryFormat.GML.datatype(), "{0}", a -> a.geometry(0));
        Map.of("asText", GeometryFormat.STRDF_WKT, "asGML", GeometryFormat.GML)
                .forEach((name, format) -> all.function("strdf:" + name, GEOMETRY)
                        .gives(
                                XSD.STRING,
                                operands -> operands.get(0).text(format.datatype()),
                                a -> format.write(a.shape(0), a.environment().systems())));
    }
}
