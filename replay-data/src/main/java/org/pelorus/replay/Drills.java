package org.pelorus.replay;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Every kind of event with its near miss, on a grid in the open sea north-west of the lanes. */
final class Drills {
    private static final int COLUMNS = 6;
    private static final Place CORNER = new Place(3.6, 54.5);
    private static final Place SPACING = new Place(0.52, 0.3);

    /** Those of zones come first, and in the order of {@link ZoneDrills#RULES}. */
    private static final List<Consumer<Drill>> KINDS = List.of(
            ZoneDrills::entry,
            ZoneDrills::speed,
            ZoneDrills::vesselType,
            ZoneDrills::dwell,
            VesselDrills::gap,
            VesselDrills::loitering,
            VesselDrills::drifting,
            VesselDrills::suddenStop,
            VesselDrills::jump,
            VesselDrills::sharedMmsi,
            VesselDrills::identity,
            VesselDrills::distress,
            PairDrills::encounter,
            PairDrills::collisionRisk);

    private Drills() {}

    static List<Drill> of(long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        return IntStream.range(0, 2 * KINDS.size())
                .mapToObj(number -> {
                    Drill drill = new Drill(number, centre(number), number % 2 == 1, random);
                    KINDS.get(number / 2).accept(drill);
                    return drill;
                })
                .toList();
    }

    /** The same for every seed. */
    static Place centre(int number) {
        int row = number / COLUMNS;
        return new Place(CORNER.lon() + number % COLUMNS * SPACING.lon(), CORNER.lat() + row * SPACING.lat());
    }
}
