package org.pelorus.alerts.sensor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AssignmentTest {

    @Test
    void itCostsWhatTheBestOfAllAssignmentsDoes() {
        Random random = new Random(1);
        for (int round = 0; round < 3_000; round++) {
            double[][] costs = new double[1 + random.nextInt(6)][];
            int columns = 1 + random.nextInt(6);
            Assignment assignment = new Assignment();
            for (int row = 0; row < costs.length; row++) {
                // The last is the cost of going without. Whole numbers make ties.
                double[] own = IntStream.rangeClosed(0, columns)
                        .mapToDouble(column -> column < columns && random.nextInt(3) == 0
                                ? Double.POSITIVE_INFINITY
                                : random.nextInt(20) - 4)
                        .toArray();
                costs[row] = own;
                assignment.add(
                        IntStream.range(0, columns)
                                .filter(column -> Double.isFinite(own[column]))
                                .mapToObj(column -> new Assignment.Offer(column, own[column]))
                                .toList(),
                        own[columns]);
            }
            List<Integer> chosen = IntStream.range(0, costs.length)
                    .map(assignment::columnOf)
                    .boxed()
                    .toList();
            assertThat(chosen.stream().filter(column -> column != Assignment.NONE))
                    .doesNotHaveDuplicates();
            assertThat(IntStream.range(0, costs.length)
                            .mapToDouble(
                                    row -> costs[row][chosen.get(row) == Assignment.NONE ? columns : chosen.get(row)])
                            .sum())
                    .isEqualTo(least(costs, 0, 0));
        }
    }

    private static double least(double[][] costs, int row, int taken) {
        if (row == costs.length) {
            return 0;
        }
        int columns = costs[row].length - 1;
        double least = costs[row][columns] + least(costs, row + 1, taken);
        for (int column = 0; column < columns; column++) {
            if ((taken & (1 << column)) == 0) {
                least = Math.min(least, costs[row][column] + least(costs, row + 1, taken | (1 << column)));
            }
        }
        return least;
    }
}
