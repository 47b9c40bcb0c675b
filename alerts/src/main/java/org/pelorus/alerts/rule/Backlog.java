package org.pelorus.alerts.rule;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.log.AlertLog;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.chore.Chore;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;

/** Hands each change to the rules that are on, once all else has been made of it. Each rule works at its own pace. */
public final class Backlog implements Chore {
    private static final String MERGE = """
            ON CONFLICT (rule, claim, mmsi) DO UPDATE
            SET since = least(old.since, excluded.since), until = greatest(old.until, excluded.until),
                news_since = least(old.news_since, excluded.news_since), news_until = greatest(old.news_until, excluded.news_until),
                failed = old.failed OR excluded.failed""";

    private static final String ADD = """
            INSERT INTO pelorus_internal.rule_backlog AS old (rule, claim, mmsi, since, until, news_since, news_until)
            SELECT name, 0, mmsi, since, until, CASE WHEN fixes THEN since END, CASE WHEN fixes THEN until END
            FROM unnest(?::integer[], ?::bigint[], ?::bigint[]) AS changed(mmsi, since, until), (SELECT %s) AS kind(fixes),
                 (SELECT name, follows FROM pelorus_internal.rule WHERE enabled FOR SHARE) AS active
            WHERE fixes OR follows
            """ + MERGE;

    private static final String SET_ASIDE = """
            WITH taken AS (DELETE FROM pelorus_internal.rule_backlog WHERE rule = ? AND claim = ? AND mmsi = ANY (?) RETURNING *)
            INSERT INTO pelorus_internal.rule_backlog AS old (rule, claim, mmsi, since, until, news_since, news_until, failed)
            SELECT rule, 0, mmsi, since, until, news_since, news_until, true FROM taken
            """ + MERGE;

    private static final String MUCH_OF_THE_FLEET = """
            SELECT CASE WHEN vessels > ? THEN 4 * vessels >= (
                SELECT count(*) FROM current_position WHERE reported_at >= time_of_ms(since)) ELSE false END::text
            FROM (SELECT count(*), min(since) FROM pelorus_internal.rule_backlog WHERE rule = ? AND NOT failed)
                 AS waiting(vessels, since)""";

    private static final String CLAIM = """
            UPDATE pelorus_internal.rule_backlog SET claim = ?
            WHERE ctid = ANY (ARRAY(
                SELECT ctid FROM pelorus_internal.rule_backlog WHERE rule = ? AND claim = 0
                  AND NOT EXISTS (SELECT FROM pelorus_internal.rule_backlog WHERE rule = ? AND claim > 0)
                  AND mmsi NOT IN (SELECT mmsi FROM pelorus_internal.rule_backlog
                                   WHERE rule = ANY (ARRAY(SELECT name FROM pelorus_internal.rule WHERE classes && ?::text[])))
                FOR UPDATE SKIP LOCKED))""";

    private static final String CLAIMED = """
            SELECT claim, failed, mmsi, since, until, news_since, news_until FROM pelorus_internal.rule_backlog
            WHERE rule = ? AND claim = (SELECT max(claim) FROM pelorus_internal.rule_backlog WHERE rule = ?) AND claim > 0
            ORDER BY failed, until, mmsi LIMIT ?""";

    /**
     * Vessels that a run looks at, each in a span. They stay in the backlog until its results are stored.
     *
     * @param news the span of the new fixes of those that have any. Only there can a run take something back
     */
    public record Claim(long token, Map<Integer, Span> vessels, Map<Integer, Span> news) {
        public Span span() {
            return vessels.values().stream().reduce(Span::union).orElseThrow();
        }
    }

    private record Entry(
            long token,
            boolean failed,
            int mmsi,
            Span span,
            @Nullable Span news) {}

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
    public void run(Change change, Steps steps, Connection connection) throws SQLException {
        for (Change part : change.byVessels()) {
            steps.take(() -> {
                Sql.update(connection, ADD.formatted(true), Change.columns(part.news()));
                Sql.update(connection, ADD.formatted(false), Change.columns(part.notices()));
            });
        }
    }

    /** Whether more than so many vessels wait, and at least a quarter of all vessels that were heard in their time. */
    public static boolean isMuchOfTheFleet(String rule, int many, Connection connection) throws SQLException {
        return Boolean.parseBoolean(Sql.text(connection, MUCH_OF_THE_FLEET, many, rule));
    }

    /**
     * Null where there is nothing to do.
     *
     * @param spread how far apart the ends of their spans may lie
     * @param awaited classes; a vessel waits for the rules that assign any of them
     */
    public static @Nullable Claim claim(
            String rule, int mostVessels, Duration spread, Set<String> awaited, Connection connection)
            throws SQLException {
        Sql.transact(connection, () -> {
            // The statistics of a queue often say that it is empty, and a scan would then search the array for every
            // row.
            Sql.update(connection, "SET LOCAL enable_seqscan = off");
            Sql.update(
                    connection,
                    CLAIM,
                    ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE),
                    rule,
                    rule,
                    awaited.toArray(String[]::new));
        });
        List<Entry> entries = Sql.list(
                connection,
                CLAIMED,
                row -> new Entry(
                        row.getLong(1),
                        row.getBoolean(2),
                        row.getInt(3),
                        new Span(row.getLong(4), row.getLong(5)),
                        row.getObject(6) == null ? null : new Span(row.getLong(6), row.getLong(7))),
                rule,
                rule,
                mostVessels);
        if (entries.isEmpty()) {
            return null;
        }
        Entry first = entries.get(0);
        Claim claim = new Claim(first.token, new HashMap<>(), new HashMap<>());
        for (Entry entry : entries) {
            if (claim.vessels.isEmpty()
                    || (!entry.failed && entry.span.until() - first.span.until() <= spread.toMillis())) {
                claim.vessels.put(entry.mmsi, entry.span);
                claim.news.compute(entry.mmsi, (mmsi, none) -> entry.news);
            }
        }
        return claim;
    }

    /** Lets the other vessels go first. */
    public static void setAside(String rule, Claim claim, Connection connection) throws SQLException {
        Sql.update(connection, SET_ASIDE, rule, claim.token, Sql.integers(claim.vessels.keySet()));
    }

    /** First in the transaction of the results. False where another process has been quicker, or the rule has changed. */
    static boolean finish(Rule rule, Claim claim, Connection connection) throws SQLException {
        return Sql.exists(
                        connection,
                        "SELECT FROM pelorus_internal.rule WHERE name = ? AND text = ? AND enabled FOR SHARE",
                        rule.name(),
                        rule.text())
                && Sql.update(
                                connection,
                                "DELETE FROM pelorus_internal.rule_backlog WHERE rule = ? AND claim = ? AND mmsi = ANY (?)",
                                rule.name(),
                                claim.token,
                                Sql.integers(claim.vessels.keySet()))
                        > 0;
    }
}
