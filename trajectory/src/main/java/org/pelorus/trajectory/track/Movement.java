package org.pelorus.trajectory.track;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the analysis of one vessel has made in one go. A row that is settled at {@link #OPEN} is still growing. */
public final class Movement {
    public static final long OPEN = Long.MAX_VALUE;

    /** It is overdue when the silence after it counts as a gap; never, where the next one joins on. */
    public record Trajectory(
            int mmsi, Stretch stretch, @Nullable Long overdue, long settled) {}

    /** A stop where it has a place, and otherwise a move. */
    public record Segment(
            int mmsi,
            long trajectoryStart,
            Stretch stretch,
            @Nullable Moment place,
            @Nullable Long port,
            long settled) {}

    public record PortCall(int mmsi, long port, long start, long end, long settled) {}

    record Key(long millis, int place) {}

    final int mmsi;

    /** The time of the fix in hand. */
    long now;

    final List<Trajectory> trajectories = new ArrayList<>();
    final List<Segment> segments = new ArrayList<>();
    final List<PortCall> portCalls = new ArrayList<>();
    final Map<Integer, Sample> samples = new LinkedHashMap<>();
    final Map<Key, TrackPoint> verdicts = new HashMap<>();

    private final List<Sample> retracted = new ArrayList<>();

    Movement(int mmsi) {
        this.mmsi = mmsi;
    }

    void judge(TrackPoint point) {
        verdicts.put(new Key(point.millis(), point.place()), point);
    }

    /** Flags a fix that had been taken for the vessel's, and takes back any sample that was made of it. */
    void retract(TrackPoint fix) {
        judge(fix.asReported().flaggedWild());
        samples.values().removeIf(sample -> sample.millis() == fix.millis());
        retracted.add(new Sample(mmsi, Moment.of(fix), 0, Double.NaN, fix.status(), 0, 0, false, false));
    }

    /** Only their vessel and time count. */
    public List<Sample> retractedSamples() {
        return retracted;
    }

    /** The fix as it is to be stored. It is then no longer among the {@link #verdicts}. */
    public TrackPoint takeVerdict(TrackPoint fix) {
        return requireNonNull(verdicts.remove(new Key(fix.millis(), fix.place())));
    }

    public Collection<TrackPoint> verdicts() {
        return verdicts.values();
    }

    public List<Trajectory> trajectories() {
        return trajectories;
    }

    public List<Segment> segments() {
        return segments;
    }

    public List<PortCall> portCalls() {
        return portCalls;
    }

    public Collection<Sample> samples() {
        return samples.values();
    }

    /** Two are equal where their rows differ only in how far they have grown. Null where a row is settled. */
    public long @Nullable [] outline() {
        long[] marks = new long[trajectories.size() + 3 * segments.size() + 2 * portCalls.size()];
        int next = 0;
        boolean open = true;
        for (Trajectory trajectory : trajectories) {
            open &= trajectory.settled == OPEN;
            marks[next++] = trajectory.stretch.start();
        }
        for (Segment segment : segments) {
            open &= segment.settled == OPEN;
            marks[next++] = segment.stretch.start();
            marks[next++] = segment.place == null ? 0 : 1;
            marks[next++] = segment.port == null ? -1 : segment.port;
        }
        for (PortCall call : portCalls) {
            open &= call.settled == OPEN;
            marks[next++] = call.start;
            marks[next++] = call.port;
        }
        return open ? marks : null;
    }
}
