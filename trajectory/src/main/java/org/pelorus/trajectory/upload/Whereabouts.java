package org.pelorus.trajectory.upload;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.text.BoundingBox;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Span;

/**
 * Where and when a file's positions are.
 *
 * @param box of the most of them, so that a wild fix does not count
 * @param span without times that lie far from the most of them
 * @param busiest the end of the ten minutes that have most of them
 */
public record Whereabouts(BoundingBox box, Span span, Instant busiest) {
    private record Seen(long millis, double lon, double lat) {}

    /** Keeps an evenly spaced sample of any number of positions. */
    static final class Survey {
        private static final int LARGEST_SAMPLE = 4_096;
        private static final long WINDOW_MILLIS = 600_000;
        private static final double OUTLYING = 0.02;

        private final List<Seen> sample = new ArrayList<>();
        private long count;
        private long stride = 1;

        void add(long millis, double lon, double lat) {
            if (count++ % stride != 0) {
                return;
            }
            sample.add(new Seen(millis, lon, lat));
            if (sample.size() == LARGEST_SAMPLE) {
                for (int i = 0; i < LARGEST_SAMPLE / 2; i++) {
                    sample.set(i, sample.get(2 * i));
                }
                sample.subList(LARGEST_SAMPLE / 2, LARGEST_SAMPLE).clear();
                stride *= 2;
            }
        }

        /** Null where there were no positions. */
        @Nullable
        Whereabouts over(Span span) {
            if (sample.isEmpty()) {
                return null;
            }
            double middle = quantile(Seen::lon, 0.5);
            ToDoubleFunction<Seen> eastwards = seen -> Earth.wrap(seen.lon - middle);
            return new Whereabouts(
                    new BoundingBox(
                            Earth.wrap(middle + quantile(eastwards, OUTLYING)), quantile(Seen::lat, OUTLYING),
                            Earth.wrap(middle + quantile(eastwards, 1 - OUTLYING)), quantile(Seen::lat, 1 - OUTLYING)),
                    withoutStrays(span),
                    busiest());
        }

        private Span withoutStrays(Span whole) {
            long early = (long) quantile(Seen::millis, OUTLYING);
            long late = (long) quantile(Seen::millis, 1 - OUTLYING);
            long reach = Math.max(late - early, WINDOW_MILLIS);
            return new Span(
                    early - whole.since() > reach ? early : whole.since(),
                    whole.until() - late > reach ? late : whole.until());
        }

        private Instant busiest() {
            long[] times = sample.stream().mapToLong(Seen::millis).sorted().toArray();
            int best = 0;
            int most = 0;
            int first = 0;
            for (int last = 0; last < times.length; last++) {
                while (times[last] - times[first] > WINDOW_MILLIS) {
                    first++;
                }
                if (last - first > most) {
                    most = last - first;
                    best = last;
                }
            }
            return Instant.ofEpochMilli(times[best]);
        }

        private double quantile(ToDoubleFunction<Seen> value, double share) {
            return sample.stream().mapToDouble(value).sorted().toArray()[(int) (share * sample.size())];
        }
    }
}
