package org.pelorus.replay;

import java.util.List;
import java.util.Map;

/** Vessels that break a round zone's rule, or nearly. */
final class ZoneDrills {
    static final double RADIUS_METRES = 2_000;

    static final List<Map<String, Object>> RULES = List.of(
            Map.of("noEntry", true),
            Map.of("maxSpeedKnots", 10),
            Map.of("bannedTypes", List.of("tanker")),
            Map.of("maxDwell", "45m"));

    private static final double APPROACH_METRES = 6_000;
    private static final int TANKER = 80;
    private static final int CARGO = 79;

    private ZoneDrills() {}

    static void entry(Drill drill) {
        double abeam = RADIUS_METRES + drill.either(-1_500, -30, 30, 90);
        cross(
                drill,
                "zone-entry",
                CARGO,
                drill.between(8, 20),
                abeam,
                "passes %s m from the centre".formatted(Math.round(abeam)));
    }

    static void speed(Drill drill) {
        double knots = drill.either(10.4, 16, 9, 9.8);
        cross(
                drill,
                "zone-speed",
                CARGO,
                knots,
                drill.between(0, 1_500),
                "crosses at %s kn".formatted(Math.round(knots * 10) / 10.0));
    }

    static void vesselType(Drill drill) {
        cross(
                drill,
                "zone-vessel-type",
                drill.nearMiss ? CARGO : TANKER,
                drill.between(8, 16),
                drill.between(0, 1_900),
                drill.nearMiss ? "a cargo ship crosses" : "a tanker crosses");
    }

    static void dwell(Drill drill) {
        double course = drill.between(0, 360);
        double knots = 12;
        long inside = Math.round(drill.either(50, 120, 30, 42) * Script.MINUTE);
        long transit = Script.secondsFor(RADIUS_METRES - Script.metresToReach(knots), knots);
        Script script = drill.towardsCentre(course, APPROACH_METRES, 0)
                .speed(knots)
                .hold(Script.secondsFor(APPROACH_METRES - RADIUS_METRES - Script.metresToReach(knots), knots));
        long start = script.now();
        script.hold(transit).speed(0);
        script.anchor(inside - 2 * (script.now() - start)).speed(knots).hold(transit);
        long end = script.now();
        drill.note(
                "zone-dwell",
                start,
                end,
                "stays %s min".formatted(inside / Script.MINUTE),
                drill.add(goRound(script.hold(600), drill, course)));
    }

    private static void cross(Drill drill, String type, int shipType, double knots, double abeam, String what) {
        double course = drill.between(0, 360);
        Script script = drill.towardsCentre(course, APPROACH_METRES, abeam)
                .speed(knots)
                .hold(Script.secondsFor(APPROACH_METRES - RADIUS_METRES - Script.metresToReach(knots), knots));
        long start = script.now();
        long end = script.hold(Script.secondsFor(2 * RADIUS_METRES, knots)).now();
        drill.note(
                type,
                start,
                end,
                what,
                drill.addOfType(shipType, goRound(script.hold(Script.secondsFor(2_000, knots)), drill, course)));
    }

    private static List<Ship.Leg> goRound(Script script, Drill drill, double course) {
        return script.finish(Script.MINUTE, drill.centre.moved(course + 90, APPROACH_METRES));
    }
}
