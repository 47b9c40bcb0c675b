package org.pelorus.alerts.rule;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;

/**
 * A class that a rule has assigned to a thing of a vessel.
 *
 * @param since the start of the match; null where the rule has no time
 */
public record Classification(
        int mmsi, String type, String thing, @Nullable Long since) {
    /** Gives the vessels for which any is new. */
    private static final String REPLACE = """
            WITH found AS (SELECT DISTINCT ON (mmsi, class, thing) ?::text AS rule, *
                           FROM unnest(?::integer[], ?::text[], ?::text[], ?::bigint[]) AS found(mmsi, class, thing, since)
                           ORDER BY mmsi, class, thing, since),
            gone AS (DELETE FROM classification AS old USING unnest(?::integer[], ?::bigint[], ?::bigint[]) AS claimed(vessel, first, last)
                     WHERE rule = ? AND mmsi = vessel AND coalesce(since BETWEEN first AND last, true)
                       AND NOT EXISTS (SELECT FROM found WHERE (mmsi, class, thing) = (old.mmsi, old.class, old.thing))),
            come AS (INSERT INTO classification (rule, mmsi, class, thing, since) SELECT * FROM found
                     ON CONFLICT DO NOTHING RETURNING mmsi, since)
            SELECT mmsi, min(since) FROM come GROUP BY mmsi""";

    /** In the place of those that begin among the new fixes. Other rules hear of those that are new. */
    public static void store(Rule rule, Backlog.Claim claim, List<Classification> found, Connection connection)
            throws SQLException {
        Map<Integer, Span> vessels = claim.vessels();
        Sql.transact(connection, () -> {
            if (Backlog.finish(rule, claim, connection)) {
                Map<Integer, Span> changed = new HashMap<>();
                Object[] news = Change.columns(claim.news());
                Sql.forEach(
                        connection,
                        REPLACE,
                        row -> {
                            Span span = requireNonNull(vessels.get(row.getInt(1)));
                            changed.put(
                                    row.getInt(1),
                                    row.getObject(2) == null
                                            ? span
                                            : new Span(Math.min(span.since(), row.getLong(2)), span.until()));
                        },
                        rule.name(),
                        Sql.column(found, Classification::mmsi),
                        Sql.column(found, Classification::type),
                        Sql.column(found, Classification::thing),
                        Sql.column(found, Classification::since),
                        news[0],
                        news[1],
                        news[2],
                        rule.name());
                Change.notify(AlertLog.RULES_QUEUE, changed, connection);
            }
        });
    }
}
