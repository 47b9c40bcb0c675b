package org.pelorus.trajectory.grid;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One quantity on a lattice, as it is to be stored.
 *
 * @param unit empty where it is not known
 * @param waves whether it is the significant wave height in metres, by which zones are closed
 * @param times of its steps; empty for one step that has none
 */
public record Variable(
        String name, String title, String unit, boolean waves, Lattice lattice, List<Instant> times, Values values) {

    /** How long a step is trusted where the file does not show a longer interval. */
    private static final Duration USUAL_VALIDITY = Duration.ofHours(6);

    public interface Values {
        /** Fills the array from a row of a step, with NaN for no value. */
        void read(int step, int row, double[] into) throws IOException;
    }

    public Variable {
        if (Set.copyOf(times).size() < times.size()) {
            throw new IllegalArgumentException(name + " has two steps of the same time");
        }
    }

    /**
     * When each step ends: at the next, unless steps are missing there; and the last after as long as the one before.
     *
     * @param given how long a step holds at most, where the user has said so
     */
    NavigableMap<Instant, Instant> ends(@Nullable Duration given) {
        NavigableSet<Instant> starts = new TreeSet<>(times);
        List<Duration> intervals = starts.stream()
                .skip(1)
                .map(start -> Duration.between(requireNonNull(starts.lower(start)), start))
                .toList();
        Duration median = intervals.isEmpty()
                ? Duration.ZERO
                : intervals.stream().sorted().toList().get((intervals.size() - 1) / 2);
        // Months differ in length.
        Duration longest = given != null
                ? given
                : Collections.max(List.of(
                        USUAL_VALIDITY, median.plus(median.toDays() < 28 ? Duration.ZERO : Duration.ofDays(3))));
        Duration last = given != null || intervals.isEmpty() ? longest : intervals.get(intervals.size() - 1);
        NavigableMap<Instant, Instant> ends = new TreeMap<>();
        for (Instant start : starts) {
            ends.put(
                    start,
                    Collections.min(
                            List.of(start.plus(longest), requireNonNullElse(starts.higher(start), start.plus(last)))));
        }
        return ends;
    }
}
