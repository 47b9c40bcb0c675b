package org.pelorus.replay;

import java.util.ArrayList;
import java.util.List;

/** What two vessels can do to raise an alert, or nearly. One waits while the other goes home, lest they meet again. */
final class PairDrills {
    private static final long APPROACH_SECONDS = 15 * Script.MINUTE;
    private static final long WAIT_SECONDS = 90 * Script.MINUTE;

    private PairDrills() {}

    /** The near miss is too brief, or too far apart. */
    static void encounter(Drill drill) {
        boolean tooBrief = drill.nearMiss && drill.between(0, 1) < 0.5;
        double apart = drill.nearMiss && !tooBrief ? drill.between(560, 900) : drill.between(30, 400);
        long together = tooBrief ? drill.minutes(10, 22) : drill.minutes(42, 52);
        double course = drill.between(0, 360);
        double drift = drill.between(0.3, 1.5);
        List<Integer> vessels = new ArrayList<>();
        long start = 0;
        for (int side : new int[] {-1, 1}) {
            Script script = drill.towardsCentre(course, 4_000, side * apart / 2)
                    .speed(8)
                    .hold(APPROACH_SECONDS)
                    .speed(drift);
            start = script.now();
            script.hold(together).turn(side * 60).speed(8).hold(APPROACH_SECONDS);
            vessels.add(drill.add(script.finish(side < 0 ? Script.MINUTE : WAIT_SECONDS)));
        }
        drill.note(
                "encounter",
                start,
                start + together,
                "lie %s m apart for %s min".formatted(Math.round(apart), together / Script.MINUTE),
                vessels.get(0),
                vessels.get(1));
    }

    /** From any angle between a crossing and head-on. */
    static void collisionRisk(Drill drill) {
        double miss = drill.either(0, 60, 160, 400);
        double[] courses = {drill.between(0, 360), 0};
        courses[1] = courses[0] + drill.between(40, 320);
        double[] knots = {drill.between(7, 16), drill.between(7, 16)};
        // Square to the way in which they close, so that this is the distance at their closest.
        Place closing = drill.centre.moved(courses[1], knots[1]).moved(courses[0] + 180, knots[0]);
        Place[] meeting = {drill.centre, drill.centre.moved(drill.centre.bearingTo(closing) + 90, miss)};
        List<Integer> vessels = new ArrayList<>();
        long closest = 0;
        for (int i = 0; i < 2; i++) {
            double run =
                    Script.metresToReach(knots[i]) + knots[i] * Stage.METRES_PER_SECOND_PER_KNOT * APPROACH_SECONDS;
            Script script = new Script(meeting[i].moved(courses[i] + 180, run), courses[i] % 360)
                    .speed(knots[i])
                    .hold(APPROACH_SECONDS);
            closest = script.now();
            vessels.add(drill.add(script.hold(5 * Script.MINUTE).finish(i == 0 ? Script.MINUTE : WAIT_SECONDS)));
        }
        drill.note(
                "collision-risk",
                closest - 5 * Script.MINUTE,
                closest,
                "pass %s m apart".formatted(Math.round(miss)),
                vessels.get(0),
                vessels.get(1));
    }
}
