package org.pelorus.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Measured durations in milliseconds. Any thread may add to them. */
final class Timings {
    private static final int FEWEST_ROUNDS = 3;
    private static final int MOST_ROUNDS = 41;
    private static final long PATIENCE_NANOS = 3_000_000_000L;

    interface Task {
        void run() throws Exception;
    }

    private final List<Double> millis = new ArrayList<>();

    static double of(Task task) throws Exception {
        long start = System.nanoTime();
        task.run();
        return (System.nanoTime() - start) / 1e6;
    }

    /** The median of each. They take turns, so that a slow spell of the machine falls on all alike. */
    static double[] sideBySide(Task... tasks) throws Exception {
        List<Timings> timings = Stream.of(tasks).map(task -> new Timings()).toList();
        long deadline = System.nanoTime() + PATIENCE_NANOS;
        for (int round = 0; round < FEWEST_ROUNDS || (round < MOST_ROUNDS && System.nanoTime() < deadline); round++) {
            for (int i = 0; i < tasks.length; i++) {
                timings.get(i).add(of(tasks[i]));
            }
        }
        return timings.stream().mapToDouble(Timings::median).toArray();
    }

    synchronized void add(double duration) {
        millis.add(duration);
    }

    synchronized int count() {
        return millis.size();
    }

    double median() {
        return percentile(50);
    }

    /** By nearest rank. */
    synchronized double percentile(int percent) {
        Collections.sort(millis);
        return millis.get((percent * millis.size() + 99) / 100 - 1);
    }

    static String text(double millis) {
        return millis >= 10_000
                ? "%.1f s".formatted(millis / 1000)
                : (millis < 20 ? "%.1f ms" : "%,.0f ms").formatted(millis);
    }
}
