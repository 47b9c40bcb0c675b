package org.pelorus.obda.function;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.pelorus.obda.constraint.Formula;
import org.pelorus.obda.constraint.FormulaWriter;
import org.pelorus.obda.geodesy.Motion;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.PointSets;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Terms;

/** Between constraints, geometries and periods. A line with M is a set in x, y and t. */
final class ConstraintFunctions {
    private static final int TIME_AXIS = 2;

    private ConstraintFunctions() {}

    static void declare(Declarations all) {
        IRI constraints = GeometryFormat.CONSTRAINTS.datatype();
        all.function("pelf:asConstraints", Parameter.PERIOD)
                .givesInMemory(constraints, a -> PointSets.write(a.period(0)));
        all.function("pelf:asConstraints", Parameter.GEOMETRY).givesInMemory(constraints, a -> a.geometry(0));
        all.function("pelf:asPeriod", Parameter.FORMULA)
                .givesInMemory(Terms.PERIOD, a -> sole((Formula) a.values().get(0)));
        all.function("pelf:asPeriod", Parameter.GEOMETRY).givesInMemory(Terms.PERIOD, a -> sole(a.geometry(0)));
        all.function("pelf:asPeriod", Parameter.PERIOD).gives(Terms.PERIOD, "{0}", a -> a.period(0));
        all.function("pelf:project", Parameter.GEOMETRY, Parameter.NUMBER)
                .givesInMemory(constraints, a -> projected(a.geometry(0), a.number(1)));
        all.function("pelf:minT", Parameter.GEOMETRY)
                .givesInMemory(XSD.DOUBLE, a -> times(a.geometry(0)).getMin());
        all.function("pelf:maxT", Parameter.GEOMETRY)
                .givesInMemory(XSD.DOUBLE, a -> times(a.geometry(0)).getMax());
        all.function("pelf:inPlane", Parameter.GEOMETRY)
                .givesInMemory(Definition.LIKE_FIRST, a -> inPlane(a.geometry(0)));
        all.function("pelf:common", Parameter.SHAPE, Parameter.SHAPE)
                .givesInMemory(Definition.LIKE_FIRST, ConstraintFunctions::common);
    }

    private static Period sole(Formula formula) {
        return formula.isOfTimeAlone() ? sole(PointSets.periods(formula)) : sole(formula.geometry(Shape.FACTORY));
    }

    private static Period sole(Geometry track) {
        return sole(PointSets.periods(Formula.parse(projected(track, TIME_AXIS + 1))));
    }

    private static Period sole(List<Period> periods) {
        if (periods.size() != 1) {
            throw new IllegalArgumentException("it is not one period");
        }
        return periods.get(0);
    }

    /** Not finite where there are none, which is an error when it is written. */
    private static DoubleSummaryStatistics times(Geometry track) {
        return Stream.of(track.getCoordinates()).mapToDouble(Coordinate::getM).summaryStatistics();
    }

    private static Geometry inPlane(Geometry geometry) {
        return Shape.withLength(Overlays.flat(geometry));
    }

    /** On the axis that counts from 1. */
    private static String projected(Geometry geometry, double dimension) {
        int axis = (int) dimension - 1;
        if (axis + 1 != dimension || axis < 0 || axis > TIME_AXIS) {
            throw new IllegalArgumentException("the dimensions are 1, 2 and 3");
        }
        RangeSet<BigDecimal> extent = TreeRangeSet.create();
        for (Geometry part : Shape.parts(Shape.atRest(geometry))) {
            extent.add(Range.encloseAll(Stream.of(part.getCoordinates())
                    .map(point -> BigDecimal.valueOf(axis == TIME_AXIS ? point.getM() : point.getOrdinate(axis)))
                    .toList()));
        }
        return FormulaWriter.of(
                extent.asRanges().stream()
                        .map(range -> new Formula.Interval(range.lowerEndpoint(), true, range.upperEndpoint(), true))
                        .toList(),
                axis);
    }

    /** Of a trajectory and a set in the plane, it is the part that lies there, with its times. */
    private static Geometry common(Arguments a) {
        boolean firstMoves = a.shape(0).hasM();
        if (firstMoves == a.shape(1).hasM()) {
            if (firstMoves) {
                throw new IllegalArgumentException("both are trajectories");
            }
            return Overlays.intersection(a.geometry(0), a.geometry(1));
        }
        Motion motion = new Motion(Shape.atRest(a.geometry(firstMoves ? 0 : 1)));
        return Shape.FACTORY.buildGeometry(motion.periodsInside(a.geometry(firstMoves ? 1 : 0)).stream()
                .flatMap(inside ->
                        Shape.parts(motion.during(Motion.seconds(inside.start()), Motion.seconds(inside.end())))
                                .stream())
                .toList());
    }
}
