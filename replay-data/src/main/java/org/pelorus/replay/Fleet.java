package org.pelorus.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Makes the vessels. With the same seed, a larger fleet begins with the vessels of a smaller one. */
final class Fleet {
    private static final int[] FOREIGN_FLAGS = {209, 219, 229, 244, 255, 257, 305, 370, 538, 636};
    private static final int[] GERMAN_FLAGS = {211, 218};
    private static final List<String> NAMES = List.of(
            "TERN", "GANNET", "PETREL", "SKUA", "FULMAR", "EIDER", "DUNLIN", "AVOCET", "CURLEW", "PLOVER", "AUK",
            "SCOTER");

    /** Ships share so many tracks across a lane, which keeps a large fleet small in memory. */
    private static final int TRACKS_PER_LANE = 64;

    private static final long HOUR = 3_600;

    private record TrackKey(String route, boolean inward, int slot) {}

    private final Random random;
    private final List<Waters.Route> lanes;
    private final List<Waters.Route> crossings;
    private final List<Waters.Waypoint> grounds;
    private final List<Waters.Waypoint> anchorages;
    private final List<Waters.Waypoint> harbours;
    private final Map<TrackKey, Track> tracks = new HashMap<>();

    private Fleet(long seed) {
        Waters waters = new Waters();
        random = new Random(seed);
        lanes = waters.routes("lane");
        crossings = waters.routes("ferry");
        grounds = waters.waypoints("fishing");
        anchorages = waters.waypoints("anchorage");
        harbours = waters.waypoints("harbour");
    }

    static List<Ship> of(long seed, int size) {
        Fleet fleet = new Fleet(seed);
        return IntStream.range(0, size).mapToObj(fleet::make).toList();
    }

    /** In a fixed order, so that even a fleet of ten has every kind. */
    private Ship make(int number) {
        return switch (number % 20) {
            case 0 -> ferry(number);
            case 1, 7, 9, 11, 13, 15, 17 -> merchant(number, 70 + random.nextInt(2) * 9, between(11, 19));
            case 2, 8, 14 -> merchant(number, 80 + random.nextInt(5), between(10, 14));
            case 3, 10, 16, 18 -> fishing(number);
            case 4, 12 -> anchored(number);
            case 5 -> moored(number, 52, 28, false);
            default -> moored(number, 36 + random.nextInt(2), 9 + random.nextInt(10), true);
        };
    }

    private Ship ferry(int number) {
        Waters.Route route = crossings.get(number / 20 % crossings.size());
        List<String> ports = List.of(route.name().split("-", -1));
        int slot = random.nextInt(TRACKS_PER_LANE);
        Track out = track(route, true, slot);
        Track back = track(route, false, slot);
        boolean seagoing = out.metres() > 30_000;
        double knots = seagoing ? between(17, 25) : between(8, 12);
        long turnaround = (seagoing ? 2 * HOUR : HOUR / 3) + random.nextInt(600);
        return ship(
                number,
                GERMAN_FLAGS,
                60,
                seagoing ? 75 : 45,
                false,
                List.of(
                        new Ship.Leg(new Stage.Passage(out, knots, Stage.UNDER_WAY, true, true), ports.get(1)),
                        new Ship.Leg(berth(out, turnaround), ports.get(1)),
                        new Ship.Leg(new Stage.Passage(back, knots, Stage.UNDER_WAY, true, true), ports.get(0)),
                        new Ship.Leg(berth(back, turnaround), ports.get(0))));
    }

    private Ship merchant(int number, int shipType, double knots) {
        Waters.Route lane = pick(lanes);
        int slot = random.nextInt(TRACKS_PER_LANE);
        Track in = track(lane, true, slot);
        String next = pick(List.of("ROTTERDAM", "ANTWERP", "FELIXSTOWE", "LE HAVRE"));
        return ship(
                number,
                FOREIGN_FLAGS,
                shipType,
                90 + random.nextInt(240),
                false,
                List.of(
                        new Ship.Leg(new Stage.Passage(in, knots, Stage.UNDER_WAY, false, true), lane.name()),
                        new Ship.Leg(berth(in, (long) between(2 * HOUR, 6 * HOUR)), lane.name()),
                        new Ship.Leg(
                                new Stage.Passage(track(lane, false, slot), knots, Stage.UNDER_WAY, true, false), next),
                        new Ship.Leg(new Stage.Away((long) between(HOUR, 3 * HOUR)), next)));
    }

    /** Tows round and round a loop of its own. */
    private Ship fishing(int number) {
        Waters.Waypoint ground = pick(grounds);
        List<Place> corners = IntStream.range(0, 5)
                .mapToObj(corner ->
                        ground.place().moved(72 * corner + between(0, 50), between(0.3, 1) * ground.roomMetres()))
                .toList();
        List<Place> loop = new ArrayList<>(corners);
        Place start = corners.get(4).towards(corners.get(0), 0.5);
        loop.add(0, start);
        loop.add(start);
        Stage tow = new Stage.Passage(new Track(loop), between(2.8, 4.5), Stage.FISHING, false, false);
        return ship(
                number,
                GERMAN_FLAGS,
                30,
                16 + random.nextInt(20),
                false,
                List.of(new Ship.Leg(tow, "FISHING GROUNDS")));
    }

    private Ship anchored(int number) {
        Stage stage = new Stage.Anchored(pick(anchorages).anywhere(random), between(60, 160));
        return ship(
                number,
                FOREIGN_FLAGS,
                70 + 10 * random.nextInt(2),
                110 + random.nextInt(150),
                false,
                List.of(new Ship.Leg(stage, "FOR ORDERS")));
    }

    private Ship moored(int number, int shipType, int length, boolean classB) {
        Stage stage = new Stage.Moored(pick(harbours).anywhere(random), between(0, 360), HOUR);
        return ship(number, GERMAN_FLAGS, shipType, length, classB, List.of(new Ship.Leg(stage, "")));
    }

    private Ship ship(int number, int[] flags, int shipType, int length, boolean classB, List<Ship.Leg> round) {
        int mmsi = flags[random.nextInt(flags.length)] * 1_000_000 + 999_999 - number;
        return new Ship(
                mmsi,
                "SIM " + pick(NAMES) + " " + (number + 1),
                shipType,
                length,
                classB,
                round,
                random.nextInt(Integer.MAX_VALUE),
                Signal.PERFECT);
    }

    private static Stage berth(Track arrival, long seconds) {
        Motion end = arrival.at(arrival.metres(), 0);
        return new Stage.Moored(end.place(), end.course(), seconds);
    }

    private Track track(Waters.Route route, boolean inward, int slot) {
        return tracks.computeIfAbsent(
                new TrackKey(route.name(), inward, slot),
                key -> route.track(inward, 0.25 + 0.75 * slot / TRACKS_PER_LANE));
    }

    private double between(double low, double high) {
        return low + random.nextDouble() * (high - low);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
