package org.pelorus.alerts.traffic;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Grid;

/** Another vessel's report, which shows that the feed was alive while one was silent. */
record Witness(long millis, boolean late) {
    private static final String HEARD_ANYWHERE = """
            SELECT millis, late FROM generate_series(?::integer, ?::integer) AS wanted,
            LATERAL (SELECT millis, late FROM pelorus_internal.sample WHERE slice = wanted AND mmsi <> ? ORDER BY millis LIMIT 1) AS found
            ORDER BY millis""";

    /**
     * The first after the vessel was overdue, provided that others were heard all the while; null where the feed itself
     * fell silent. Vessels far away count only where there were none in the region, since one receiver may fail alone.
     */
    static @Nullable Witness of(Silence silence, Set<Integer> region, SampleCache samples, Connection connection)
            throws SQLException {
        long heard = silence.last().millis();
        int last = Grid.slice(silence.judgedUntil());
        List<Witness> witnesses = samples.within(new Change.Block(Grid.slice(heard) - 1, last, region), 2).stream()
                .filter(sample -> sample.mmsi() != silence.mmsi())
                .map(sample -> new Witness(sample.millis(), sample.late()))
                .sorted(Comparator.comparingLong(Witness::millis))
                .toList();
        if (witnesses.isEmpty()) {
            witnesses = Sql.list(
                    connection,
                    HEARD_ANYWHERE,
                    row -> new Witness(row.getLong(1), row.getBoolean(2)),
                    Grid.slice(heard),
                    last,
                    silence.mmsi());
        }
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
}
