package org.pelorus.obda.constraint;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFilter;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.triangulate.polygon.ConstrainedDelaunayTriangulator;

/** Writes geometries and intervals as constraints, whose corners are exactly those given. */
public final class FormulaWriter {
    private static final int MOST_EDGES = 40;
    private static final int DECIMALS = 24;

    private FormulaWriter() {}

    /** Lines and points with M are trajectories, with it as t. */
    public static String of(Geometry geometry) {
        List<String> pieces = new ArrayList<>();
        geometry.apply((GeometryFilter) part -> {
            if (part instanceof Polygon polygon && !part.isEmpty()) {
                convexParts(polygon).map(FormulaWriter::area).forEach(pieces::add);
            } else if (!(part instanceof GeometryCollection)) {
                Coordinate[] line = part.getCoordinates();
                for (int i = Math.min(1, line.length - 1); i >= 0 && i < line.length; i++) {
                    pieces.add(segment(line[Math.max(0, i - 1)], line[i]));
                }
            }
        });
        return anyOf(pieces);
    }

    /** Of the axis that counts from 0 as x, y and t. */
    public static String of(List<Formula.Interval> intervals, int axis) {
        return anyOf(intervals.stream()
                .map(interval -> range(interval, Inequality.AXES.get(axis)))
                .toList());
    }

    private static String anyOf(List<String> pieces) {
        return pieces.isEmpty()
                ? "false"
                : pieces.size() == 1 ? pieces.get(0) : "(" + String.join(") or (", pieces) + ")";
    }

    private static String range(Formula.Interval interval, String name) {
        BigDecimal from = interval.from();
        BigDecimal to = interval.to();
        if (from == null && to == null) {
            return name + " = " + name;
        }
        if (from != null && to != null && from.compareTo(to) == 0) {
            return name + " = " + text(from);
        }
        return (from == null ? "" : text(from) + (interval.includesFrom() ? " <= " : " < "))
                + name
                + (to == null ? "" : (interval.includesTo() ? " <= " : " < ") + text(to));
    }

    private static Stream<Geometry> convexParts(Polygon polygon) {
        if (polygon.getNumPoints() <= MOST_EDGES && polygon.convexHull().equalsTopo(polygon)) {
            return Stream.of(polygon.convexHull());
        }
        Geometry triangles = ConstrainedDelaunayTriangulator.triangulate(polygon);
        return IntStream.range(0, triangles.getNumGeometries())
                .mapToObj(triangles::getGeometryN)
                .filter(part -> part.getArea() > 0);
    }

    private static String area(Geometry convex) {
        Coordinate[] ring = (Orientation.isCCW(convex.getCoordinates()) ? convex : convex.reverse()).getCoordinates();
        return IntStream.range(1, ring.length)
                .mapToObj(i -> line(ordinates(ring[i - 1]), ordinates(ring[i]), Inequality.X, Inequality.Y, "<="))
                .collect(Collectors.joining(" and "));
    }

    private static String segment(Coordinate start, Coordinate end) {
        List<BigDecimal> from = ordinates(start);
        List<BigDecimal> to = ordinates(end);
        // The last axis along which it runs is given as a range, and the others follow from it.
        int along = IntStream.range(0, from.size())
                .filter(axis -> from.get(axis).compareTo(to.get(axis)) != 0)
                .max()
                .orElse(-1);
        return IntStream.range(0, from.size())
                .mapToObj(axis -> axis == along || from.get(axis).compareTo(to.get(axis)) == 0
                        ? range(
                                new Formula.Interval(
                                        from.get(axis).min(to.get(axis)),
                                        true,
                                        from.get(axis).max(to.get(axis)),
                                        true),
                                Inequality.AXES.get(axis))
                        : line(from, to, axis, along, "="))
                .collect(Collectors.joining(" and "));
    }

    /** Through two points, in the plane of two axes. Less is to its left. */
    private static String line(List<BigDecimal> from, List<BigDecimal> to, int first, int second, String comparison) {
        BigDecimal a = to.get(second).subtract(from.get(second));
        BigDecimal b = from.get(first).subtract(to.get(first));
        List<BigDecimal> numbers =
                shortened(List.of(a, b, a.multiply(from.get(first)).add(b.multiply(from.get(second)))));
        String sum = term(numbers.get(0), first) + term(numbers.get(1), second);
        return sum.replaceFirst("^ \\+ ", "").replaceFirst("^ - ", "-") + " " + comparison + " " + text(numbers.get(2));
    }

    /** The smallest whole numbers in the same proportion. */
    private static List<BigDecimal> shortened(List<BigDecimal> numbers) {
        int scale = numbers.stream().mapToInt(BigDecimal::scale).max().orElse(0);
        BigInteger divisor = numbers.stream()
                .map(number -> number.setScale(scale).unscaledValue())
                .reduce(BigInteger.ZERO, BigInteger::gcd);
        List<BigDecimal> whole = numbers.stream()
                .map(number ->
                        new BigDecimal(number.setScale(scale).unscaledValue().divide(divisor.max(BigInteger.ONE))))
                .toList();
        return whole.get(2).precision() <= numbers.get(2).precision() + 1
                        && whole.get(2).precision() < 10
                ? whole
                : numbers;
    }

    private static String term(BigDecimal factor, int axis) {
        return factor.signum() == 0
                ? ""
                : (factor.signum() < 0 ? " - " : " + ")
                        + (factor.abs().compareTo(BigDecimal.ONE) == 0 ? "" : text(factor.abs()))
                        + Inequality.AXES.get(axis);
    }

    private static List<BigDecimal> ordinates(Coordinate point) {
        return DoubleStream.of(point.x, point.y, point.getM())
                .filter(ordinate -> !Double.isNaN(ordinate))
                .mapToObj(ordinate -> BigDecimal.valueOf(ordinate)
                        .setScale(DECIMALS, RoundingMode.HALF_EVEN)
                        .stripTrailingZeros())
                .toList();
    }

    private static String text(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }
}
