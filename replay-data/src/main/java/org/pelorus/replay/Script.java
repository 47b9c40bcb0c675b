package org.pelorus.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Writes one vessel's part in a drill. It begins at anchor, and at the end goes back and anchors again. */
final class Script {
    static final long ROUND_SECONDS = 6 * 3_600;
    static final int MINUTE = 60;

    private static final int SECONDS_TO_CHANGE_SPEED = 240;
    private static final double HOMEWARD_KNOTS = 12;

    private final Place home;
    private final List<Ship.Leg> legs = new ArrayList<>();
    private Place place;
    private double course;
    private double knots;
    private long seconds;
    private int status = Stage.UNDER_WAY;
    private String alias = "";

    Script(Place home, double course) {
        this.home = home;
        this.place = home;
        this.course = course;
    }

    /** How far a vessel goes while it gets under way from rest. */
    static double metresToReach(double knots) {
        return knots / 2 * Stage.METRES_PER_SECOND_PER_KNOT * SECONDS_TO_CHANGE_SPEED;
    }

    static long secondsFor(double metres, double knots) {
        return Math.round(metres / knots / Stage.METRES_PER_SECOND_PER_KNOT);
    }

    /** Since the round began. */
    long now() {
        return seconds;
    }

    Script status(int code) {
        status = code;
        return this;
    }

    /** Under another name; or, with an empty one, its own. */
    Script called(String name) {
        alias = name;
        return this;
    }

    Script turn(double degrees) {
        course = (course + degrees + 360) % 360;
        return this;
    }

    Script speed(double newKnots) {
        return speed(newKnots, SECONDS_TO_CHANGE_SPEED);
    }

    Script speed(double newKnots, long within) {
        return run(newKnots, within, 0);
    }

    Script hold(long time) {
        return run(knots, time, 0);
    }

    /** With the bow so many degrees off the course. */
    Script slide(double leeway, long time) {
        return run(knots, time, leeway);
    }

    /** It goes on, unheard. */
    Script silent(long time) {
        hold(time);
        legs.set(legs.size() - 1, new Ship.Leg(new Stage.Away(time), "", alias));
        return this;
    }

    /** At once, square to its course. */
    Script jump(double metres) {
        place = place.moved(course + 90, metres);
        return this;
    }

    Script anchor(long time) {
        return add(new Stage.Run(place, course, 0, 0, 0, time, Stage.AT_ANCHOR));
    }

    private Script run(double newKnots, long time, double leeway) {
        Stage.Run run = new Stage.Run(place, course, knots, newKnots, leeway, time, status);
        place = run.at(time).place();
        knots = newKnots;
        return add(run);
    }

    private Script add(Stage stage) {
        legs.add(new Ship.Leg(stage, "", alias));
        seconds += stage.seconds();
        return this;
    }

    /** Stops, waits so long, and goes home: directly, or by way of other places. */
    List<Ship.Leg> finish(long wait, Place... by) {
        status = Stage.UNDER_WAY;
        speed(0).anchor(wait);
        for (Place next : Stream.concat(Stream.of(by), Stream.of(home)).toList()) {
            double metres = place.metresTo(next);
            double cruise = Math.min(HOMEWARD_KNOTS, metres / (2 * metresToReach(1)));
            if (metres > 1) {
                course = place.bearingTo(next);
                speed(cruise)
                        .hold(Math.max(1, secondsFor(metres - 2 * metresToReach(cruise), cruise)))
                        .speed(0);
            }
        }
        if (seconds >= ROUND_SECONDS) {
            throw new IllegalStateException("A drill is longer than its round.");
        }
        return anchor(ROUND_SECONDS - seconds).legs;
    }

    /** Unheard for the rest of the round. */
    List<Ship.Leg> vanish() {
        return silent(ROUND_SECONDS - seconds).legs;
    }
}
