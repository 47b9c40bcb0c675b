package org.pelorus.replay;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The vessels that give the demo's rules, and its learning of routes, something to find at any hour. */
final class Regulars {
    /** Of open sea north of the lanes. */
    static final Place RESERVE = new Place(6.1, 54.75);

    static final int RESERVE_RADIUS_METRES = 3_000;

    private static final int FERRY = 211_400_900;
    private static final int TANKER = 211_400_901;
    private static final long MINUTE = 60;
    private static final Signal EVERY_HALF_MINUTE = new Signal(30, false);

    private Regulars() {}

    /** Between Wangerooge and Helgoland. Of every four crossings in each direction, one goes far out to the east. */
    static Ship ferry() {
        List<Waters.Waypoint> way = new Waters().waypoints("regular");
        List<Ship.Leg> round = new ArrayList<>();
        for (int crossing = 0; crossing < 8; crossing++) {
            List<Place> places =
                    new ArrayList<>(way.stream().map(Waters.Waypoint::place).toList());
            if (crossing == 0 || crossing == 3) {
                places.set(2, places.get(2).moved(90, way.get(2).roomMetres()));
            }
            boolean outward = crossing % 2 == 0;
            if (!outward) {
                Collections.reverse(places);
            }
            Track track = new Track(places);
            Motion end = track.at(track.metres(), 0);
            String destination = outward ? "HELGOLAND" : "WANGEROOGE";
            round.add(new Ship.Leg(new Stage.Passage(track, 28, Stage.UNDER_WAY, true, true), destination));
            round.add(new Ship.Leg(new Stage.Moored(end.place(), end.course(), 15 * MINUTE), destination));
        }
        return new Ship(FERRY, "SIM STRAY", 40, 48, false, round, 0, EVERY_HALF_MINUTE);
    }

    /** Lies in the reserve for half an hour, and then runs out of it and back. */
    static Ship tanker() {
        Track loop = new Track(List.of(RESERVE, RESERVE.moved(20, 7_000), RESERVE.moved(80, 7_000), RESERVE));
        List<Ship.Leg> round = List.of(
                new Ship.Leg(new Stage.Run(RESERVE, 20, 0, 0, 0, 30 * MINUTE, Stage.AT_ANCHOR), "FOR ORDERS"),
                new Ship.Leg(new Stage.Passage(loop, 11, Stage.UNDER_WAY, true, true), "FOR ORDERS"));
        return new Ship(TANKER, "SIM TRESPASSER", 80, 140, false, round, 0, EVERY_HALF_MINUTE);
    }

    /** Goes round and round north of Helgoland. Only the radar sees it. */
    static Ship darkTrawler() {
        Place start = new Place(7.72, 54.33);
        Track round = new Track(List.of(start, start.moved(60, 4_000), start.moved(120, 4_000), start));
        return new Ship(
                0,
                "",
                30,
                34,
                false,
                List.of(new Ship.Leg(new Stage.Passage(round, 4, Stage.FISHING, false, false), "")),
                0,
                EVERY_HALF_MINUTE);
    }
}
