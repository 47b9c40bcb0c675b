package org.pelorus.replay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A simulated vessel.
 *
 * @param round what it does, over and over
 * @param phase how far into its round it was at the start of 1970, in seconds
 */
record Ship(
        int mmsi,
        String name,
        int shipType,
        int lengthMetres,
        boolean classB,
        List<Leg> round,
        long phase,
        Signal signal) {
    /** A stage, the destination that the vessel gives during it, and the name, where that is not its own. */
    record Leg(Stage stage, String destination, String alias) {
        Leg(Stage stage, String destination) {
            this(stage, destination, "");
        }
    }

    record State(Leg leg, Motion motion) {}

    /** Null while it is beyond the picture. */
    @Nullable
    State at(long epochSecond) {
        long period = 0;
        for (Leg leg : round) {
            period += leg.stage.seconds();
        }
        long second = Math.floorMod(epochSecond + phase, period);
        for (Leg leg : round) {
            if (second < leg.stage.seconds()) {
                Motion motion = leg.stage.at(second);
                return motion == null ? null : new State(leg, motion);
            }
            second -= leg.stage.seconds();
        }
        throw new IllegalStateException("A round has no gaps.");
    }
}
