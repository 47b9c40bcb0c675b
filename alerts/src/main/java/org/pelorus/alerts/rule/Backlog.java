package org.pelorus.alerts.rule;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.chore.Chore;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;

/** Hands each change to every rule that is on, once all else has been made of it. Each rule works at its own pace. */
public final class Backlog implements Chore {
    private static final String ADD = """
            INSERT INTO pelorus_internal.rule_backlog (rule, claim, mmsi, since, until)
            SELECT name, 0, changed.*
            FROM (SELECT name FROM pelorus_internal.rule WHERE enabled FOR SHARE) AS active,
                 unnest(?::integer[], ?::bigint[], ?::bigint[]) AS changed
            ON CONFLICT (rule, claim, mmsi) DO UPDATE
            SET since = least(rule_backlog.since, excluded.since), until = greatest(rule_backlog.until, excluded.until)""";

    private static final String CLAIM = """
            UPDATE pelorus_internal.rule_backlog SET claim = ?
            WHERE (rule, claim, mmsi) IN (
                SELECT rule, claim, mmsi FROM pelorus_internal.rule_backlog AS own
                WHERE rule = ? AND claim = 0
                  AND NOT EXISTS (SELECT FROM pelorus_internal.rule_backlog WHERE rule = own.rule AND claim > 0)
                  AND NOT EXISTS (SELECT FROM pelorus_internal.rule_backlog AS theirs JOIN pelorus_internal.rule ON name = theirs.rule
                                  WHERE theirs.mmsi = own.mmsi AND classes && ?::text[])
                FOR UPDATE SKIP LOCKED)""";

    private static final String CLAIMED = """
            SELECT claim, mmsi, since, until FROM pelorus_internal.rule_backlog
            WHERE rule = ? AND claim = (SELECT max(claim) FROM pelorus_internal.rule_backlog WHERE rule = ?) AND claim > 0
            ORDER BY since, mmsi LIMIT ?""";

    /** Vessels that a run looks at, each in a span. They stay in the backlog until its results are stored. */
    public record Claim(long token, Map<Integer, Span> vessels) {
        public Span span() {
            return vessels.values().stream().reduce(Span::union).orElseThrow();
        }
    }

    @Override
    public String name() {
        return AlertLog.RULES_QUEUE;
    }

    @Override
    public Duration pause() {
        return Duration.ofSeconds(1);
    }

    @Override
    public boolean followsTheOthers() {
        return true;
    }

    @Override
    public void run(Change change, Connection connection) throws SQLException {
        Sql.update(connection, ADD, change.vesselColumns());
    }

    /** Null where there is nothing to do. A vessel waits for the rules that assign any of the awaited classes. */
    public static @Nullable Claim claim(String rule, int mostVessels, Set<String> awaited, Connection connection)
            throws SQLException {
        Sql.update(
                connection,
                CLAIM,
                ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE),
                rule,
                awaited.toArray(String[]::new));
        Map<Integer, Span> vessels = new HashMap<>();
        AtomicLong token = new AtomicLong();
        Sql.forEach(
                connection,
                CLAIMED,
                row -> {
                    token.set(row.getLong(1));
                    vessels.put(row.getInt(2), new Span(row.getLong(3), row.getLong(4)));
                },
                rule,
                rule,
                mostVessels);
        return vessels.isEmpty() ? null : new Claim(token.get(), vessels);
    }

    /** In the transaction of the results. False where another process has been quicker, or the rule is off. */
    static boolean finish(String rule, Claim claim, Connection connection) throws SQLException {
        return Sql.update(
                        connection,
                        "DELETE FROM pelorus_internal.rule_backlog WHERE rule = ? AND claim = ? AND mmsi = ANY (?)",
                        rule,
                        claim.token,
                        Sql.integers(claim.vessels.keySet()))
                > 0;
    }
}
