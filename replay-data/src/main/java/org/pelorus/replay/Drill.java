package org.pelorus.replay;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** One planted event, or near miss, on a patch of sea of its own. It is repeated every round. */
final class Drill {
    private static final int CARGO = 70;
    private static final int FIRST_MMSI = 211_400_000;
    private static final int MOST_VESSELS = 4;

    final Place centre;
    final boolean nearMiss;

    private final int number;
    private final Random random;
    private final long phase;
    private final Signal signal;
    private final List<Ship> ships = new ArrayList<>();
    private final List<LongFunction<Fact>> facts = new ArrayList<>();

    Drill(int number, Place centre, boolean nearMiss, Random random) {
        this.number = number;
        this.centre = centre;
        this.nearMiss = nearMiss;
        this.random = random;
        this.phase = random.nextInt((int) Script.ROUND_SECONDS);
        this.signal = new Signal(random.nextBoolean() ? 1 : 30, true);
    }

    double between(double low, double high) {
        return low + random.nextDouble() * (high - low);
    }

    /** A value for the event, or one for its near miss. */
    double either(double low, double high, double missLow, double missHigh) {
        return nearMiss ? between(missLow, missHigh) : between(low, high);
    }

    long minutes(double low, double high) {
        return Math.round(between(low, high) * Script.MINUTE);
    }

    /** From so far before the centre, along a course that passes so far to starboard of it. */
    Script towardsCentre(double course, double metres, double abeam) {
        return new Script(centre.moved(course + 180, metres).moved(course + 90, abeam), course);
    }

    /** Adds a cargo ship, and gives its MMSI. */
    int add(List<Ship.Leg> round) {
        return addOfType(CARGO, round);
    }

    int addOfType(int shipType, List<Ship.Leg> round) {
        return add(nextMmsi(), shipType, round);
    }

    int nextMmsi() {
        return FIRST_MMSI + number * MOST_VESSELS + ships.size();
    }

    static String name(int mmsi) {
        return "SIM DRILL " + mmsi % 1_000;
    }

    int add(int mmsi, int shipType, List<Ship.Leg> round) {
        ships.add(new Ship(mmsi, name(mmsi), shipType, 90 + mmsi % 7 * 20, false, round, phase, signal));
        return mmsi;
    }

    /** The times are seconds into the round. */
    void note(String type, long start, long end, String what, Integer... vessels) {
        facts.add(round -> new Fact(
                type,
                nearMiss,
                List.of(vessels),
                Instant.ofEpochSecond(round * Script.ROUND_SECONDS - phase + start),
                Instant.ofEpochSecond(round * Script.ROUND_SECONDS - phase + end),
                what));
    }

    List<Ship> ships() {
        return ships;
    }

    /** Those that reach into the span. */
    Stream<Fact> facts(Instant from, Instant until) {
        return LongStream.rangeClosed(
                        (from.getEpochSecond() + phase) / Script.ROUND_SECONDS,
                        (until.getEpochSecond() + phase) / Script.ROUND_SECONDS)
                .boxed()
                .flatMap(round -> facts.stream().map(fact -> fact.apply(round)))
                .filter(fact -> fact.start().isBefore(until) && !fact.end().isBefore(from));
    }
}
