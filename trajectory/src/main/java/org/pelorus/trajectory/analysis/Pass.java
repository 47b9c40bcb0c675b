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

    /** Deletes from a table the rows whose time, a column in milliseconds, lies in a pass that is a replay. */
    static void clearReplayed(String table, String time, Collection<Pass> passes, Connection connection)
            throws SQLException {
        clearReplayed(table, time, "true", passes, connection);
    }

    /** The further condition may use {@code after} and {@code until}, so that an index can serve. */
    static void clearReplayed(
            String table, String time, String condition, Collection<Pass> passes, Connection connection)
            throws SQLException {
        List<Pass> replays = passes.stream().filter(Pass::replayed).toList();
        if (!replays.isEmpty()) {
            Sql.update(connection, """
                    DELETE FROM %1$s USING unnest(?::integer[], ?::bigint[], ?::bigint[]) AS pass(vessel, after, until)
                    WHERE mmsi = vessel AND %2$s > after AND %2$s <= until AND %3$s""".formatted(table, time, condition), columns(replays));
        }
    }
}
