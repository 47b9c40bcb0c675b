package org.pelorus.obda.constraint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateXYM;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.RelatePredicate;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.PointSets;
import org.pelorus.obda.value.Shape;

/** Brute force tries each point of a grid, which is shifted so that none lies on an edge. */
class FormulaTest {
    private record Sample(String text, Predicate<double[]> holds) {}

    private static Sample random(Random random, int depth, boolean ofTime) {
        if (depth == 0) {
            int a = random.nextInt(7) - 3;
            int b = ofTime ? 0 : random.nextInt(7) - 3;
            int c = a * random.nextInt(5) + (ofTime ? 0 : random.nextInt(9) - 4);
            int kind = random.nextInt(6);
            String text = (ofTime ? a + "t" : "%dx%+dy".formatted(a, b))
                    + List.of("<", "<=", ">", ">=", "=", "!=").get(kind)
                    + c;
            return new Sample(text, at -> {
                double sum = a * at[0] + b * at[1];
                return List.of(sum < c, sum <= c, sum > c, sum >= c, sum == c, sum != c)
                        .get(kind);
            });
        }
        Sample left = random(random, depth - 1, ofTime);
        Sample right = random(random, random.nextInt(depth), ofTime);
        return switch (random.nextInt(5)) {
            case 0 -> new Sample("not (" + left.text + ")", left.holds.negate());
            case 1, 2 -> new Sample("(" + left.text + ") and (" + right.text + ")", left.holds.and(right.holds));
            default -> new Sample(left.text + " or " + right.text, left.holds.or(right.holds));
        };
    }

    private static Geometry geometry(String text) {
        return Formula.parse(text).geometry(Shape.FACTORY);
    }

    @Test
    void aRegionHasThePointsOfItsFormulaAndIsWrittenBack() {
        for (int seed = 0; seed < 300; seed++) {
            Sample sample = random(new Random(seed), 3, false);
            Geometry region = geometry("-5 <= x <= 5 and -5 <= y <= 5 and (" + sample.text + ")");
            List<RelateNG> forms = Stream.of(region, geometry(FormulaWriter.of(region)))
                    .map(RelateNG::prepare)
                    .toList();
            for (int cell = 0; cell < 400; cell++) {
                double[] at = {cell % 20 / 2.0 - 4.8731, Math.floorDiv(cell, 20) / 2.0 - 4.6907};
                Geometry point = Shape.FACTORY.createPoint(new Coordinate(at[0], at[1]));
                assertThat(forms)
                        .as("%s at %s", sample.text, point)
                        .allMatch(form -> form.evaluate(point, RelatePredicate.intersects()) == sample.holds.test(at));
            }
        }
    }

    @Test
    void aTimeHasExactlyTheInstantsOfItsFormulaInLongestPeriods() {
        for (int seed = 0; seed < 500; seed++) {
            Sample sample = random(new Random(seed), 3, true);
            List<Period> periods = PointSets.periods(Formula.parse(sample.text));
            int runs = 0;
            for (int half = -2; half < 12; half++) {
                Period instant = Period.closed(Instant.ofEpochMilli(500L * half), Instant.ofEpochMilli(500L * half));
                boolean holds = sample.holds.test(new double[] {half / 2.0, 0});
                runs += holds && (half == -2 || !sample.holds.test(new double[] {half / 2.0 - 0.5, 0})) ? 1 : 0;
                assertThat(periods.stream().anyMatch(period -> period.contains(instant)))
                        .as("%s at %s", sample.text, instant)
                        .isEqualTo(holds);
            }
            assertThat(periods)
                    .hasSize(runs)
                    .allMatch(period -> PointSets.periods(Formula.parse(PointSets.write(period)))
                            .equals(List.of(period)));
        }
    }

    @Test
    void aTrajectoryComesBackWithEveryVertex() {
        Random random = new Random(1);
        for (int round = 0; round < 50; round++) {
            Coordinate[] fixes = IntStream.range(0, 2 + random.nextInt(20))
                    .mapToObj(i -> new CoordinateXYM(
                            8 + random.nextDouble(),
                            random.nextBoolean() ? 54 : 54 + random.nextDouble(),
                            1_709_294_400.125 + 60 * i))
                    .toArray(Coordinate[]::new);
            assertThat(geometry(FormulaWriter.of(Shape.FACTORY.createLineString(fixes)))
                            .getCoordinates())
                    .usingElementComparator(Comparator.comparing(Coordinate::toString))
                    .containsExactly(fixes);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x >= 0 and 0 <= y <= 1                            | unbounded
            x = 1 and y = 1 and t >= 0                        | unbounded
            0 <= x <= 1 and 0 <= y <= 1 and 0 <= t <= 1       | must be a trajectory
            (x = 1 or x = 2) and y = 0 and 0 <= t <= 1        | must be a trajectory
            x = 1 and y = 1 and z = 1                         | not z
            x y = 1                                           | at character 3
            t = 1                                             | a time, not a geometry""")
    void whatIsBeyondTheLimitsIsRefused(String text, String cause) {
        assertThatThrownBy(() -> geometry(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aFormulaThatWouldGrowWithoutEndIsRefused() {
        assertThatThrownBy(() -> geometry("(x < 1 or y < 1) and ".repeat(30) + "true"))
                .hasMessageContaining("convex pieces");
        assertThatThrownBy(() -> geometry("(".repeat(10_000))).hasMessageContaining("nested");
        assertThat(geometry("x < 1 and x > 1 and y = 0").isEmpty()).isTrue();
    }
}
