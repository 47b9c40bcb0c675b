package org.pelorus.trajectory.retention;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.pelorus.trajectory.analysis.Analysis;
import org.pelorus.trajectory.chore.Chores;
import org.pelorus.trajectory.chore.Workers;
import org.pelorus.trajectory.database.AdvisoryLock;
import org.pelorus.trajectory.database.Sql;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Drops or thins the partitions of old positions. What was made of them stays. */
public final class Retention implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Retention.class);
    private static final Duration PAUSE = Duration.ofMinutes(5);
    private static final String LOCK_NOT_AVAILABLE = "55P03";

    /** The name of a partition gives its day or its month. */
    private static final String PARTITIONS = """
            SELECT relname, bounds, epoch_ms(until), coalesce(thinned, false)
            FROM (SELECT relname, pg_get_expr(relpartbound, oid) AS bounds,
                         CASE length(day) WHEN 6 THEN to_date(day, 'YYYYMM') + interval '1 month'
                                          ELSE to_date(day, 'YYYYMMDD') + interval '1 day' END AT TIME ZONE 'UTC' AS until
                  FROM pg_inherits JOIN pg_class ON oid = inhrelid, substring(relname, '^vessel_position_([0-9]+)$') AS day
                  WHERE inhparent = 'vessel_position'::regclass) AS found
                 LEFT JOIN (SELECT name, thinned FROM closed_partition) AS closed ON name = relname
            WHERE until <= ? ORDER BY until""";

    /** Not while a writer, a chore or a rule has yet to look at fixes of that time. */
    private static final String CLOSE = """
            INSERT INTO closed_partition SELECT ?, time_of_ms(bound) FROM (SELECT ?::bigint) AS asked(bound)
            WHERE NOT EXISTS (SELECT FROM pelorus_internal.change WHERE bound > ANY (news_since))
              AND NOT EXISTS (SELECT FROM pelorus_internal.rule_backlog WHERE bound > news_since AND NOT failed)
              AND NOT EXISTS (SELECT FROM pelorus_internal.head_behind WHERE as_of < bound)
            ON CONFLICT DO NOTHING""";

    /** A vessel that fell silent can go on from its last state. No other can go on from before the fixes that are to go. */
    private static final String KEEP_SOUND_CHECKPOINTS = """
            INSERT INTO pelorus_internal.checkpoint (as_of, mmsi, track, watch)
            SELECT as_of, mmsi, track, watch FROM pelorus_internal.head WHERE as_of < %2$s ON CONFLICT DO NOTHING;
            DELETE FROM pelorus_internal.checkpoint AS old
            WHERE as_of < %2$s AND EXISTS (SELECT FROM %1$s WHERE mmsi = old.mmsi AND reported_at > time_of_ms(as_of) OFFSET 0)""";

    /** With the check, attaching it needs no scan under the lock. */
    private static final String THINNED_COPY = """
            DROP TABLE IF EXISTS pelorus.thinned;
            CREATE TABLE pelorus.thinned (LIKE vessel_position INCLUDING ALL, CHECK (reported_at >= %3$s AND reported_at < %4$s));
            INSERT INTO pelorus.thinned
            SELECT * FROM (SELECT DISTINCT ON (mmsi, epoch_ms(reported_at) / %2$s) * FROM %1$s WHERE NOT wild
                           ORDER BY mmsi, epoch_ms(reported_at) / %2$s, reported_at DESC, place) AS kept
            ORDER BY reported_at""";

    /** A day's margin, for the chores that look around a change. */
    private static final String FORGET = """
            DELETE FROM aircraft_position WHERE reported_at < '%1$s';
            DELETE FROM pelorus_internal.sample WHERE millis < epoch_ms('%1$s') - 86400000;
            DELETE FROM pelorus_internal.contact WHERE millis < epoch_ms('%1$s') - 86400000;
            DELETE FROM pelorus_internal.rejection WHERE rejected_at < '%1$s'""";

    private static final String FORGET_DELIVERED = """
            DELETE FROM pelorus_internal.alert_event
            WHERE happened_at < ? AND id < (SELECT min(last_event) FROM pelorus_internal.delivery WHERE receiver = ANY (?))""";

    private static final Pattern BOUNDS = Pattern.compile("FOR VALUES FROM \\(('.*')\\) TO \\(('.*')\\)");
    private static final int TRIES_FOR_THE_LOCK = 10;
    private static final Duration BETWEEN_TRIES = Duration.ofSeconds(10);

    private record Partition(String name, String bounds, Instant until, boolean thinned) {}

    private final RetentionPolicy policy;
    private final DataSource database;
    private final Workers workers = new Workers();

    private final Chores.Backlog backlog;
    private final List<String> receivers;

    /** Events are kept until each of the named receivers has had them. */
    public Retention(RetentionPolicy policy, DataSource database, Chores.Backlog backlog, List<String> receivers) {
        this.backlog = backlog;
        this.receivers = receivers;
        this.policy = policy;
        this.database = database;
    }

    public Retention start() {
        workers.repeat("retention", Duration.ofSeconds(10), () -> {
            try {
                apply(Instant.now());
            } catch (SQLException e) {
                if (!workers.isStopping()) {
                    LOG.warn("Retention is held up: {}", e.getMessage(), e);
                }
            }
            return PAUSE;
        });
        return this;
    }

    /** Deals with the partitions that are wholly older than the policy keeps, the oldest first. */
    public void apply(Instant now) throws SQLException, InterruptedException {
        Duration whole = policy.closesAfter().orElse(null);
        if (whole == null) {
            return;
        }
        try (Connection connection = database.getConnection();
                AdvisoryLock.Hold alone = new AdvisoryLock("retention").tryToHold(connection)) {
            for (Partition partition : alone == null ? List.<Partition>of() : olderThan(now.minus(whole), connection)) {
                if (!close(partition, connection)) {
                    return;
                }
                if (policy.dropAfter() != null && !partition.until.isAfter(now.minus(policy.dropAfter()))) {
                    replace(partition, "", connection);
                    LOG.info("The positions of {} are dropped.", partition.name);
                } else if (!partition.thinned) {
                    thin(partition, connection);
                    LOG.info("The positions of {} are thinned.", partition.name);
                }
            }
        }
    }

    private static List<Partition> olderThan(Instant time, Connection connection) throws SQLException {
        return Sql.list(
                connection,
                PARTITIONS,
                row -> new Partition(
                        row.getString(1), row.getString(2), Instant.ofEpochMilli(row.getLong(3)), row.getBoolean(4)),
                time);
    }

    /** Not while records wait in Kafka, which may be of that time. */
    private boolean close(Partition partition, Connection connection) throws SQLException, InterruptedException {
        if (!isClosed(partition, connection) && backlog.awaitStored()) {
            long until = partition.until.toEpochMilli();
            Sql.transact(connection, () -> {
                Analysis.LOCK.holdForTransaction(connection);
                if (Sql.update(connection, CLOSE, partition.name, until) > 0) {
                    Sql.update(connection, KEEP_SOUND_CHECKPOINTS.formatted(partition.name, until));
                }
            });
        }
        return isClosed(partition, connection);
    }

    private static boolean isClosed(Partition partition, Connection connection) throws SQLException {
        return Sql.exists(connection, "SELECT FROM closed_partition WHERE name = ?", partition.name);
    }

    private void thin(Partition partition, Connection connection) throws SQLException, InterruptedException {
        MatchResult bounds =
                BOUNDS.matcher(partition.bounds).results().findFirst().orElseThrow();
        Sql.update(
                connection,
                THINNED_COPY.formatted(partition.name, policy.thinTo().toMillis(), bounds.group(1), bounds.group(2)));
        replace(partition, """
                ALTER TABLE pelorus.thinned RENAME TO %1$s;
                ALTER TABLE vessel_position ATTACH PARTITION %1$s %2$s;
                UPDATE closed_partition SET thinned = true WHERE name = '%1$s'""".formatted(partition.name, partition.bounds), connection);
    }

    /** Writers and queries queue behind the lock that this needs, so it waits for it only briefly at a time. */
    private void replace(Partition partition, String replacement, Connection connection)
            throws SQLException, InterruptedException {
        Sql.update(connection, FORGET.formatted(partition.until));
        Sql.update(connection, FORGET_DELIVERED, partition.until, receivers.toArray(String[]::new));
        for (int tries = 1; ; tries++) {
            try {
                Sql.transact(
                        connection,
                        () -> Sql.update(
                                connection,
                                "SET LOCAL lock_timeout = '1s'; DROP TABLE " + partition.name + ";" + replacement));
                return;
            } catch (SQLException e) {
                if (!LOCK_NOT_AVAILABLE.equals(e.getSQLState()) || tries == TRIES_FOR_THE_LOCK) {
                    throw e;
                }
                Thread.sleep(BETWEEN_TRIES.toMillis());
            }
        }
    }

    @Override
    public void close() {
        workers.close();
    }
}
