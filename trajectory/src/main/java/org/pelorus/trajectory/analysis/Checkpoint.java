package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.database.Upsert;
import org.pelorus.trajectory.earth.Span;

/**
 * A vessel's analysis as it stood after all its fixes up to a time.
 *
 * @param unsaved for a head, the fixes since the last checkpoint
 */
@SuppressWarnings("ArrayRecordComponent") // Compared by hasStateOf alone.
record Checkpoint(int mmsi, long asOf, byte[] track, byte[] watch, int unsaved) {
    private static final String COLUMNS = "mmsi, as_of, track, watch";
    private static final Upsert<Checkpoint> CHECKPOINTS = table("checkpoint", "mmsi, as_of");
    private static final Upsert<Checkpoint> HEADS =
            table("head", "mmsi").column("unsaved", "integer", Checkpoint::unsaved);

    private static Upsert<Checkpoint> table(String name, String key) {
        return new Upsert<Checkpoint>("pelorus_internal." + name, key)
                .column("mmsi", "integer", Checkpoint::mmsi)
                .column("as_of", "bigint", Checkpoint::asOf)
                .column("track", "bytea", Checkpoint::track)
                .column("watch", "bytea", Checkpoint::watch);
    }

    static Checkpoint beforeAll(int mmsi) {
        return new Checkpoint(mmsi, -1, new byte[0], new byte[0], 0);
    }

    boolean hasStateOf(Checkpoint other) {
        return Arrays.equals(track, other.track) && Arrays.equals(watch, other.watch);
    }

    /**
     * For each vessel that has one, the last checkpoint before its span. Retention leaves none from which a replay
     * would need fixes that are gone; a vessel that had such begins no earlier than at its first one, or else at its head.
     */
    static Map<Integer, Checkpoint> before(Map<Integer, Span> spans, long horizon, Connection connection)
            throws SQLException {
        return spans.isEmpty()
                ? Map.of()
                : byVessel(Sql.list(
                        connection,
                        """
                SELECT found.* FROM unnest(?::integer[], ?::bigint[]) AS span(vessel, since), (SELECT ?::bigint) AS kept(horizon),
                LATERAL (SELECT EXISTS (SELECT FROM trajectory WHERE mmsi = vessel AND started_at < time_of_ms(horizon))) AS past(cut),
                LATERAL (SELECT %1$s, unsaved FROM (
                             (SELECT 1 AS choice, %1$s, 0 AS unsaved FROM pelorus_internal.checkpoint
                              WHERE mmsi = vessel AND as_of < since ORDER BY as_of DESC LIMIT 1)
                             UNION ALL (SELECT 2, %1$s, 0 FROM pelorus_internal.checkpoint
                                        WHERE cut AND mmsi = vessel ORDER BY as_of LIMIT 1)
                             UNION ALL SELECT 3, %1$s, unsaved FROM pelorus_internal.head WHERE cut AND mmsi = vessel) AS candidates
                         ORDER BY choice LIMIT 1) AS found""".formatted(COLUMNS),
                        Checkpoint::of,
                        Sql.integers(spans.keySet()),
                        Sql.column(spans.values(), Span::since),
                        horizon));
    }

    /** Of those from a time on, the one after so many; null where there are no more. */
    static @Nullable Checkpoint from(int mmsi, long millis, long skipped, Connection connection) throws SQLException {
        List<Checkpoint> found = Sql.list(
                connection,
                "SELECT " + COLUMNS
                        + ", 0 FROM pelorus_internal.checkpoint WHERE mmsi = ? AND as_of >= ? ORDER BY as_of OFFSET ? LIMIT 1",
                Checkpoint::of,
                mmsi,
                millis,
                skipped);
        return found.isEmpty() ? null : found.get(0);
    }

    static void store(List<Checkpoint> checkpoints, List<Checkpoint> heads, List<Pass> passes, Connection connection)
            throws SQLException {
        Pass.clearReplayed("pelorus_internal.checkpoint", "as_of", passes, connection);
        CHECKPOINTS.write(checkpoints, connection);
        HEADS.write(heads, connection);
    }

    /** From the first five columns. */
    static Checkpoint of(ResultSet row) throws SQLException {
        return new Checkpoint(row.getInt(1), row.getLong(2), row.getBytes(3), row.getBytes(4), row.getInt(5));
    }

    private static Map<Integer, Checkpoint> byVessel(List<Checkpoint> found) {
        return found.stream().collect(Collectors.toMap(Checkpoint::mmsi, checkpoint -> checkpoint));
    }
}
