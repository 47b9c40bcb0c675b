package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.track.Movement;

/**
 * A run over one vessel's fixes: those after one time, up to and including another.
 *
 * @param until {@link Movement#OPEN} where it went on to the newest fix
 * @param replayed whether some of them had been analysed before
 * @param lateBefore what it finds before this time is history, not news
 */
public record Pass(int mmsi, long after, long until, boolean replayed, long lateBefore) {
    public boolean reachedNewest() {
        return until == Movement.OPEN;
    }

    /** The first three columns of a query's {@code unnest(?::integer[], ?::bigint[], ?::bigint[])}. */
    public static Object[] columns(Collection<Pass> passes) {
        return new Object[] {
            passes.stream().mapToInt(Pass::mmsi).toArray(),
            passes.stream().mapToLong(Pass::after).toArray(),
            passes.stream().mapToLong(Pass::until).toArray()
        };
    }

    /** Deletes from a table the rows that were settled in those of the passes that are replays. */
    public static void clearReplayed(String table, Collection<Pass> passes, Connection connection) throws SQLException {
        List<Pass> replays = passes.stream().filter(Pass::replayed).toList();
        if (!replays.isEmpty()) {
            Sql.update(connection, """
                    DELETE FROM %s AS made USING unnest(?::integer[], ?::bigint[], ?::bigint[]) AS pass(mmsi, after, until)
                    WHERE made.mmsi = pass.mmsi AND made.settled > pass.after AND made.settled <= pass.until""".formatted(table), columns(replays));
        }
    }
}
