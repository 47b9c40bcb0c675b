package org.pelorus.obda.constraint;

import java.math.BigDecimal;
import java.util.List;

/** That x, y and t, each times its factor, add up to less than the bound, or if it is not strict, to no more. */
record Inequality(List<BigDecimal> factors, BigDecimal bound, boolean strict) {
    static final int X = 0;
    static final int Y = 1;
    static final int T = 2;
    static final List<String> AXES = List.of("x", "y", "t");

    /** Holds exactly where this one does not. */
    Inequality negated() {
        return new Inequality(factors.stream().map(BigDecimal::negate).toList(), bound.negate(), !strict);
    }

    Inequality withStrictness(boolean wanted) {
        return new Inequality(factors, bound, wanted);
    }

    /** Whether a point lies on the side that is meant, by how its sum compares with the bound. */
    boolean allows(int order) {
        return strict ? order < 0 : order <= 0;
    }
}
