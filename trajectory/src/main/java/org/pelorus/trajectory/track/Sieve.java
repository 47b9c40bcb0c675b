package org.pelorus.trajectory.track;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;

/**
 * Tells a vessel's own fixes from those that it cannot have reached. Those form rival tracks. A rival takes over once it
 * has gone on for a while with the vessel's own track unheard.
 */
final class Sieve {
    private static final int MOST_RIVALS = 3;
    private static final long SHORTEST_PATIENCE = 60_000;
    private static final long SHARED_PATIENCE = 900_000;
    private static final long RIVAL_MEMORY = 3_600_000;
    private static final int MISSED_REPORTS = 3;
    private static final double SPEED_ALLOWANCE = 1.3;

    static final class Rival {
        final TrackPoint first;
        TrackPoint last;
        int turns;

        /** Its fixes since the vessel's own track was last heard. */
        List<TrackPoint> run = new ArrayList<>();

        @JsonCreator
        Rival(@JsonProperty("first") TrackPoint first) {
            this.first = first;
            this.last = first;
        }
    }

    private List<Rival> rivals = new ArrayList<>();

    /** The rival that the fix has joined or begun; null where it is the vessel's own. */
    @Nullable
    Rival sort(TrackPoint fix, TrackPoint own, Thresholds limits) {
        Rival nearest = null;
        double least = metresIfReachable(own, fix, limits);
        rivals.removeIf(rival -> rival.run.isEmpty() && fix.millis() - rival.last.millis() > RIVAL_MEMORY);
        for (Rival rival : rivals) {
            double metres = metresIfReachable(rival.last, fix, limits);
            // In time every place is within reach of a lone wild fix, which must not capture the track then.
            boolean fresh = fix.millis() - rival.last.millis() <= SHARED_PATIENCE || Double.isInfinite(least);
            if (metres < least && fresh) {
                least = metres;
                nearest = rival;
            }
        }
        if (nearest == null && Double.isFinite(least)) {
            rivals.forEach(Sieve::interrupt);
            return null;
        }
        Rival joined = nearest == null ? begin(fix) : nearest;
        joined.last = fix;
        joined.run.add(fix);
        return joined;
    }

    private static void interrupt(Rival rival) {
        rival.turns += rival.run.isEmpty() ? 0 : 1;
        rival.run.clear();
    }

    private Rival begin(TrackPoint fix) {
        if (rivals.size() == MOST_RIVALS) {
            rivals.remove(Collections.min(rivals, Comparator.comparingLong(rival -> rival.last.millis())));
        }
        Rival rival = new Rival(fix);
        rivals.add(rival);
        return rival;
    }

    /**
     * Whether the rival is the vessel's track from now on. If so, the old track becomes a rival.
     *
     * @param ownInterval the longest of the own track's recent intervals; 0 where it has but one fix
     */
    boolean takesOver(Rival rival, TrackPoint own, long ownInterval, Thresholds limits) {
        long patience = rival.turns > 1
                ? SHARED_PATIENCE
                : Math.min(SHARED_PATIENCE, Math.max(SHORTEST_PATIENCE, MISSED_REPORTS * ownInterval));
        boolean wins = ownInterval == 0
                ? rival.run.size() > 1
                : rival.run.size() >= limits.of(TrackThreshold.WILD_FIXES)
                        && rival.last.millis() - own.millis() >= patience;
        if (wins) {
            rivals.remove(rival);
            rivals.forEach(Sieve::interrupt);
            begin(own).turns = rival.turns;
        }
        return wins;
    }

    /** Whether no fix waits for its verdict. */
    boolean isCalm() {
        return rivals.stream().allMatch(rival -> rival.run.isEmpty());
    }

    private static double metresIfReachable(TrackPoint from, TrackPoint to, Thresholds limits) {
        double knots = limits.of(TrackThreshold.WILD_SPEED);
        double bothReport = SPEED_ALLOWANCE * Math.min(from.asReported().knots(), to.knots());
        double reach = limits.of(TrackThreshold.WILD_SLACK)
                + Earth.metresRun(bothReport > knots ? bothReport : knots, to.millis() - from.millis());
        double metres = Earth.metres(from, to);
        return metres <= reach ? metres : Double.POSITIVE_INFINITY;
    }
}
