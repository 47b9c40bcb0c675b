package org.pelorus.server.ogc;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.pelorus.trajectory.earth.Span;

/** A value that changes with time, known at instants that rise strictly. */
public record Curve<T>(List<Long> millis, List<T> values, Interpolation<T> interpolation) {
    public interface Interpolation<T> {
        T between(T before, T after, double share);
    }

    /** Under the name that MF-JSON has for it. */
    public String interpolationName() {
        return interpolation instanceof Step ? "Step" : "Linear";
    }

    /** Each value holds until the next. */
    static final class Step<T> implements Interpolation<T> {
        @Override
        public T between(T before, T after, double share) {
            return before;
        }
    }

    public boolean reachesInto(Span span) {
        return !millis.isEmpty() && span.overlaps(millis.get(0), millis.get(millis.size() - 1));
    }

    /** At those of the instants that it covers. */
    public Curve<T> at(List<Long> instants) {
        List<Long> covered = instants.stream()
                .filter(instant -> reachesInto(new Span(instant, instant)))
                .toList();
        return new Curve<>(covered, covered.stream().map(this::valueAt).toList(), interpolation);
    }

    /** The part within a span, with interpolated ends. */
    public Curve<T> during(Span span) {
        return at(Stream.concat(
                        Stream.of(span.since(), span.until()), millis.stream().filter(span::includes))
                .distinct()
                .sorted()
                .toList());
    }

    private T valueAt(long instant) {
        int found = Collections.binarySearch(millis, instant);
        if (found >= 0) {
            return values.get(found);
        }
        int next = -found - 1;
        long before = millis.get(next - 1);
        return interpolation.between(
                values.get(next - 1), values.get(next), (instant - before) / (double) (millis.get(next) - before));
    }

    public List<String> datetimes() {
        return millis.stream()
                .map(instant -> Instant.ofEpochMilli(instant).toString())
                .toList();
    }
}
