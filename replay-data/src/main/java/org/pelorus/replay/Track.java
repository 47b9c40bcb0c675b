package org.pelorus.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A line through waypoints, with its corners rounded as a ship would take them. */
final class Track {
    private static final double LONGEST_TURN_METRES = 900;
    private static final int STEPS_IN_A_TURN = 6;

    private final List<Place> places = new ArrayList<>();
    private final double[] distances;
    private final double[] courses;
    private final BitSet turning = new BitSet();

    Track(List<Place> waypoints) {
        places.add(waypoints.get(0));
        for (int i = 1; i < waypoints.size() - 1; i++) {
            round(waypoints.get(i - 1), waypoints.get(i), waypoints.get(i + 1));
        }
        places.add(waypoints.get(waypoints.size() - 1));
        distances = new double[places.size()];
        courses = new double[places.size() - 1];
        for (int i = 0; i < courses.length; i++) {
            distances[i + 1] = distances[i] + places.get(i).metresTo(places.get(i + 1));
            courses[i] = places.get(i).bearingTo(places.get(i + 1));
        }
    }

    /** A quadratic Bézier curve, with the corner as its control point. */
    private void round(Place before, Place corner, Place after) {
        Place entry = corner.towards(before, Math.min(0.4, LONGEST_TURN_METRES / 2 / corner.metresTo(before)));
        Place exit = corner.towards(after, Math.min(0.4, LONGEST_TURN_METRES / 2 / corner.metresTo(after)));
        turning.set(places.size(), places.size() + STEPS_IN_A_TURN);
        for (int step = 0; step <= STEPS_IN_A_TURN; step++) {
            double along = (double) step / STEPS_IN_A_TURN;
            places.add(entry.towards(corner, along).towards(corner.towards(exit, along), along));
        }
    }

    double metres() {
        return distances[distances.length - 1];
    }

    Motion at(double metres, double knots) {
        int found = Arrays.binarySearch(distances, metres);
        int leg = Math.min(found >= 0 ? found : -found - 2, courses.length - 1);
        double along = (metres - distances[leg]) / (distances[leg + 1] - distances[leg]);
        return new Motion(places.get(leg).towards(places.get(leg + 1), along), knots, courses[leg], turning.get(leg));
    }
}
