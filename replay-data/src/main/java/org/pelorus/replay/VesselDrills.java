package org.pelorus.replay;

/** What one vessel can do to raise an alert, or nearly. */
final class VesselDrills {
    private static final int SART = 970_990_000;
    private static final int SART_ACTIVE = 14;

    /** An MMSI next to those of beacons, which is none. */
    private static final int NO_BEACON = 971_990_000;

    private VesselDrills() {}

    private static Script underWay(Drill drill, double knots) {
        return drill.towardsCentre(drill.between(0, 360), 8_000, 0).speed(knots).hold(drill.minutes(12, 18));
    }

    private static void note(Drill drill, String type, long start, Script script, String what) {
        long end = script.now();
        drill.note(
                type,
                start,
                end,
                what.formatted((end - start) / Script.MINUTE),
                drill.add(script.hold(10 * Script.MINUTE).finish(Script.MINUTE)));
    }

    static void gap(Drill drill) {
        Script script = underWay(drill, drill.between(6, 8));
        note(
                drill,
                "ais-gap",
                script.now(),
                script.silent(Math.round(drill.either(36, 60, 15, 27) * Script.MINUTE)),
                "is silent for %s min");
    }

    /** The near miss is too short, or too fast. */
    static void loitering(Drill drill) {
        boolean tooFast = drill.nearMiss && drill.between(0, 1) < 0.5;
        Script script = underWay(drill, 10).speed(tooFast ? drill.between(2.3, 3) : drill.between(0.8, 1.8));
        long start = script.now();
        long leg = drill.minutes(drill.nearMiss && !tooFast ? 6 : 13, drill.nearMiss && !tooFast ? 9 : 25);
        for (int i = 0; i < 6; i++) {
            script.turn(drill.between(30, 110)).hold(leg);
        }
        note(
                drill,
                "loitering",
                start,
                script.speed(8),
                tooFast ? "wanders for %s min, over 2 kn" : "wanders slowly for %s min");
    }

    static void drifting(Drill drill) {
        Script script = underWay(drill, 10).speed(drill.between(1.5, 3.5));
        double leeway = drill.either(50, 90, 25, 42);
        note(
                drill,
                "drifting",
                script.now(),
                script.slide(leeway, drill.minutes(15, 40)),
                "goes " + Math.round(leeway) + " degrees sideways for %s min");
    }

    static void suddenStop(Drill drill) {
        Script script = underWay(drill, drill.between(9, 16));
        long braking = Math.round(drill.either(3, 20, 180, 300));
        note(
                drill,
                "sudden-stop",
                script.now(),
                script.speed(0, braking).hold(drill.minutes(5, 20)),
                "stops within " + braking + " s");
    }

    /** The near miss is a wild fix or two. */
    static void jump(Drill drill) {
        Script script = underWay(drill, drill.between(6, 10));
        double metres = drill.between(6_000, 11_000);
        long start = script.now();
        script.jump(metres).hold(drill.nearMiss ? 20 : 5 * Script.MINUTE).jump(drill.nearMiss ? -metres : 0);
        note(
                drill,
                "position-jump",
                start,
                script,
                (drill.nearMiss ? "has a wild fix " : "goes on ") + Math.round(metres) + " m aside");
    }

    /** The near miss is a second transmitter that is heard for a moment only. */
    static void sharedMmsi(Drill drill) {
        double course = drill.between(0, 360);
        int mmsi = drill.add(drill.towardsCentre(course, 6_000, -5_000)
                .speed(7)
                .hold(70 * Script.MINUTE)
                .finish(Script.MINUTE));
        Script twin = drill.towardsCentre(course, 2_000, drill.between(4_000, 9_000))
                .silent(drill.minutes(10, 15))
                .speed(5, 1);
        long start = twin.now();
        long end = twin.hold(drill.nearMiss ? 20 : drill.minutes(10, 40)).now();
        drill.add(mmsi, 70, twin.vanish());
        drill.note("shared-mmsi", start, end, "a second vessel uses its MMSI for " + (end - start) + " s", mmsi);
    }

    /** The near miss is the same name, written otherwise.  */
    static void identity(Drill drill) {
        Script script = underWay(drill, drill.between(8, 12));
        long start = script.now();
        script.called(
                        drill.nearMiss
                                ? Drill.name(drill.nextMmsi()).replace(' ', '-').replaceFirst("-", " ")
                                : "SIM ALIAS")
                .hold(20 * Script.MINUTE)
                .called("");
        note(
                drill,
                "identity-change",
                start,
                script,
                drill.nearMiss ? "writes its name with a dash for %s min" : "takes another name for %s min");
    }

    static void distress(Drill drill) {
        Script script = new Script(drill.centre, drill.between(0, 360))
                .status(SART_ACTIVE)
                .speed(drill.between(0.2, 1), 1)
                .hold(drill.minutes(5, 40));
        long end = script.now();
        drill.note(
                "distress",
                0,
                end,
                drill.nearMiss ? "an MMSI that begins with 971 drifts" : "a SART drifts",
                drill.add(drill.nearMiss ? NO_BEACON : SART, 0, script.vanish()));
    }
}
