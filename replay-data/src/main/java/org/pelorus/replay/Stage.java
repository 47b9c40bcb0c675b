package org.pelorus.replay;

import org.jspecify.annotations.Nullable;

/** A part of a vessel's round. */
sealed interface Stage {
    int UNDER_WAY = 0;
    int AT_ANCHOR = 1;
    int MOORED = 5;
    int FISHING = 7;

    double METRES_PER_SECOND_PER_KNOT = 1852.0 / 3600;

    long seconds();

    /** AIS's navigational status. */
    int status();

    /** So many seconds into the stage; null while the vessel is beyond the picture. */
    @Nullable
    Motion at(long second);

    /** Along a track. From and to a standstill the speed changes evenly; at the picture's edge it does not change. */
    record Passage(Track track, double knots, int status, boolean fromRest, boolean toRest) implements Stage {
        private static final double SECONDS_TO_FULL_SPEED = 240;

        @Override
        public long seconds() {
            return (long) Math.ceil(duration());
        }

        private double duration() {
            return track.metres() / (knots * METRES_PER_SECOND_PER_KNOT)
                    + SECONDS_TO_FULL_SPEED / 2 * ((fromRest ? 1 : 0) + (toRest ? 1 : 0));
        }

        @Override
        public Motion at(long second) {
            double full = knots * METRES_PER_SECOND_PER_KNOT;
            double left = duration() - second;
            if (fromRest && second < SECONDS_TO_FULL_SPEED) {
                double share = second / SECONDS_TO_FULL_SPEED;
                return track.at(full * share * second / 2, knots * share);
            }
            if (toRest && left < SECONDS_TO_FULL_SPEED) {
                double share = left / SECONDS_TO_FULL_SPEED;
                return track.at(track.metres() - full * share * left / 2, knots * share);
            }
            return track.at(full * (second - (fromRest ? SECONDS_TO_FULL_SPEED / 2 : 0)), knots);
        }
    }

    /** Straight on, with the speed changing evenly and the bow off the course by the leeway. */
    record Run(Place start, double course, double fromKnots, double toKnots, double leeway, long seconds, int status)
            implements Stage {
        @Override
        public Motion at(long second) {
            double knots = fromKnots + (toKnots - fromKnots) * second / seconds;
            return new Motion(
                    start.moved(course, (fromKnots + knots) / 2 * METRES_PER_SECOND_PER_KNOT * second),
                    knots,
                    course,
                    (course + leeway) % 360,
                    false);
        }
    }

    /** At a berth. */
    record Moored(Place berth, double heading, long seconds) implements Stage {
        @Override
        public int status() {
            return MOORED;
        }

        @Override
        public Motion at(long second) {
            return new Motion(berth, 0, heading, false);
        }
    }

    /** Swinging round the anchor once in a tide, with the bow towards it. */
    record Anchored(Place anchor, double cableMetres) implements Stage {
        private static final long TIDE_SECONDS = 44_714;

        @Override
        public long seconds() {
            return TIDE_SECONDS;
        }

        @Override
        public int status() {
            return AT_ANCHOR;
        }

        @Override
        public Motion at(long second) {
            double heading = 360.0 * second / TIDE_SECONDS;
            return new Motion(anchor.moved(heading + 180, cableMetres), 0, heading, false);
        }
    }

    /** Beyond the picture, or switched off. */
    record Away(long seconds) implements Stage {
        @Override
        public int status() {
            return UNDER_WAY;
        }

        @Override
        public @Nullable Motion at(long second) {
            return null;
        }
    }
}
