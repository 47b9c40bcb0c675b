package org.pelorus.obda.constraint;

import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateXY;
import org.locationtech.jts.geom.CoordinateXYM;

/** Finds the corners of the convex pieces of one formula, in exact arithmetic. */
final class Corners {
    /** A piece that reaches so far is taken to be unbounded. */
    private static final BigDecimal FAR = BigDecimal.ONE.movePointRight(15);

    private static final long MOST_TRIALS = 4_000_000;

    /** Its ordinates are the numerators over the denominator, which is positive. */
    private record Corner(List<BigDecimal> numerators, BigDecimal denominator) {
        int compareWith(Inequality limit) {
            BigDecimal sum = BigDecimal.ZERO;
            for (int axis = 0; axis < numerators.size(); axis++) {
                sum = sum.add(numerators.get(axis).multiply(limit.factors().get(axis)));
            }
            return sum.compareTo(limit.bound().multiply(denominator));
        }

        List<Double> ordinates() {
            return numerators.stream()
                    .map(above ->
                            above.divide(denominator, MathContext.DECIMAL128).doubleValue())
                    .toList();
        }
    }

    private final int dimensions;
    private final List<Inequality> box = new ArrayList<>();
    private long trials;

    Corners(int dimensions) {
        this.dimensions = dimensions;
        for (int side = 0; side < 2 * dimensions; side++) {
            List<BigDecimal> factors = new ArrayList<>(Collections.nCopies(3, BigDecimal.ZERO));
            factors.set(side / 2, BigDecimal.valueOf(side % 2 == 0 ? 1 : -1));
            box.add(new Inequality(factors, FAR, false));
        }
    }

    /** Empty where it has no point. */
    List<Coordinate> of(List<Inequality> piece) {
        List<Inequality> limits = Stream.concat(piece.stream(), box.stream()).toList();
        trials += LongMath.binomial(limits.size(), dimensions);
        if (trials > MOST_TRIALS) {
            throw new IllegalArgumentException("the constraints are too many");
        }
        List<Corner> corners = new ArrayList<>();
        search(limits, 0, new ArrayList<>(), corners);
        // A strict inequality leaves nothing where all corners lie on its edge.
        if (!piece.stream()
                .allMatch(limit -> corners.stream().anyMatch(corner -> limit.allows(corner.compareWith(limit))))) {
            return List.of();
        }
        if (corners.stream().anyMatch(corner -> box.stream().anyMatch(side -> corner.compareWith(side) == 0))) {
            throw new IllegalArgumentException("the set is unbounded; bound %s on both sides"
                    .formatted(dimensions == 2 ? "x and y" : "x, y and t"));
        }
        return corners.stream()
                .map(Corner::ordinates)
                .distinct()
                .map(at -> dimensions == 2
                        ? new CoordinateXY(at.get(0), at.get(1))
                        : new CoordinateXYM(at.get(0), at.get(1), at.get(2)))
                .toList();
    }

    private void search(List<Inequality> limits, int first, List<Inequality> chosen, List<Corner> found) {
        if (chosen.size() == dimensions) {
            Corner corner = meeting(chosen);
            if (corner != null && limits.stream().allMatch(limit -> corner.compareWith(limit) <= 0)) {
                found.add(corner);
            }
            return;
        }
        for (int next = first; next < limits.size(); next++) {
            chosen.add(limits.get(next));
            search(limits, next + 1, chosen, found);
            chosen.remove(chosen.size() - 1);
        }
    }

    /** By Cramer's rule; null where their edges share no one point. */
    private @Nullable Corner meeting(List<Inequality> edges) {
        BigDecimal denominator = determinant(edges, -1);
        BigDecimal sign = BigDecimal.valueOf(denominator.signum());
        return sign.signum() == 0
                ? null
                : new Corner(
                        IntStream.range(0, dimensions)
                                .mapToObj(axis -> determinant(edges, axis).multiply(sign))
                                .toList(),
                        denominator.abs());
    }

    /** With the bounds in place of one axis's factors. */
    private BigDecimal determinant(List<Inequality> edges, int replaced) {
        BigDecimal[][] cells = new BigDecimal[dimensions][dimensions];
        for (int row = 0; row < dimensions; row++) {
            for (int axis = 0; axis < dimensions; axis++) {
                cells[row][axis] = axis == replaced
                        ? edges.get(row).bound()
                        : edges.get(row).factors().get(axis);
            }
        }
        return dimensions == 2
                ? minor(cells, 0, 1)
                : cells[2][0]
                        .multiply(minor(cells, 1, 2))
                        .subtract(cells[2][1].multiply(minor(cells, 0, 2)))
                        .add(cells[2][2].multiply(minor(cells, 0, 1)));
    }

    private static BigDecimal minor(BigDecimal[][] cells, int left, int right) {
        return cells[0][left].multiply(cells[1][right]).subtract(cells[0][right].multiply(cells[1][left]));
    }
}
