package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;

/**
 * What the database has of a vessel's newest state.
 *
 * @param newest the time of its newest stored fix that counts
 * @param latest the same with those that were dated ahead by a wrong clock
 * @param storedBy the transaction that wrote its current position; 0 where it has none
 * @param classed whether its row has its class of AIS
 */
record Head(Checkpoint saved, long newest, long latest, long storedBy, boolean classed) {

    private static final String OF_VESSELS = """
            SELECT wanted, coalesce(as_of, -1), coalesce(track, ''), coalesce(watch, ''), coalesce(unsaved, 0),
                   greatest(-1, as_of, epoch_ms(reported_at)), coalesce(stored_by::text::bigint, 0),
                   (SELECT ais_class IS NOT NULL FROM vessel WHERE mmsi = wanted),
                   (SELECT epoch_ms(max(reported_at)) FROM vessel_position WHERE mmsi = wanted AND reported_at >= ?)
            FROM unnest(?::integer[]) AS wanted
            LEFT JOIN LATERAL (SELECT * FROM pelorus_internal.head WHERE mmsi = wanted OFFSET 0) AS head ON true
            LEFT JOIN LATERAL (SELECT * FROM current_position WHERE mmsi = wanted OFFSET 0) AS fix ON true""";

    /** One for each vessel, though it be unknown. Misdated fixes before the time are not looked for. */
    static Map<Integer, Head> of(Set<Integer> vessels, Instant since, Connection connection) throws SQLException {
        Map<Integer, Head> heads = new HashMap<>();
        if (!vessels.isEmpty()) {
            Sql.forEach(
                    connection,
                    OF_VESSELS,
                    row -> heads.put(
                            row.getInt(1),
                            new Head(
                                    Checkpoint.of(row),
                                    row.getLong(6),
                                    Math.max(row.getLong(6), row.getLong(9)),
                                    row.getLong(7),
                                    row.getBoolean(8))),
                    since,
                    Sql.integers(vessels));
        }
        return heads;
    }

    /** The vessels that are {@linkplain #isBehind behind}. */
    static List<Integer> allBehind(Connection connection) throws SQLException {
        return Sql.list(connection, "SELECT mmsi FROM pelorus_internal.head_behind", row -> row.getInt(1));
    }

    /** Whether fixes were stored after the saved state, and the rows that they made longer were not. */
    boolean isBehind() {
        return newest > saved.asOf();
    }

    /** Of those fixes. */
    Span arrears() {
        return new Span(saved.asOf() + 1, newest);
    }
}
