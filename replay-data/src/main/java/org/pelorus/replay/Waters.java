package org.pelorus.replay;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.Random;

/** The lanes, ferry routes, fishing grounds, anchorages and harbours of {@code german-bight.properties}. */
final class Waters {
    /** A place, and how far from it there is water to use. */
    record Waypoint(Place place, double roomMetres) {
        Place anywhere(Random random) {
            return place.moved(random.nextDouble() * 360, Math.sqrt(random.nextDouble()) * roomMetres);
        }
    }

    record Route(String name, List<Waypoint> waypoints) {
        /** In one direction or the other, to starboard by a share of the room. The two directions share their ends. */
        Track track(boolean inward, double share) {
            List<Waypoint> ordered = new ArrayList<>(waypoints);
            if (!inward) {
                Collections.reverse(ordered);
            }
            List<Place> places = new ArrayList<>();
            for (int i = 0; i < ordered.size(); i++) {
                double bearing = ordered.get(Math.max(i - 1, 0))
                        .place
                        .bearingTo(ordered.get(Math.min(i + 1, ordered.size() - 1)).place);
                // The last waypoint of a route is the berth: a ship leaves from the side on which she came in.
                double side = !inward && i == 0 ? -90 : 90;
                places.add(ordered.get(i).place.moved(bearing + side, ordered.get(i).roomMetres * share));
            }
            return new Track(places);
        }
    }

    private final Properties entries = new Properties();

    Waters() {
        try (InputStream in = Waters.class.getResourceAsStream("german-bight.properties")) {
            entries.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Route> routes(String kind) {
        return entries.stringPropertyNames().stream()
                .filter(key -> key.startsWith(kind + "."))
                .sorted()
                .map(key -> new Route(key.substring(kind.length() + 1), waypoints(key)))
                .toList();
    }

    List<Waypoint> waypoints(String key) {
        return Arrays.stream(entries.getProperty(key).split(",", -1))
                .map(text -> Arrays.stream(text.strip().split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .map(numbers -> new Waypoint(new Place(numbers[0], numbers[1]), numbers[2]))
                .toList();
    }
}
