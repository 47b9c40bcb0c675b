package org.pelorus.alerts.traffic;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.track.Moment;
import org.pelorus.trajectory.track.Sample;
import org.pelorus.trajectory.track.TrackPoint;

/** Judges by the other vessels that were heard whether a silent one could have been. */
final class Reception {
    /** How far back other vessels show where the receivers reach. */
    static final long MEMORY_MILLIS = 3 * 3_600_000L;

    private static final double SHARE_AHEAD = 0.75;
    private static final int LOOKS_AHEAD_IN_A_GAP = 6;
    private static final int FEWEST_LOST = 2;
    private static final double SHARE_LOST = 0.2;

    private final Silence silence;
    private final double radius;
    private final List<Sample> others;

    Reception(Silence silence, double radiusMetres, SampleCache samples) throws SQLException {
        this.silence = silence;
        this.radius = radiusMetres;
        Envelope box = Earth.around(
                silence.last(),
                radiusMetres
                        + Math.max(radiusMetres, Earth.metresRun(silence.last().knots(), silence.allowedMillis())));
        this.others = samples
                .within(
                        new Change.Block(
                                Grid.slice(silence.last().millis() - MEMORY_MILLIS),
                                Grid.slice(silence.overdue()) + 1,
                                Grid.cells(box)),
                        Integer.MAX_VALUE)
                .stream()
                .filter(sample -> sample.mmsi() != silence.mmsi())
                .toList();
    }

    /** Whether it was last heard where others lie still, and so may have switched off on arriving. */
    boolean isAtHarbour(Thresholds limits) {
        return new Berths(others, MEMORY_MILLIS, limits)
                .isHarbour(Moment.of(silence.last()), limits.of(AlertThreshold.HARBOUR_RADIUS), List.of());
    }

    /** Whether others under way are lost around here too, as at the fringe of a receiver's range or in a shadow. */
    boolean losesOthers(double underWayKnots) {
        long hole = silence.allowedMillis() / 2;
        Set<Integer> passed = new HashSet<>();
        Set<Integer> lost = new HashSet<>();
        Map<Integer, Long> heardNext = new HashMap<>();
        for (int i = others.size() - 1; i >= 0; i--) {
            Sample sample = others.get(i);
            Long next = heardNext.put(sample.mmsi(), sample.millis());
            if (sample.millis() + hole <= silence.overdue()
                    && sample.knots() >= underWayKnots
                    && Earth.offset(sample.at(), silence.last()).metres() <= radius) {
                passed.add(sample.mmsi());
                if (next == null || next - sample.millis() > hole) {
                    lost.add(sample.mmsi());
                }
            }
        }
        return lost.size() >= FEWEST_LOST && lost.size() >= SHARE_LOST * passed.size();
    }

    /** Whether the vessel, had it held on, would have been among others that were heard. */
    boolean coversCourse() {
        long halfway = silence.last().millis() + silence.allowedMillis() / 2;
        return isSurrounded(
                        silence.expectedAt(silence.last().millis() + silence.allowedMillis() / LOOKS_AHEAD_IN_A_GAP))
                || (isAccompanied(halfway) && isAccompanied(silence.overdue()));
    }

    private boolean isSurrounded(Located place) {
        Coordinate[] around = others.stream()
                .filter(sample -> sample.millis() <= silence.overdue())
                .map(sample -> Earth.offset(place, sample.at()))
                .filter(offset -> offset.metres() <= radius)
                .map(offset -> new Coordinate(offset.east(), offset.north()))
                .toArray(Coordinate[]::new);
        return new ConvexHull(around, Shapes.FACTORY)
                .getConvexHull()
                .intersects(Shapes.FACTORY.createPoint(new Coordinate(0, 0)));
    }

    /** Whether another was heard meanwhile about as far along its course, and not far to the side of it. */
    private boolean isAccompanied(long millis) {
        TrackPoint last = silence.last();
        double run = Earth.metresRun(last.knots(), millis - last.millis());
        double aside = Math.min(radius / 2, Earth.metresRun(last.knots(), silence.allowedMillis()));
        return others.stream()
                .filter(sample ->
                        sample.millis() > last.millis() && sample.millis() <= silence.overdue() + Grid.SLICE_MILLIS)
                .anyMatch(sample -> {
                    double metres = Earth.metres(last, sample.at());
                    double angle = Math.toRadians(Earth.bearing(last, sample.at()) - last.course());
                    double ahead = metres * StrictMath.cos(angle);
                    return ahead >= SHARE_AHEAD * run
                            && ahead <= run + radius / 2
                            && Math.abs(metres * StrictMath.sin(angle)) <= aside;
                });
    }
}
