package org.pelorus.alerts.traffic;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.earth.Shapes;
import org.pelorus.trajectory.track.Sample;

/** Judges by the other vessels that were heard whether a silent one could have been. */
final class Reception {
    /** How far back other vessels show where the receivers reach. */
    static final long MEMORY_MILLIS = 3 * 3_600_000L;

    private static final double CELL_METRES = 30_000;
    private static final int MOST_RINGS = 10;
    private static final int FEWEST_LOST = 2;
    private static final double SHARE_LOST = 0.2;

    private static final String HEARD_ANYWHERE = """
            SELECT millis, late FROM generate_series(?::integer, ?::integer) AS wanted,
            LATERAL (SELECT millis, late FROM pelorus_internal.sample WHERE slice = wanted AND mmsi <> ? ORDER BY millis LIMIT 1) AS found
            ORDER BY millis""";

    /** Another vessel's report. */
    record Witness(long millis, boolean late) {}

    private final Silence silence;
    private final double radius;
    private final List<Sample> others;

    /** Of the samples in {@link #block}, in the order of time. */
    Reception(Silence silence, double radiusMetres, List<Sample> samples) {
        this.silence = silence;
        this.radius = radiusMetres;
        this.others = samples.stream()
                .filter(sample -> sample.mmsi() != silence.mmsi())
                .toList();
    }

    static int rings(double radiusMetres) {
        return Math.min(MOST_RINGS, 1 + (int) Math.ceil(radiusMetres / CELL_METRES));
    }

    /** All that bears on a silence. */
    static Change.Block block(Silence silence, double radiusMetres) {
        return new Change.Block(
                Grid.slice(silence.last().millis() - MEMORY_MILLIS),
                Grid.slice(silence.overdue() + silence.allowedMillis() / 2) + 1,
                Grid.widen(Set.of(Grid.cell(silence.last())), rings(radiusMetres)));
    }

    /**
     * The first report after the vessel was overdue, provided that others were heard all the while; null where the
     * feed itself fell silent. Vessels far away count only where there are none in the region.
     */
    @Nullable
    Witness witness(Connection connection) throws SQLException {
        long heard = silence.last().millis();
        List<Witness> witnesses = others.isEmpty()
                ? Sql.list(
                        connection,
                        HEARD_ANYWHERE,
                        row -> new Witness(row.getLong(1), row.getBoolean(2)),
                        Grid.slice(heard),
                        block(silence, radius).last(),
                        silence.mmsi())
                : others.stream()
                        .map(sample -> new Witness(sample.millis(), sample.late()))
                        .toList();
        for (Witness witness : witnesses) {
            if (witness.millis - heard > silence.allowedMillis() / 2 + Grid.SLICE_MILLIS / 2) {
                return null;
            }
            if (witness.millis >= silence.overdue()) {
                return witness;
            }
            heard = Math.max(heard, witness.millis);
        }
        return null;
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
                    && Earth.metres(sample.at(), silence.last()) <= radius) {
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
        return Stream.of(halfway, silence.overdue())
                .allMatch(millis -> isSurrounded(silence.expectedAt(millis)) || isAccompanied(millis));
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

    /** Whether another was heard much nearer to where it would have been than to where it was last. */
    private boolean isAccompanied(long millis) {
        Located place = silence.expectedAt(millis);
        double near = Math.min(radius, Earth.metres(silence.last(), place)) / 2;
        return others.stream()
                .anyMatch(sample -> sample.millis() > silence.last().millis()
                        && sample.millis() <= silence.overdue() + Grid.SLICE_MILLIS
                        && Earth.metres(sample.at(), place) <= near);
    }
}
