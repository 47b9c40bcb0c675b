package org.pelorus.alerts.traffic;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.pelorus.trajectory.track.Sample;

/** Counts samples by the square kilometre, which bounds the pairs that a detector has to look at. */
final class Crowds {
    private static final double METRES_PER_DEGREE = 111_200;
    private static final double SQUARE_METRES = 1_000;

    private record Square(int slice, long row, long column) {
        static Square of(Sample sample) {
            double row = Math.floor(sample.at().lat() * METRES_PER_DEGREE / SQUARE_METRES);
            double narrowing = StrictMath.cos(row * SQUARE_METRES / METRES_PER_DEGREE * Math.PI / 180);
            return new Square(sample.slice(), (long) row, (long)
                    Math.floor(sample.at().lon() * narrowing * METRES_PER_DEGREE / SQUARE_METRES));
        }
    }

    private Crowds() {}

    /** Those that share their square kilometre, in their slice, with few enough of the others. */
    static List<Sample> outside(List<Sample> samples, double mostInASquare) {
        Map<Square, Long> counts = samples.stream().collect(Collectors.groupingBy(Square::of, Collectors.counting()));
        return samples.stream()
                .filter(sample -> counts.getOrDefault(Square.of(sample), 0L) <= mostInASquare)
                .toList();
    }

    /** The first few of each square kilometre and slice. */
    static List<Sample> thinned(List<Sample> samples, int mostInASquare) {
        Map<Square, Integer> counts = new HashMap<>();
        return samples.stream()
                .filter(sample -> counts.merge(Square.of(sample), 1, Integer::sum) <= mostInASquare)
                .toList();
    }
}
