package org.pelorus.obda.constraint;

import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * A set of points in x, y and t. All methods refuse what lies beyond the limits with an {@link IllegalArgumentException}.
 */
public final class Formula {
    /** Each is convex: the points for which all its inequalities hold. */
    private final List<List<Inequality>> pieces;

    private final Set<Integer> axes;

    /** A null end is unbounded. */
    public record Interval(
            @Nullable BigDecimal from,
            boolean includesFrom,
            @Nullable BigDecimal to,
            boolean includesTo) {}

    Formula(List<List<Inequality>> pieces, Set<Integer> axes) {
        this.pieces = pieces;
        this.axes = axes;
    }

    public static Formula parse(String text) {
        return new FormulaParser(text).formula();
    }

    public boolean isOfTimeAlone() {
        return axes.equals(Set.of(Inequality.T));
    }

    /** With its boundary. Where it has t, that is the M of lines and points. */
    public Geometry geometry(GeometryFactory factory) {
        if (isOfTimeAlone()) {
            throw new IllegalArgumentException("it is a time, not a geometry");
        }
        boolean timed = axes.contains(Inequality.T);
        Corners corners = new Corners(timed ? 3 : 2);
        List<List<Coordinate>> outlines = pieces.stream()
                .map(corners::of)
                .filter(found -> !found.isEmpty())
                .toList();
        return timed ? Pieces.trajectory(outlines, factory) : Pieces.region(outlines, factory);
    }

    /** Of one that is of time alone. They may overlap. */
    public List<Interval> intervals() {
        if (axes.contains(Inequality.X) || axes.contains(Inequality.Y)) {
            throw new IllegalArgumentException("a time has only the variable t");
        }
        return pieces.stream()
                .flatMap(piece -> Stream.ofNullable(interval(piece)))
                .toList();
    }

    private static @Nullable Interval interval(List<Inequality> piece) {
        Range<BigDecimal> left = Range.all();
        for (Inequality limit : piece) {
            BigDecimal factor = limit.factors().get(Inequality.T);
            if (factor.signum() == 0) {
                if (!limit.allows(-limit.bound().signum())) {
                    return null;
                }
                continue;
            }
            BigDecimal end = limit.bound().divide(factor, MathContext.DECIMAL128);
            BoundType kind = limit.strict() ? BoundType.OPEN : BoundType.CLOSED;
            Range<BigDecimal> side = factor.signum() > 0 ? Range.upTo(end, kind) : Range.downTo(end, kind);
            if (!left.isConnected(side) || left.intersection(side).isEmpty()) {
                return null;
            }
            left = left.intersection(side);
        }
        return new Interval(
                left.hasLowerBound() ? left.lowerEndpoint() : null,
                !left.hasLowerBound() || left.lowerBoundType() == BoundType.CLOSED,
                left.hasUpperBound() ? left.upperEndpoint() : null,
                !left.hasUpperBound() || left.upperBoundType() == BoundType.CLOSED);
    }
}
