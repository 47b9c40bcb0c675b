package org.pelorus.trajectory.retention;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import javax.sql.DataSource;
import org.pelorus.trajectory.analysis.Analysis;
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

    /** Not while a chore or a rule has yet to look at fixes of that time. */
    private static final String CLOSE = """
            INSERT INTO closed_partition SELECT ?, time_of_ms(bound) FROM (SELECT ?::bigint) AS asked(bound)
            WHERE NOT EXISTS (SELECT FROM pelorus_internal.change WHERE bound > ANY (news_since))
              AND NOT EXISTS (SELECT FROM pelorus_internal.rule_backlog WHERE bound > news_since AND NOT failed)
            ON CONFLICT DO NOTHING""";

    private static final String THINNED_COPY = """
            DROP TABLE IF EXISTS pelorus.thinned;
            CREATE TABLE pelorus.thinned (LIKE vessel_position INCLUDING ALL);
            INSERT INTO pelorus.thinned
            SELECT * FROM (SELECT DISTINCT ON (mmsi, epoch_ms(reported_at) / %2$s) * FROM %1$s WHERE NOT wild
                           ORDER BY mmsi, epoch_ms(reported_at) / %2$s, reported_at DESC, place) AS kept
            ORDER BY reported_at""";

    /** A day's margin, for the chores that look around a change. */
    private static final String FORGET = """
            DELETE FROM aircraft_position WHERE reported_at < '%1$s';
            DELETE FROM pelorus_internal.checkpoint WHERE as_of < epoch_ms('%1$s');
            DELETE FROM pelorus_internal.sample WHERE millis < epoch_ms('%1$s') - 86400000;
            DELETE FROM pelorus_internal.contact WHERE millis < epoch_ms('%1$s') - 86400000;
            DELETE FROM pelorus_internal.rejection WHERE rejected_at < '%1$s';
            DELETE FROM pelorus_internal.alert_event
            WHERE happened_at < '%1$s' AND id < (SELECT min(last_event) FROM pelorus_internal.delivery)""";

    private record Partition(String name, String bounds, Instant until, boolean thinned) {}

    private final RetentionPolicy policy;
    private final DataSource database;
    private final Workers workers = new Workers();

    public Retention(RetentionPolicy policy, DataSource database) {
        this.policy = policy;
        this.database = database;
    }

    public Retention start() {
        workers.repeat("retention", Duration.ofSeconds(10), () -> {
            try {
                apply(Instant.now());
            } catch (SQLException e) {
                if (!LOCK_NOT_AVAILABLE.equals(e.getSQLState()) && !workers.isStopping()) {
                    LOG.warn("Retention is held up: {}", e.getMessage(), e);
                }
            }
            return PAUSE;
        });
        return this;
    }

    /** Deals with the partitions that are wholly older than the policy keeps, the oldest first. */
    public void apply(Instant now) throws SQLException {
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

    private static boolean close(Partition partition, Connection connection) throws SQLException {
        if (!isClosed(partition, connection)) {
            Sql.transact(connection, () -> {
                Analysis.LOCK.holdForTransaction(connection);
                Sql.update(connection, CLOSE, partition.name, partition.until.toEpochMilli());
            });
        }
        return isClosed(partition, connection);
    }

    private static boolean isClosed(Partition partition, Connection connection) throws SQLException {
        return !Sql.list(connection, "SELECT FROM closed_partition WHERE name = ?", row -> true, partition.name)
                .isEmpty();
    }

    private void thin(Partition partition, Connection connection) throws SQLException {
        Sql.update(
                connection,
                THINNED_COPY.formatted(partition.name, policy.thinTo().toMillis()));
        replace(partition, """
                ALTER TABLE pelorus.thinned RENAME TO %1$s;
                ALTER TABLE vessel_position ATTACH PARTITION %1$s %2$s;
                UPDATE closed_partition SET thinned = true WHERE name = '%1$s'""".formatted(partition.name, partition.bounds), connection);
    }

    /** Writers and queries queue behind the lock that this needs, so it waits only briefly for it. */
    private static void replace(Partition partition, String replacement, Connection connection) throws SQLException {
        Sql.update(connection, FORGET.formatted(partition.until));
        Sql.transact(
                connection,
                () -> Sql.update(
                        connection, "SET LOCAL lock_timeout = '2s'; DROP TABLE " + partition.name + ";" + replacement));
    }

    @Override
    public void close() {
        workers.close();
    }
}
