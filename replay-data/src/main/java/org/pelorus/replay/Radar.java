package org.pelorus.replay;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A coastal radar, which sees the fleet's vessels in its range, and one that has no AIS. */
public final class Radar {

    private static final Place SITE = new Place(7.886, 54.182);
    private static final double RANGE_METRES = 30_000;
    private static final int SECONDS_A_SCAN = 60;
    private static final int ACCURACY_METRES = 30;

    private final List<Ship> ships;

    Radar(List<Ship> fleet) {
        this.ships =
                Stream.concat(fleet.stream(), Stream.of(Regulars.darkTrawler())).toList();
    }

    /** The plots of the whole minutes from one time up to, and not including, another, as CSV. */
    public String plots(Instant from, Instant until) {
        StringBuilder table = new StringBuilder("time,sensor,lon,lat,accuracy,length\n");
        long first = from.getEpochSecond() + Math.floorMod(-from.getEpochSecond(), SECONDS_A_SCAN);
        for (long second = first; second < until.getEpochSecond(); second += SECONDS_A_SCAN) {
            for (Ship ship : ships) {
                Ship.State state = ship.at(second);
                if (state != null && SITE.metresTo(state.motion().place()) <= RANGE_METRES) {
                    SplittableRandom noise = new SplittableRandom(second * 1_000_000_007L + ship.mmsi());
                    Place seen =
                            state.motion().place().moved(noise.nextDouble(360), ACCURACY_METRES * noise.nextDouble(2));
                    table.append(String.format(
                            Locale.ROOT,
                            "%s,Simulated radar,%.6f,%.6f,%d,%d\n",
                            Instant.ofEpochSecond(second),
                            seen.lon(),
                            seen.lat(),
                            ACCURACY_METRES,
                            ship.lengthMetres()));
                }
            }
        }
        return table.toString();
    }
}
