package org.pelorus.obda.function;

import static org.pelorus.obda.function.Parameter.LON_LAT;
import static org.pelorus.obda.function.Parameter.NUMBER;
import static org.pelorus.obda.function.Parameter.UNIT;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.obda.geodesy.Distances;
import org.pelorus.obda.geodesy.Geodesy;
import org.pelorus.obda.value.Measure;

/** Distances, lengths, areas and buffers: geodesic, but in the plane of longitude and latitude for a unit of angle. */
final class MeasureFunctions {
    /** As JTS and PostGIS have it by default. */
    private static final int PLANAR_QUARTER_CIRCLE = 8;

    private static final double LEAST_METRES_IN_A_DEGREE = 110_500;

    private MeasureFunctions() {}

    static void declare(Declarations all) {
        Definition.SqlForm distanceSql =
                operands -> measured(operands, 2, "ST_Distance({0}, {1})", "metres_between({0}, {1})", Measure::linear);
        all.function("geof:distance strdf:distance", LON_LAT, LON_LAT, UNIT)
                .gives(XSD.DOUBLE, distanceSql, MeasureFunctions::distance);
        all.function("geof:metricDistance strdf:distance", LON_LAT, LON_LAT)
                .gives(XSD.DOUBLE, distanceSql, MeasureFunctions::distance);

        Definition.SqlForm lengthSql = operands ->
                measured(operands, 1, "ST_Length({0}) + ST_Perimeter({0})", "metres_along({0})", Measure::linear);
        Definition.MemoryForm length =
                a -> (a.unit(1).isAngle() ? a.geometry(0).getLength() : Geodesy.length(a.geometry(0)))
                        / a.unit(1).linear();
        all.function("geof:length geof:perimeter pelf:length", LON_LAT, UNIT).gives(XSD.DOUBLE, lengthSql, length);
        all.function("geof:metricLength geof:metricPerimeter pelf:length", LON_LAT)
                .gives(XSD.DOUBLE, lengthSql, length);

        Definition.SqlForm areaSql =
                operands -> measured(operands, 1, "ST_Area({0})", "square_metres({0})", Measure::square);
        Definition.MemoryForm area = a -> (a.unit(1).isAngle() ? a.geometry(0).getArea() : Geodesy.area(a.geometry(0)))
                / a.unit(1).square();
        all.function("geof:area strdf:area", LON_LAT, UNIT).gives(XSD.DOUBLE, areaSql, area);
        all.function("geof:metricArea strdf:area", LON_LAT).gives(XSD.DOUBLE, areaSql, area);

        all.function("geof:buffer strdf:buffer", LON_LAT, NUMBER, UNIT)
                .gives(Definition.LIKE_FIRST, MeasureFunctions::bufferSql, MeasureFunctions::buffer);
        all.function("geof:metricBuffer strdf:buffer", LON_LAT, NUMBER)
                .gives(Definition.LIKE_FIRST, MeasureFunctions::bufferSql, MeasureFunctions::buffer);

        all.function("internal:mayBeWithin", LON_LAT, LON_LAT, NUMBER, UNIT)
                .gives(XSD.BOOLEAN, MeasureFunctions::mayBeWithinSql, MeasureFunctions::mayBeWithin);
    }

    private static Measure unit(List<Operand> operands, int index) {
        return index < operands.size() ? operands.get(index).unit() : Measure.METRE;
    }

    private static String measured(
            List<Operand> operands, int unitIndex, String planar, String geodesic, ToDoubleFunction<Measure> size) {
        Measure unit = unit(operands, unitIndex);
        String value = Declarations.fill(unit.isAngle() ? planar : geodesic, operands);
        return unit.size() == 1 && unit.kind() != Measure.Kind.AREA
                ? value
                : "(" + value + ") / " + size.applyAsDouble(unit);
    }

    private static double distance(Arguments a) {
        if (a.geometry(0).isEmpty() || a.geometry(1).isEmpty()) {
            throw new IllegalArgumentException("an empty geometry has no distance");
        }
        Measure unit = a.unit(2);
        return (unit.isAngle() ? a.geometry(0).distance(a.geometry(1)) : Distances.metres(a.geometry(0), a.geometry(1)))
                / unit.linear();
    }

    private static String scaled(Operand number, Measure unit) {
        return unit.linear() == 1 ? number.sql() : number.sql() + " * " + unit.linear();
    }

    private static String bufferSql(List<Operand> operands) {
        Measure unit = unit(operands, 2);
        return (unit.isAngle() ? "ST_Buffer(%s, %s)" : "geodesic_buffer(%s, %s)")
                .formatted(operands.get(0).sql(), scaled(operands.get(1), unit));
    }

    private static Geometry buffer(Arguments a) {
        double radius = a.number(1) * a.unit(2).linear();
        return Overlays.flat(
                a.unit(2).isAngle()
                        ? a.geometry(0).buffer(radius, PLANAR_QUARTER_CIRCLE)
                        : Geodesy.buffer(Overlays.flat(a.geometry(0)), radius));
    }

    /** By latitudes alone, which spares most pairs their geodesic. */
    private static boolean mayBeWithin(Arguments a) {
        Envelope first = a.geometry(0).getEnvelopeInternal();
        Envelope second = a.geometry(1).getEnvelopeInternal();
        double degrees = Math.max(first.getMinY() - second.getMaxY(), second.getMinY() - first.getMaxY());
        return degrees * (a.unit(3).isAngle() ? 0.999 : LEAST_METRES_IN_A_DEGREE)
                <= a.number(2) * a.unit(3).linear();
    }

    /** Either side may have the index, unless it is a constant. */
    private static String mayBeWithinSql(List<Operand> operands) {
        Measure unit = operands.get(3).unit();
        String test = unit.isAngle() ? "%s && ST_Expand(%s, %s)" : "%s && reach(%s, %s)";
        return IntStream.of(0, 1)
                .filter(side -> operands.get(side).constant() == null)
                .mapToObj(side -> test.formatted(
                        operands.get(side).indexed(), operands.get(1 - side).indexed(), scaled(operands.get(2), unit)))
                .reduce((a, b) -> a + " AND " + b)
                .orElse("true");
    }
}
