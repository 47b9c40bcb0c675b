package org.pelorus.replay;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of a vessel's reports on their way.
 *
 * @param shortestSeconds no position is kept sooner after another; a multiple of 2 or 3, or 1
 * @param noisy whether its sensors err and one report in ten is lost
 */
record Signal(int shortestSeconds, boolean noisy) {
    static final Signal PERFECT = new Signal(1, false);

    private static final double SHARE_LOST = 0.1;
    private static final double ERROR_METRES = 6;
    private static final double ERROR_KNOTS = 0.1;
    private static final double ERROR_DEGREES = 0.7;

    /** Null for a report that is lost. The same vessel and second always give the same. */
    @Nullable
    Motion of(Motion motion, int mmsi, long second) {
        if (!noisy) {
            return motion;
        }
        SplittableRandom random = new SplittableRandom(second * 1_000_000_007L + mmsi);
        return random.nextDouble() < SHARE_LOST
                ? null
                : new Motion(
                        motion.place().moved(random.nextDouble(360), random.nextDouble(ERROR_METRES)),
                        Math.max(0, motion.knots() + random.nextDouble(-ERROR_KNOTS, ERROR_KNOTS)),
                        (motion.course() + 360 + random.nextDouble(-ERROR_DEGREES, ERROR_DEGREES)) % 360,
                        motion.heading(),
                        motion.turning());
    }
}
